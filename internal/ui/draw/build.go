package draw

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A Kind is a kind of picture.
type Kind string

// The kinds.
const (
	Derivation   Kind = "derivation"
	Reductant    Kind = "reductant"
	Forest       Kind = "forest"
	Narrowing    Kind = "narrowing"
	Definitional Kind = "definitional"
	Hasse        Kind = "lattice"
)

// ParseKind reads the name of a kind.
func ParseKind(name string) (Kind, error) {
	return oneOf(name, Derivation, Reductant, Forest, Narrowing, Definitional, Hasse)
}

func oneOf[Name ~string](name string, known ...Name) (Name, error) {
	if slices.Contains(known, Name(name)) {
		return Name(name), nil
	}
	names := make([]string, len(known))
	for i, k := range known {
		names[i] = string(k)
	}
	return "", fmt.Errorf("got %q, want one of %s%s", name, strings.Join(names, ", "), spell.Hint(name, names))
}

// NeedsGoal reports whether a picture of this kind is about [Options.Goal].
func (k Kind) NeedsGoal() bool { return k != Definitional && k != Hasse }

// Guess returns the kind of picture that a program and a goal, which may be
// empty, most likely call for.
func Guess(p *program.Program, goal string) Kind {
	checked := bridge.Open(p)
	hasGoal := strings.TrimSpace(goal) != ""
	switch {
	case checked.Functional() && hasGoal:
		return Narrowing
	case checked.Functional():
		return Definitional
	case !hasGoal && (checked.Lattice.Listed() != nil || len(checked.Rules) == 0):
		return Hasse
	}
	return Derivation
}

// DefaultMaxNodes is about as many nodes as anyone will look through.
const DefaultMaxNodes = 200

// Options say what to draw. Each kind reads those that mean something to it.
type Options struct {
	// Goal is the goal, the term to narrow, or the atom of a reductant.
	Goal string
	// Threshold, a degree in source syntax, prunes what cannot reach it.
	Threshold string
	// Zeros follows the derivations that can only end in bottom.
	Zeros bool
	// Head and Crisp are those of narrowing.
	Head, Crisp bool
	// BreadthFirst, FactsFirst and NoPruning are those of a reductant.
	BreadthFirst, FactsFirst, NoPruning bool
	// Depth, if above 0, bounds the steps on a branch.
	Depth int
	// MaxNodes is the size at which a picture is cut, or 0 for [DefaultMaxNodes].
	MaxNodes int
	Limits   limit.Limits
	// Warn, if not nil, is told what is suspect in the goal.
	Warn func([]*ast.Diagnostic)
}

// A builder makes one picture.
type builder struct {
	Options
	ctx     context.Context
	program *checked.Program
	meter   *budget.Meter
}

// withSymbols returns p as a picture takes its symbolic constants. Only a
// derivation tree can show them.
func withSymbols(p *checked.Program, kind Kind, goal string) (*checked.Program, error) {
	if kind != Derivation {
		return p, p.NeedValues("this kind of picture")
	}
	term, _, err := p.ParseTerm("goal", goal)
	if err != nil {
		return nil, err
	}
	return p.ForAnswers(term)
}

// Build makes a picture of p. If a limit or an uncaught error stops the search,
// it returns both the picture so far and that error.
func Build(ctx context.Context, p *program.Program, kind Kind, options Options) (*Picture, error) {
	drawn, err := withSymbols(bridge.Open(p), kind, options.Goal)
	if err != nil {
		return nil, err
	}
	b := &builder{options, ctx, drawn, budget.New(ctx, options.Limits)}
	b.MaxNodes = cmp.Or(b.MaxNodes, DefaultMaxNodes)
	if b.Warn == nil {
		b.Warn = func([]*ast.Diagnostic) {}
	}
	picture, err := map[Kind]func() (*Picture, error){
		Derivation:   b.derivation,
		Reductant:    b.reductant,
		Forest:       b.forest,
		Narrowing:    b.narrowing,
		Definitional: b.definitional,
		Hasse:        b.hasse,
	}[kind]()
	if picture != nil {
		if err != nil {
			picture.Cut = "stopped early"
		}
		picture.Kind, picture.Complete = kind, picture.Cut == ""
	}
	return picture, err
}

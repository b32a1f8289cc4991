package threshold

import (
	"context"
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/reductant"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// DefaultMaxNodes is the size at which an unfolding tree stops growing.
const DefaultMaxNodes = reductant.DefaultMaxNodes

// ReductantOptions shape the unfolding tree. None changes the supremum of its
// leaves; they decide how much of it is computed now, and at what cost.
type ReductantOptions struct {
	// Depth, if above 0, bounds the steps on a branch. By default a branch stops
	// at an atom that embeds one of those that called it, which always happens.
	Depth int
	// BreadthFirst unfolds the tree level by level, not branch by branch.
	BreadthFirst bool
	// FactsFirst tries rules by the number of atoms in their bodies, not in
	// textual order, which tends to find thresholds sooner.
	FactsFirst bool
	// NoPruning keeps every branch. With a depth of 1 that is the classical reductant.
	NoPruning bool
	// MaxNodes is the size at which the tree stops growing; 0 means [DefaultMaxNodes].
	MaxNodes int
	Limits   limit.Limits
}

// A Reductant is the rule "Atom <- @sup(Thresholds..., Leaves...)".
type Reductant struct {
	// Rule is in source syntax. Program holds it alone, after the directives and
	// equations of the source.
	Rule    string
	Program *program.Program
	// Thresholds are the greatest degrees of the branches that were evaluated to
	// the end, no two comparable. If none is above bottom, they are just bottom.
	Thresholds []ast.Term
	// Leaves are the goals of the other branches, renamed apart.
	Leaves []ast.Term
	// Nodes is the number of nodes that were built.
	Nodes int
	// Capped says that the tree reached its size limit. The rule is a reductant
	// all the same, with more left to do at run time.
	Capped bool
	// Warnings tell of an atom without rules, and of leaves that stay open
	// because they raise an error.
	Warnings []*ast.Diagnostic
}

// Reduce returns the PE-reductant of a ground atom in source syntax. An error
// is about the atom or the options, or is that of a limit or of the context.
func Reduce(ctx context.Context, p *program.Program, atom string, options ReductantOptions) (*Reductant, error) {
	if options.Depth < 0 || options.MaxNodes < 0 {
		return nil, errors.New("the depth and the size of an unfolding tree cannot be negative")
	}
	source := bridge.Open(p)
	if err := source.NeedValues("reductant"); err != nil {
		return nil, err
	}
	goal, err := reductant.ParseAtom(source, atom)
	if err != nil {
		return nil, err
	}
	source = source.WithLibrary(goal)
	tree, err := reductant.Build(ctx, source, goal, reductant.Options(options))
	if err != nil {
		return nil, err
	}
	rule, leaves := tree.Reductant()
	r := &Reductant{
		Rule: source.Printer().Clause(rule.Source), Program: bridge.Seal(source.WithRules([]*checked.Rule{rule}).WithRewrites(nil)),
		Leaves: leaves, Nodes: tree.Nodes, Capped: tree.Capped, Warnings: slices.Concat(source.GoalWarnings(goal), tree.Warnings),
	}
	for _, degree := range tree.Thresholds {
		r.Thresholds = append(r.Thresholds, source.Lattice.Source(degree))
	}
	return r, nil
}

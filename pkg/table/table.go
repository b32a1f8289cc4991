// Package table finds the greatest answers of a goal, and the least fuzzy
// Herbrand model of a program.
//
// Package eval follows one derivation at a time. Here each distinct call is
// worked out once, in a table that joins what all its rules give, so cycles and
// left recursion end, and degrees that are only partly ordered get their supremum.
// The work ends on every function-free program, and on any other that needs only
// finitely many calls and answers. Recursion through negation, or through a
// connective that is not monotone, has no least model and is an error.
package table

import (
	"context"
	"iter"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// ErrGrowth is the limit that ends the work when a recursive predicate seems to
// have infinitely many calls or answers. The error that wraps it names the predicate.
const ErrGrowth limit.Error = tabling.ErrGrowth

// Options adjust one tabulation.
type Options struct {
	// Threshold, a degree in source syntax, keeps the answers of at least it.
	Threshold string
	// First, if above 0, keeps only that many answers.
	First int
	// Explain fills in [Answer.Explanation].
	Explain bool
	// MaxGrowth is how many new numbers, and levels of nesting beyond the program's
	// own terms, the answers of one recursive call may hold before [ErrGrowth].
	// The default is a million; [limit.None] lifts it.
	MaxGrowth int64
	Limits    limit.Limits
	// NoPruning expands every rule, even one that cannot improve its table.
	NoPruning bool
	// Trace fills in [Result.Forest].
	Trace bool
	// Observer, if not nil, is told of the progress every few thousand steps.
	Observer Observer
}

// An Observer watches a tabulation grow.
type Observer interface {
	Observe(steps int64, tables, answers int)
}

// Best finds the answers of a goal in source syntax. The degree of each ground
// instance of the goal in the least model is the supremum of the answers that
// cover it, and no answer is redundant.
//
// If a [limit.Error] or the context ends the work, a result comes beside the
// error, and its degrees are lower bounds.
func Best(ctx context.Context, p *program.Program, goal string, options Options) (*Result, error) {
	source := bridge.Open(p)
	query, err := source.ParseQuery("goal", goal)
	if err == nil {
		err = source.NeedValues("best", query.Term)
	}
	if err != nil {
		return nil, err
	}
	undefined := source.WithLibrary(query.Formula).GoalWarnings(query.Formula)
	return tabulate(source, undefined, options, func(o tabling.Options) (*tabling.Result, error) {
		return tabling.Solve(source, query, budget.New(ctx, options.Limits), o)
	})
}

// Model finds every ground atom above bottom, over the program's constants.
// Errors are as for [Best].
func Model(ctx context.Context, p *program.Program, options Options) (*Result, error) {
	source := bridge.Open(p)
	if err := source.NeedValues("model"); err != nil {
		return nil, err
	}
	return tabulate(source, nil, options, func(o tabling.Options) (*tabling.Result, error) {
		return tabling.Model(source, budget.New(ctx, options.Limits), o)
	})
}

func tabulate(p *checked.Program, undefined []*ast.Diagnostic, options Options, run func(tabling.Options) (*tabling.Result, error)) (*Result, error) {
	threshold, err := p.ParseThreshold(options.Threshold)
	if err != nil {
		return nil, err
	}
	found, err := run(tabling.Options{
		Threshold: threshold, First: options.First, NoPruning: options.NoPruning,
		Proofs: options.Explain, Forest: options.Trace, Growth: options.MaxGrowth, Observer: options.Observer,
	})
	if found == nil {
		return nil, err
	}
	return (*Result)(tabling.NewHandle(p, found, undefined)), err
}

// A Result holds the answers. It is not safe for concurrent use.
type Result tabling.Handle

func (r *Result) handle() *tabling.Handle { return (*tabling.Handle)(r) }

// Count returns the number of answers, and builds no terms.
func (r *Result) Count() int { return r.handle().Result().Len() }

// TotalSteps returns the work done: rules expanded, answers returned and built-ins run.
func (r *Result) TotalSteps() int64 { return r.handle().Result().Size().Steps }

// Warnings tell of a predicate of the goal that has no rules, of a call that a
// residual program was not specialized for, and of a variable that had to range over the program's constants.
func (r *Result) Warnings() []*ast.Diagnostic {
	return slices.Concat(r.handle().Undefined(), r.handle().Result().Warnings())
}

// Forest draws the forest of tables, with the operation behind each node, if
// [Options.Trace] asked for it.
func (r *Result) Forest() string {
	forest := r.handle().Result().Forest()
	if forest == nil {
		return ""
	}
	return strings.Join(forest.Lines(r.handle().Program()), "\n") + "\n"
}

// Answers yields those of a goal greatest first, and those of a model by
// predicate. Ties are in the standard order of terms.
func (r *Result) Answers() iter.Seq[Answer] {
	p := r.handle().Program()
	return func(yield func(Answer) bool) {
		for found := range r.handle().Result().Answers() {
			a := Answer{Degree: p.Lattice.Source(found.Degree), Bindings: found.Bindings, Atom: found.Atom, program: p}
			if found.Proof != nil {
				a.Explanation = strings.Join(found.Proof.Lines(p), "\n") + "\n"
			}
			if !yield(a) {
				return
			}
		}
	}
}

// An Answer is an instance of a goal, or an atom of a model, with its degree.
type Answer struct {
	// Degree is a term of the program's lattice: an [ast.Float] by default.
	Degree ast.Term
	// Bindings are in the goal's order. A variable whose name starts with "_" is
	// left out, and so is one for whose every value the answer holds.
	Bindings []ast.Binding
	// Atom is set in a model, in place of Bindings.
	Atom ast.Term
	// Explanation draws the rules and facts that give the degree, if
	// [Options.Explain] asked for it.
	Explanation string

	program *checked.Program
}

// String returns "<0.504, {X/a}>", or for an atom of a model "p(a) 0.504".
func (a Answer) String() string {
	switch {
	case a.program == nil:
		return "<no answer>"
	case a.Atom != nil:
		printer := a.program.AnswerPrinter()
		return printer.Term(a.Atom) + " " + printer.Term(a.Degree)
	}
	return a.program.Pair(a.Degree, a.Bindings)
}

package threshold

import (
	"context"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

// CompleteOptions say which atoms to complete, and how much work to allow.
type CompleteOptions struct {
	// Atoms, ground and in source syntax, get a reductant whether they need one or
	// not. Without any, each atom of the least model gets one if it needs it.
	Atoms []string
	// MaxGrowth and Limits bound the search for the least model, as in package table.
	MaxGrowth int64
	Limits    limit.Limits
	// Observer, if not nil, watches that search.
	Observer table.Observer
}

// A Completion is a program with the reductants that it needs.
type Completion struct {
	Program *program.Program
	// Atoms counts those that were considered.
	Atoms int
	// Reductants are the rules that were added, in source syntax.
	Reductants []string
	// Warnings tell of an atom that got no reductant: it is bottom, or a
	// similarity that is not transitive would pass the reductant's degree on.
	Warnings []*ast.Diagnostic
}

// Complete returns a program with the same least model, in which a depth-first
// search reaches the degree that the model gives each atom. An atom that got a
// reductant has that degree as its first answer. Completing twice changes nothing.
//
// If the model is infinite, the atoms have to be named; otherwise the error
// wraps the ErrGrowth of package table.
func Complete(ctx context.Context, p *program.Program, options CompleteOptions) (*Completion, error) {
	if err := bridge.Open(p).NeedValues("complete"); err != nil {
		return nil, err
	}
	c := newCompleter(ctx, bridge.Open(p), options)
	if len(options.Atoms) == 0 {
		if err := c.completeModel(); err != nil {
			return nil, err
		}
	}
	for _, atom := range options.Atoms {
		if err := c.completeAtom(atom); err != nil {
			return nil, err
		}
	}
	c.Program = bridge.Seal(c.blocks.program())
	return &c.Completion, nil
}

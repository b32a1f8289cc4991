package report

import (
	"context"
	"errors"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

// A Search is one that has been run, and can be repeated on a changed program.
type Search struct {
	Program *program.Program
	Took    time.Duration
	// Repeat returns just the error.
	Repeat func(context.Context, *program.Program) error
}

// RepeatRun repeats the search for the first answers of a goal, or for all if first is 0.
func RepeatRun(goal string, options eval.Options, first int) func(context.Context, *program.Program) error {
	return func(ctx context.Context, p *program.Program) error {
		search, err := eval.New(p).Query(ctx, goal, options)
		if err == nil {
			_, err = search.Count(int64(first))
		}
		return err
	}
}

// RepeatBest repeats the search for the greatest answers of a goal.
func RepeatBest(goal string, options table.Options) func(context.Context, *program.Program) error {
	options.Observer = nil
	return func(ctx context.Context, p *program.Program) error {
		_, err := table.Best(ctx, p, goal, options)
		return err
	}
}

// CellBehind describes the cell of a table of facts that caused the search's error, or returns nil.
func (s Search) CellBehind(ctx context.Context, err error) *ast.Diagnostic {
	// With other values in some cells the error may not come, and the search never end.
	patience := 2*s.Took + 2*time.Second
	return sheet.CellBehind(bridge.Open(s.Program), err, func(changed *checked.Program) error {
		ctx, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		return s.Repeat(ctx, bridge.Seal(changed))
	})
}

// BlameCell returns the search's error, joined with the cell that caused it if one did.
func (s Search) BlameCell(ctx context.Context, err error) error {
	cell := s.CellBehind(ctx, err)
	if cell == nil {
		return err
	}
	cell.Message = "the cause: " + cell.Message
	return errors.Join(err, cell)
}

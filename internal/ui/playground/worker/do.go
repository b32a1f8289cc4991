package worker

import (
	"context"
	"errors"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A task is a job under way, with its program loaded.
type task struct {
	Job
	ctx     context.Context
	limits  limit.Limits
	program *program.Program
	result  Result
}

func commands() map[string]func(*task) error {
	return map[string]func(*task) error{
		"load":       (*task).describe,
		"format":     (*task).format,
		"run":        (*task).run,
		"best":       (*task).best,
		"score":      (*task).score,
		"narrow":     (*task).narrow,
		"unfold":     (*task).unfold,
		"specialize": (*task).specialize,
		"reductant":  (*task).reductant,
		"complete":   (*task).complete,
		"tune":       (*task).tune,
		"tree":       (*task).draw,
	}
}

// do does a valid job in this process, as far as its searches heed the caps.
func (j Job) do(ctx context.Context, caps Caps) Result {
	if caps.Time > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, caps.Time)
		defer cancel()
	}
	t := task{Job: j, ctx: ctx, limits: limit.Limits{Memory: caps.searchMemory()}}
	var err error
	if j.Command != "format" {
		text, options := j.sources()
		t.program, err = program.Load([]program.Source{text}, options)
	}
	if err == nil {
		err = commands()[j.Command](&t)
	}
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		t.result.Stopped = caps.outOfTime()
	case errors.Is(err, limit.ErrMemory):
		t.result.Stopped = caps.outOfMemory()
	case budget.Exhausted(err):
		t.result.Stopped = "Stopped: " + err.Error() + "."
	case err != nil:
		t.result.fail(err)
	}
	return t.result
}

// sources names each source after its field. It gives the loader no way to open a file.
func (j Job) sources() (program.Source, program.Options) {
	options := program.Options{Similarity: []program.Source{{Name: "similarity", Data: []byte(j.Similarity)}}}
	if strings.TrimSpace(j.Lattice) != "" {
		options.LatticeFile = &program.Source{Name: "lattice", Data: []byte(j.Lattice)}
	}
	if _, err := dialect.Named(j.dialect()); err == nil {
		options.Dialect = j.Dialect
	}
	return program.Source{Name: "program." + j.dialect(), Data: []byte(j.Program)}, options
}

// describe reports what loading found.
func (t *task) describe() error {
	t.result.warn(t.program.Warnings())
	t.result.RuleCount = len(bridge.Open(t.program).Listing())
	return nil
}

package worker

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
)

// A Runner does each job in a process of its own.
type Runner struct {
	// Worker is the command line of a process that calls [Work] on its standard streams.
	Worker []string
	Caps   Caps
	// Log takes what a worker prints when it crashes.
	Log io.Writer
}

// Run returns the encoded [Result] of a valid job. When ctx ends, or the job's
// time and grace are up, the worker is killed. It has gone when Run returns.
func (r Runner) Run(ctx context.Context, j Job) ([]byte, error) {
	encoded, err := json.Marshal(request{j, r.Caps})
	if err != nil {
		return nil, err
	}
	// The sum wraps round if the cap is as good as none.
	if deadline := r.Caps.Time + grace; deadline > grace {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, deadline)
		defer cancel()
	}
	var result bytes.Buffer
	worker := exec.CommandContext(ctx, r.Worker[0], r.Worker[1:]...)
	worker.Stdout, worker.Stderr = &result, r.Log
	// The pipe stays open while the worker is wanted.
	in, err := worker.StdinPipe()
	if err == nil {
		err = worker.Start()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot start a process for the job: %w", err)
	}
	_, sendErr := in.Write(encoded)
	switch err := errors.Join(worker.Wait(), sendErr); {
	case err == nil:
		return result.Bytes(), nil
	case errors.Is(ctx.Err(), context.DeadlineExceeded):
		return Result{Stopped: r.Caps.outOfTime()}.Encode(), nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	default:
		return nil, fmt.Errorf("the job's process ended without a result: %w", err)
	}
}

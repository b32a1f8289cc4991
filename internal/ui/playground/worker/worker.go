package worker

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
)

// An order is what a runner sends to its worker.
type order struct {
	Job  Job
	Caps Caps
}

// watchEvery is how often a worker looks at its memory.
const watchEvery = 5 * time.Millisecond

// Work is the whole life of a worker process: it reads an order, and writes its
// result. It returns early if the job passes its memory cap, or if in is closed,
// as it is when the server dies. The caller must then exit, to end the job.
func Work(in io.Reader, out io.Writer) error {
	var o order
	if err := json.NewDecoder(in).Decode(&o); err != nil {
		return fmt.Errorf("cannot read the job: %w", err)
	}
	if err := o.Job.Validate(); err != nil {
		return err
	}
	if o.Caps.Memory > 0 {
		// The collector then works hard before the watch below gives up.
		debug.SetMemoryLimit(o.Caps.Memory / 4 * 3)
	}
	done, abandoned := make(chan []byte, 1), make(chan struct{})
	go func() { done <- o.Job.do(context.Background(), o.Caps).Encode() }()
	go func() {
		// An error here also means that nobody is waiting.
		_, _ = io.Copy(io.Discard, in)
		close(abandoned)
	}()
	for watch := time.Tick(watchEvery); ; {
		select {
		case result := <-done:
			_, err := out.Write(result)
			return err
		case <-abandoned:
			return errors.New("the server has gone")
		case <-watch:
			if o.Caps.Memory > 0 && budget.BytesHeld() > o.Caps.Memory {
				_, err := out.Write(Result{Stopped: o.Caps.outOfMemory()}.Encode())
				return err
			}
		}
	}
}

// maxResultBytes is more than a page can show, and bounds what the server holds.
const maxResultBytes = 8 << 20

// Encode returns r as JSON or, if r is too large, a result that says so.
func (r Result) Encode() []byte {
	encoded, err := json.Marshal(r)
	switch {
	case err != nil:
		return Failure(err).Encode()
	case len(encoded) > maxResultBytes:
		return Result{Stopped: "The result is too large for this page. The command line has no such limit."}.Encode()
	}
	return encoded
}

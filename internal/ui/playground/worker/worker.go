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

// A request is what a runner sends to its worker.
type request struct {
	Job  Job
	Caps Caps
}

// watchEvery is how often a worker looks at its memory.
const watchEvery = 5 * time.Millisecond

// Work is the whole life of a worker process: it reads a request, and writes its
// result. It returns early if the job passes its memory cap, or if in is closed,
// as it is when the server dies. The caller must then exit, to end the job.
func Work(in io.Reader, out io.Writer) error {
	var r request
	if err := json.NewDecoder(in).Decode(&r); err != nil {
		return fmt.Errorf("cannot read the job: %w", err)
	}
	if err := r.Job.Validate(); err != nil {
		return err
	}
	if r.Caps.Memory > 0 {
		// The collector then works hard before the watch below gives up.
		debug.SetMemoryLimit(r.Caps.Memory / 4 * 3)
	}
	done, abandoned := make(chan []byte, 1), make(chan struct{})
	go func() { done <- r.Job.do(context.Background(), r.Caps).Encode() }()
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
			if r.Caps.Memory > 0 && budget.BytesHeld() > r.Caps.Memory {
				_, err := out.Write(Result{Stopped: r.Caps.outOfMemory()}.Encode())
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

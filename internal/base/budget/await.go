package budget

import (
	"context"
	"errors"
	"fmt"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// Await waits for work that cannot be cancelled, such as a read, only as long as
// ctx lasts. A panic of the work becomes its error.
func Await[Result any](ctx context.Context, work func() (Result, error)) (result Result, err error) {
	type outcome struct {
		result Result
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		var o outcome
		defer func() {
			if fault := recover(); fault != nil {
				o.err = fmt.Errorf("internal error: %v", fault)
			}
			done <- o
		}()
		o.result, o.err = work()
	}()
	select {
	case o := <-done:
		return o.result, o.err
	case <-ctx.Done():
	}
	if errors.Is(context.Cause(ctx), limit.ErrMemory) {
		// Work that is using up memory must stay under its [Guard].
		<-done
	}
	return result, ctx.Err()
}

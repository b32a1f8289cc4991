package budget

import (
	"bytes"
	"context"
	"errors"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

func TestTheNextStepSeesACancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	meter := New(ctx, limit.Limits{})
	before := meter.Step()
	cancel()
	if after := meter.Step(); before != nil || !errors.Is(after, context.Canceled) || meter.Steps() != 1 {
		t.Errorf("got %v, then %v, in %d steps; want one step and then the cancellation", before, after, meter.Steps())
	}
}

func TestAChargeIsRefusedBeforeTheAllocation(t *testing.T) {
	meter := New(t.Context(), limit.Limits{Memory: 100 << 20})
	if err := meter.Charge(10 << 20); err != nil {
		t.Errorf("a tenth of the limit: got %v, want room", err)
	}
	if err := meter.Charge(100 << 20); !errors.Is(err, limit.ErrMemory) {
		t.Errorf("the whole limit: got %v, want the memory limit", err)
	}
}

func TestChargesForGarbageAreForgotten(t *testing.T) {
	meter := New(t.Context(), limit.Limits{Memory: 100 << 20})
	for range 1000 {
		if err := meter.Charge(1 << 20); err != nil {
			t.Fatal(err)
		}
	}
}

func TestMustChargeAbandonsOnlyItsOwnCatch(t *testing.T) {
	outer := New(t.Context(), limit.Limits{Memory: 100 << 20})
	inner := New(t.Context(), limit.Limits{})
	outer.MustCharge(1 << 40)
	err := outer.Catch(func() error {
		_ = inner.Catch(func() error {
			outer.MustCharge(1 << 40)
			return nil
		})
		return errors.New("the work went on")
	})
	if !errors.Is(err, limit.ErrMemory) {
		t.Errorf("got %v, want the memory limit", err)
	}
}

func TestGuardStopsWorkThatNeverCharges(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	defer cancel(nil)
	err := Guard(ctx, cancel, limit.Limits{Memory: 100 << 20}, func() error {
		var kept [][]byte
		for ctx.Err() == nil && len(kept) < 1000 {
			kept = append(kept, bytes.Repeat([]byte{1}, 1<<20))
		}
		return ctx.Err()
	})
	if !errors.Is(err, limit.ErrMemory) {
		t.Errorf("got %v, want the memory limit", err)
	}
}

func TestGuardDoesNotWaitForWorkThatIgnoresItsContext(t *testing.T) {
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(context.DeadlineExceeded)
	err := Guard(ctx, cancel, limit.Limits{}, func() error {
		<-t.Context().Done()
		return nil
	})
	if !errors.Is(err, ErrAbandoned) || !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want the deadline, marked as abandoned", err)
	}
}

package budget

import (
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

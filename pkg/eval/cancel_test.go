package eval_test

import (
	"context"
	"errors"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func TestNoAnswerFollowsACancellation(t *testing.T) {
	p, err := program.Parse("n.fpl", "n(z). n(s(X)) <- n(X).")
	if err != nil {
		t.Fatal(err)
	}
	for _, options := range []eval.Options{{}, {Reference: true}, {Trace: true}} {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		search, err := eval.New(p).Query(ctx, "n(X)", options)
		if err != nil {
			t.Fatal(err)
		}
		var outcomes []error
		for _, err := range search.Answers() {
			outcomes = append(outcomes, err)
			if len(outcomes) > 2 {
				break
			}
			cancel()
		}
		if len(outcomes) != 2 || outcomes[0] != nil || !errors.Is(outcomes[1], context.Canceled) {
			t.Errorf("%+v: got %v, want an answer and then the cancellation", options, outcomes)
		}
	}
}

package compare_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// Unfolding as it was published loses the failure step of p(b).
func ExamplePrograms() {
	before, beforeErr := program.Parse("before.fpl", "p(X) <- @aver(q(X), 0.8). q(a) <- 0.6.")
	after, afterErr := program.Parse("after.fpl", "p(a) <- 0.7.")
	if err := errors.Join(beforeErr, afterErr); err != nil {
		log.Fatal(err)
	}
	for result, err := range compare.Programs(context.Background(), before, after, []string{"p(a)", "p(b)"}, compare.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: %s, %d -> %d steps\n%s", result.Goal, result.Verdict, result.Before.TotalSteps, result.After.TotalSteps, result.Diff)
	}
	// Output:
	// p(a): same, 2 -> 1 steps
	// p(b): different, 2 -> 1 steps
	// - <0.4, {}>
}

package table_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

const routes = `
path(X, Z) <- path(X, Y) &prod edge(Y, Z).
path(X, Y) <- edge(X, Y).
edge(a, b) <- 0.9.
edge(b, a) <- 0.5.
`

func ExampleBest() {
	p, err := program.Parse("routes.fpl", routes)
	if err != nil {
		log.Fatal(err)
	}
	result, err := table.Best(context.Background(), p, "path(a, To)", table.Options{Explain: true})
	if err != nil {
		log.Fatal(err)
	}
	for answer := range result.Answers() {
		fmt.Println(answer)
		fmt.Print(answer.Explanation)
	}
	// Output:
	// <0.9, {To/b}>
	// path(a, b) : 0.9      R2: path(X, Y) <- edge(X, Y).
	// └─ edge(a, b) : 0.9   R3: edge(a, b) <- 0.9.
	// <0.45, {To/a}>
	// path(a, a) : 0.45        R1: path(X, Z) <- path(X, Y) &prod edge(Y, Z).
	// ├─ path(a, b) : 0.9      R2: path(X, Y) <- edge(X, Y).
	// │  └─ edge(a, b) : 0.9   R3: edge(a, b) <- 0.9.
	// └─ edge(b, a) : 0.5      R4: edge(b, a) <- 0.5.
}

func ExampleModel() {
	p, err := program.Parse("routes.fpl", routes)
	if err != nil {
		log.Fatal(err)
	}
	model, err := table.Model(context.Background(), p, table.Options{Threshold: "0.5"})
	if err != nil {
		log.Fatal(err)
	}
	for atom := range model.Answers() {
		fmt.Println(atom)
	}
	// Output:
	// path(a,b) 0.9
	// path(b,a) 0.5
	// edge(a,b) 0.9
	// edge(b,a) 0.5
}

func TestALimitLeavesLowerBounds(t *testing.T) {
	result, err := table.Best(t.Context(), parse(t, "p <- @aver(p, 0.8)."), "p", table.Options{Limits: limit.Limits{Steps: 4}})
	if !errors.Is(err, limit.ErrSteps) || !strings.Contains(err.Error(), "p/0") {
		t.Fatalf("got the error %v, want the step limit at p/0", err)
	}
	if answers := slices.Collect(result.Answers()); len(answers) != 1 || answers[0].Degree != ast.Float(0.7) {
		t.Errorf("got %v, want the third approximation, 0.7", answers)
	}
}

func TestAnInfiniteModelIsNamed(t *testing.T) {
	_, err := table.Model(t.Context(), parse(t, "nat(z). nat(s(N)) <- nat(N)."), table.Options{})
	if !errors.Is(err, table.ErrGrowth) || !strings.Contains(err.Error(), "nat/1") {
		t.Errorf("got the error %v, want the growth limit at nat/1", err)
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := table.Best(ctx, parse(t, routes), "path(X, Y)", table.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v, want that of the context", err)
	}
}

func TestConcurrentUse(t *testing.T) {
	p := parse(t, routes+"a ~ c = 0.5.")
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if result, err := table.Best(t.Context(), p, "path(X, Y)", table.Options{}); err != nil || result.Count() != 9 {
				t.Errorf("got the error %v, want 9 answers", err)
			}
		})
	}
	group.Wait()
}

package eval_test

import (
	"context"
	_ "embed"
	"fmt"
	"log"
	"sync"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

//go:embed testdata/hotels.fpl
var hotels string

func Example() {
	p, err := program.Parse("hotels.fpl", hotels)
	if err != nil {
		log.Fatal(err)
	}
	engine := eval.New(p)
	for answer, err := range engine.Answers(context.Background(), "good(H)") {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(answer.Value("H"), answer.Degree)
	}
	// Output:
	// ritz 0.4
	// hydropolis 0.3
}

func ExampleEngine_Query() {
	p, err := program.Parse("hotels.fpl", hotels)
	if err != nil {
		log.Fatal(err)
	}
	p, err = p.WithFacts(program.Fact{Atom: ast.New("near", ast.Atom("ritz")), Degree: ast.Float(0.9)})
	if err != nil {
		log.Fatal(err)
	}
	search, err := eval.New(p).Query(context.Background(), "good(H)", eval.Options{
		Bind:      map[string]ast.Term{"H": ast.Atom("ritz")},
		Threshold: "0.5",
	})
	if err != nil {
		log.Fatal(err)
	}
	for answer, err := range search.Answers() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(answer, "in", answer.Steps, "steps")
	}
	// Output: <0.805, {}> in 3 steps
}

// Indexes, similarity rows and laws are all worked out on first use, which here
// happens in many goroutines at once. The test earns its keep under -race.
func TestOneEngineServesManyGoroutines(t *testing.T) {
	text := hotels + ":- connective(@mix(X, Y) = (X + 3*Y) / 4). rated(H) <- @mix(good(H), 1).\n"
	for i := range 100 {
		text += fmt.Sprintf("elegant(h%d) <- 0.8. h%[1]d ~ alias%[1]d = 0.9.\n", i)
	}
	p, err := program.Parse("hotels.fpl", text)
	if err != nil {
		t.Fatal(err)
	}
	engine := eval.New(p)
	var group sync.WaitGroup
	for i := range 32 {
		group.Go(func() {
			options := eval.Options{Reference: i%2 == 0}
			if got, want := answers(t, engine, fmt.Sprintf("rated(alias%d)", i), options), "<0.85, {}> 4"; got != want {
				t.Errorf("got %s, want %s", got, want)
			}
		})
	}
	group.Wait()
}

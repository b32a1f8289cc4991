package lattice_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/lattice"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// stars rates from 0 to 5.
func stars() lattice.Definition[int] {
	return lattice.Definition[int]{
		Name: "stars", Bottom: 0, Top: 5,
		Samples: []int{1, 2, 3, 4}, Finite: true,
		Sup: func(a, b int) int { return max(a, b) },
		Inf: func(a, b int) int { return min(a, b) },
		Read: func(t ast.Term) (int, bool) {
			n, ok := t.(ast.Int)
			return int(n), ok && 0 <= n && n <= 5
		},
		Write: func(n int) ast.Term { return ast.Int(n) },
		Connectives: map[string]lattice.Connective[int]{
			"@mean": {Arity: 2, Apply: func(n []int) int { return (n[0] + n[1]) / 2 }},
		},
	}
}

func ExampleNew() {
	degrees, err := lattice.New(stars())
	if err != nil {
		log.Fatal(err)
	}
	rules := "good(H) <- @mean(rooms(H), food(H)). rooms(inn) <- 5. food(inn) <- 2."
	p, err := program.Load([]program.Source{{Name: "inns.fpl", Data: []byte(rules)}}, program.Options{Lattice: degrees})
	if err != nil {
		log.Fatal(err)
	}
	for answer, err := range eval.New(p).Answers(context.Background(), "good(H)") {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(answer)
	}
	// Output: <3, {H/inn}>
}

func TestBadDefinitions(t *testing.T) {
	for want, spoil := range map[string]func(*lattice.Definition[int]){
		"are all required":                func(d *lattice.Definition[int]) { d.Inf = nil },
		"4 is not between Bottom and Top": func(d *lattice.Definition[int]) { d.Top = 3 },
		`"mean" needs a name such as`:     func(d *lattice.Definition[int]) { d.Connectives["mean"] = d.Connectives["@mean"] },
	} {
		def := stars()
		spoil(&def)
		if _, err := lattice.New(def); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error that says %q", err, want)
		}
	}
}

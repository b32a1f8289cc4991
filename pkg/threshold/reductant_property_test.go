package threshold_test

import (
	"flag"
	"regexp"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
)

var (
	reductants    = flag.Uint64("reductants", 60, "how many random programs each property of reductants tries")
	reductantSeed = flag.Uint64("reductant-seed", 0, "the seed of the first of those")
)

// eachGroundAtom runs a property, which reports whether it had a degree above
// bottom to compare, on the ground atoms of random programs.
func eachGroundAtom(t *testing.T, features randprog.Features, property func(seed uint64, source randprog.Program, p *program.Program, atom string) bool) {
	compared := uint64(0)
	ground := strings.NewReplacer("X", "a", "Y", "b", "Z", "c")
	for seed := *reductantSeed; seed < *reductantSeed+*reductants && !t.Failed(); seed++ {
		source := randprog.New(seed, features)
		p, err := program.Parse(source.Name, source.Text)
		if err != nil {
			t.Fatal(err)
		}
		for _, atom := range source.Atoms[:min(len(source.Atoms), 5)] {
			if property(seed, source, p, ground.Replace(atom)) {
				compared++
			}
		}
	}
	if compared < *reductants/2 {
		t.Errorf("only %d degrees were compared", compared)
	}
}

// supremum joins the degrees of the answers of a goal, and reports whether the search ended.
func supremum(t *testing.T, name, text, goal string) (sup degree.Degree, ended bool) {
	t.Helper()
	p, err := program.Parse(name, text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	search, err := eval.New(p).Query(t.Context(), goal, eval.Options{Limits: limit.Limits{Steps: 500}})
	if err != nil {
		t.Fatal(err)
	}
	l := bridge.Open(p).Lattice
	sup = l.Bottom
	for answer, err := range search.Answers() {
		if err != nil {
			return sup, false
		}
		sup, _ = l.Sup(sup, readDegree(p, answer.Degree))
	}
	return sup, true
}

func readDegree(p *program.Program, t ast.Term) degree.Degree {
	d, _ := bridge.Open(p).Lattice.Read(t)
	return d
}

// However the tree is built, the reductant gives the supremum of the atom's own answers.
func TestNoOptionChangesTheValueOfAReductant(t *testing.T) {
	head := regexp.MustCompile(`^[a-z]+`)
	eachGroundAtom(t, randprog.Everything, func(seed uint64, source randprog.Program, p *program.Program, atom string) bool {
		l := bridge.Open(p).Lattice
		whole := source.Text + source.Later
		want, ended := supremum(t, source.Name, whole, atom)
		// A reductant has the facts of its own atom as they are now.
		if !ended || strings.Contains(source.Later, head.FindString(atom)) || source.Later != "" && strings.Contains(source.Text, "~") {
			return false
		}
		for _, noPruning := range []bool{false, true} {
			options := threshold.ReductantOptions{Depth: int(seed % 5), BreadthFirst: seed%2 == 0, FactsFirst: seed%3 == 0, NoPruning: noPruning, MaxNodes: 200}
			r, err := threshold.Reduce(t.Context(), p, atom, options)
			if err != nil && strings.Contains(err.Error(), "has a cut") {
				return false
			}
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			got, ended := supremum(t, source.Name, whole+"reductant_"+r.Rule, "reductant_"+atom)
			if ended && !l.Equal(got, want) {
				t.Errorf("seed %d, %+v: %s gives %v, want %v\n%v", seed, options, r.Rule, l.Term(got), l.Term(want), source)
			}
		}
		return !l.IsBottom(want)
	})
}

// No threshold is above the atom's degree in the least model, even where runs do not end.
func TestReductantsAreSound(t *testing.T) {
	eachGroundAtom(t, randprog.Recursion|randprog.Lattices, func(seed uint64, source randprog.Program, p *program.Program, atom string) bool {
		best, err := table.Best(t.Context(), p, atom, table.Options{Limits: limit.Limits{Steps: 500}})
		if err != nil {
			return false
		}
		l := bridge.Open(p).Lattice
		model := l.Bottom
		for answer := range best.Answers() {
			model = readDegree(p, answer.Degree)
		}
		r, err := threshold.Reduce(t.Context(), p, atom, threshold.ReductantOptions{MaxNodes: 200})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for _, degree := range r.Thresholds {
			if !l.Leq(readDegree(p, degree), model) {
				t.Errorf("seed %d: %s is above %v\n%v", seed, r.Rule, l.Term(model), source)
			}
		}
		return !l.IsBottom(model)
	})
}

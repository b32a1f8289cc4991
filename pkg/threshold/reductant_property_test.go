package threshold_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
)

// eachGroundAtom runs a property, which reports whether it had a degree above
// bottom to compare, on the ground atoms of random programs.
func eachGroundAtom(t *testing.T, features randprog.Features, holds func(s *property.Source, source randprog.Program, p *program.Program, atom string) (bool, error)) {
	compared := 0
	ground := strings.NewReplacer("X", "a", "Y", "b", "Z", "c")
	programs := property.Check(t, 60, func(s *property.Source) error {
		source := randprog.New(s, features)
		p, err := program.Parse(source.Name, source.Text)
		if err != nil {
			t.Fatal(err)
		}
		for _, atom := range source.Atoms[:min(len(source.Atoms), 5)] {
			aboveBottom, err := holds(s, source, p, ground.Replace(atom))
			if err != nil {
				return fmt.Errorf("%s: %w\n%v", ground.Replace(atom), err, source)
			}
			if aboveBottom {
				compared++
			}
		}
		return nil
	})
	if compared < programs/2 {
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
	eachGroundAtom(t, randprog.Everything, func(s *property.Source, source randprog.Program, p *program.Program, atom string) (bool, error) {
		l := bridge.Open(p).Lattice
		whole := source.Text + source.Later
		options := threshold.ReductantOptions{Depth: s.IntN(5), BreadthFirst: s.OneIn(2), FactsFirst: s.OneIn(3), MaxNodes: 200}
		want, ended := supremum(t, source.Name, whole, atom)
		// A reductant has the facts of its own atom as they are now.
		if !ended || strings.Contains(source.Later, head.FindString(atom)) || source.Later != "" && strings.Contains(source.Text, "~") {
			return false, nil
		}
		for _, noPruning := range []bool{false, true} {
			options.NoPruning = noPruning
			r, err := threshold.Reduce(t.Context(), p, atom, options)
			if err != nil && strings.Contains(err.Error(), "has a cut") {
				return false, nil
			}
			if err != nil {
				return false, err
			}
			got, ended := supremum(t, source.Name, whole+"reductant_"+r.Rule, "reductant_"+atom)
			if ended && !l.Equal(got, want) {
				return false, fmt.Errorf("%+v: %s gives %v, want %v", options, r.Rule, l.Term(got), l.Term(want))
			}
		}
		return !l.IsBottom(want), nil
	})
}

// No threshold is above the atom's degree in the least model, even where runs do not end.
func TestReductantsAreSound(t *testing.T) {
	eachGroundAtom(t, randprog.Recursion|randprog.Lattices, func(_ *property.Source, source randprog.Program, p *program.Program, atom string) (bool, error) {
		best, err := table.Best(t.Context(), p, atom, table.Options{Limits: limit.Limits{Steps: 500}})
		if err != nil {
			return false, nil
		}
		l := bridge.Open(p).Lattice
		model := l.Bottom
		for answer := range best.Answers() {
			model = readDegree(p, answer.Degree)
		}
		r, err := threshold.Reduce(t.Context(), p, atom, threshold.ReductantOptions{MaxNodes: 200})
		if err != nil {
			return false, err
		}
		for _, degree := range r.Thresholds {
			if !l.Leq(readDegree(p, degree), model) {
				return false, fmt.Errorf("%s is above %v", r.Rule, l.Term(model))
			}
		}
		return !l.IsBottom(model), nil
	})
}

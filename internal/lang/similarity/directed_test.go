package similarity

import (
	"fmt"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func TestDirected(t *testing.T) {
	unit := degree.Unit()
	product, _ := unit.Connective("&prod", 2)
	pairs := []Pair{{Left: "a", Right: "b", Degree: degree.FromFloat(0.5)}, {Left: "a", Right: "c", Degree: degree.FromFloat(0.125)}, {Left: "b", Right: "c", Degree: degree.FromFloat(0.5)}}
	for _, c := range []struct {
		symmetric bool
		tnorm     *degree.Connective
		want      string
	}{
		{false, nil, "ab0.5 ac0.125 bc0.5 "},
		{false, product, "ab0.5 ac0.25 bc0.5 "},
		{true, nil, "ab0.5 ac0.125 ba0.5 bc0.5 ca0.125 cb0.5 "},
		{true, product, "ab0.5 ac0.25 aa0.25 ba0.5 bc0.5 bb0.25 ca0.25 cb0.5 cc0.25 "},
	} {
		var got string
		for _, pair := range Directed(unit, pairs, c.symmetric, c.tnorm) {
			got += fmt.Sprint(pair.Left, pair.Right, pair.Degree.Float(), " ")
		}
		if got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestFamiliesAreNeitherSymmetricNorClosed(t *testing.T) {
	unit := degree.Unit()
	minimum, _ := unit.Connective("&godel", 2)
	cut := degree.FromFloat(0.5)
	family := Family{Names: []string{"a", "b", "lone"}, Degree: func(goal, head int) degree.Degree {
		return degree.FromFloat([][]float64{{1, 0.8, 0}, {0.4, 1, 0}, {0, 0, 1}}[goal][head])
	}}
	r := New(unit, minimum, []Pair{{Left: "b", Right: "c", Degree: degree.FromFloat(0.9)}}, Options{Cut: &cut, Families: []Family{family}})
	for pair, want := range map[[2]string]float64{{"a", "b"}: 0.8, {"b", "a"}: 0, {"c", "b"}: 0.9, {"a", "c"}: 0} {
		if d, ok := r.Between(ast.Symbol{Name: pair[0]}, ast.Symbol{Name: pair[1]}); ok != (want > 0) || ok && d.Float() != want {
			t.Errorf("%v: got %v, %v; want %v", pair, d.Float(), ok, want)
		}
	}
	if r.Rigid(ast.Symbol{Name: "lone"}) || len(r.Neighbours(ast.Symbol{Name: "b"})) != 2 {
		t.Error("a member of a family is rigid, or lacks the neighbour that is similar to it")
	}
}

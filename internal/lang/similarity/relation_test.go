package similarity_test

import (
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

const symbols = 7

func symbol(i int) ast.Symbol { return ast.Symbol{Name: "s" + strconv.Itoa(i)} }

// leastClosure raises a matrix until it is transitive.
func leastClosure(l *degree.Lattice, tnorm *degree.Connective, m *[symbols][symbols]degree.Degree) {
	for changed := true; changed; {
		changed = false
		for n := range symbols * symbols * symbols {
			x, y, z := n%symbols, n/symbols%symbols, n/symbols/symbols
			if via, _ := tnorm.Apply2(m[x][y], m[y][z]); !l.Leq(via, m[x][z]) {
				m[x][z], _ = l.Sup(m[x][z], via)
				changed = true
			}
		}
	}
}

func TestClosureIsTheLeastTransitiveRelation(t *testing.T) {
	diamond, err := degree.Chains([][]ast.Atom{{"bot", "x", "top"}, {"bot", "y", "top"}, {"bot", "z", "top"}})
	if err != nil {
		t.Fatal(err)
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, test := range []struct {
		lattice *degree.Lattice
		tnorm   string
	}{{degree.Unit(), "&godel"}, {degree.Unit(), "&prod"}, {degree.Unit(), "&luka"}, {degree.Interval(), "&prod"}, {diamond, "&godel"}} {
		l := test.lattice
		tnorm, _ := l.Connective(test.tnorm, 2)
		for range 50 {
			var want [symbols][symbols]degree.Degree
			var pairs []similarity.Pair
			for x := range symbols {
				want[x][x] = l.Top
				for y := range x {
					d := l.Bottom
					if random.IntN(3) == 0 {
						d = l.Samples[random.IntN(len(l.Samples))]
					}
					want[x][y], want[y][x] = d, d
					pairs = append(pairs, similarity.Pair{Left: symbol(x).Name, Right: symbol(y).Name, Degree: d})
				}
			}
			leastClosure(l, tnorm, &want)
			relation := similarity.New(l, tnorm, pairs, similarity.Options{})
			for n := range symbols * symbols {
				x, y := n%symbols, n/symbols
				got, similar := relation.Between(symbol(x), symbol(y))
				if x != y && (similar == l.IsBottom(want[x][y]) || similar && !l.Equal(got, want[x][y])) {
					t.Fatalf("%s %s, %v: s%d ~ s%d is %v, want %v", l.Name, test.tnorm, pairs, x, y, l.Term(got), l.Term(want[x][y]))
				}
			}
		}
	}
}

func TestAritiesProximityAndCut(t *testing.T) {
	l := degree.Unit()
	cut := degree.FromFloat(0.7)
	tnorm, _ := l.Connective("&", 2)
	pairs := []similarity.Pair{
		{Left: "f", Right: "g", Arity: ast.NoArity, Degree: degree.FromFloat(0.8)},
		{Left: "g", Right: "h", Arity: 1, Degree: degree.FromFloat(0.6)},
	}
	for _, test := range []struct {
		options    similarity.Options
		arity      int
		neighbours int
	}{
		{similarity.Options{}, 1, 2},
		{similarity.Options{}, 2, 1},
		{similarity.Options{Proximity: true}, 1, 1},
		{similarity.Options{Cut: &cut}, 1, 1},
	} {
		got := similarity.New(l, tnorm, pairs, test.options).Neighbours(ast.Symbol{Name: "f", Arity: test.arity})
		if len(got) != test.neighbours || got[0].Name != "g" {
			t.Errorf("%+v: got %v", test, got)
		}
	}
}

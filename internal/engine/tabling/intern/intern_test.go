package intern_test

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

const vars = 3

func randomTerm(random *rand.Rand, depth int) ast.Term {
	switch n := random.IntN(8); {
	case n < 2:
		return ast.Var{ID: random.IntN(vars)}
	case n < 4 || depth == 0:
		return []ast.Term{ast.Atom("a"), ast.Atom("f"), ast.Int(1), ast.Float(1)}[random.IntN(4)]
	case n < 6:
		return ast.New("f", randomTerm(random, depth-1))
	}
	return ast.New("f", randomTerm(random, depth-1), randomTerm(random, depth-1))
}

func TestUnifyAgreesWithTheReference(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	s := intern.NewSpace(nil)
	unified := 0
	for range 5000 {
		a, b := randomTerm(random, 3), randomTerm(random, 3)
		store := subst.Store{OccursCheck: true}
		want := store.Unify(a, b)
		s.Reset(vars)
		live := s.Thaw(s.Import(a), 0)
		if got := s.Unify(live, s.Thaw(s.Import(b), 0)); got != want {
			t.Fatalf("%s = %s: got %t, want %t", ast.Format(a), ast.Format(b), got, want)
		}
		s.StartFreezing()
		if want {
			unified++
			if got := s.Export(s.Freeze(live)); !subst.Variant(got, store.Export(a)) {
				t.Fatalf("%s = %s: got %s, want %s", ast.Format(a), ast.Format(b), ast.Format(got), ast.Format(store.Export(a)))
			}
		}
	}
	if unified < 500 {
		t.Errorf("only %d pairs unified", unified)
	}
}

func TestTrieFindsEveryGeneralization(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	s := intern.NewSpace(nil)
	var trie intern.Trie
	var terms []ast.Term
	for i := range int32(300) {
		terms = append(terms, randomTerm(random, 3))
		s.File(&trie, []intern.Term{0, s.Import(terms[i])}, i)
	}
	for _, specific := range terms {
		var got, want []int32
		row := []intern.Term{0, s.Import(specific)}
		s.Generalizations(&trie, row, func(i int32) {
			if s.Subsumes([]intern.Term{s.Import(terms[i])}, row[1:], vars) {
				got = append(got, i)
			}
		})
		for i, general := range terms {
			if subst.Subsumes(general, specific) {
				want = append(want, int32(i))
			}
		}
		slices.Sort(got)
		if !slices.Equal(got, want) {
			t.Fatalf("%s: got %v, want %v", ast.Format(specific), got, want)
		}
	}
}

func TestAtomsOfEveryLengthStayApart(t *testing.T) {
	s := intern.NewSpace(nil)
	var atoms []ast.Term
	for length := range 40 {
		for _, end := range []string{"a", "b", "\x00"} {
			atoms = append(atoms, ast.Atom(strings.Repeat("x", length)+end))
		}
	}
	for i, stored := range s.ImportAll(nil, atoms) {
		if s.Export(stored) != atoms[i] || s.Import(atoms[i]) != stored {
			t.Errorf("%q comes back as %q", atoms[i], s.Export(stored))
		}
	}
}

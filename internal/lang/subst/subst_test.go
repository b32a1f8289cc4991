package subst_test

import (
	"context"
	"errors"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

func parse(t *testing.T, text string) ast.Term {
	t.Helper()
	term, _, err := parser.ParseTerm(&ast.File{Text: text}, parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return term
}

// solve unifies the sides of "Left = Right", and returns the bindings as an answer shows them.
func solve(t *testing.T, equation string, occursCheck bool) (bindings []ast.Binding, ok bool) {
	t.Helper()
	term := parse(t, equation)
	store := subst.Store{Next: subst.Width(term), OccursCheck: occursCheck}
	if !store.Unify(ast.Args(term)[0], ast.Args(term)[1]) {
		return nil, false
	}
	bindings, _ = subst.Present(ast.Vars(term), store.Values(ast.Vars(term)))
	return bindings, true
}

func TestUnify(t *testing.T) {
	for _, c := range []struct {
		equation    string
		occursCheck bool
		want        string
	}{
		{"f(X, b) = f(a, Y)", false, "X/a Y/b "},
		{"f(X, X) = f(a, b)", false, "fails"},
		{"1 = 1.0", false, "fails"},
		{"f(X, Y) = f(Y, Z)", false, "Y/X Z/X "},
		{"X = g(_, _Hidden)", false, "X/g(_1, _2) "},
		{"X = f(X)", false, "X/f(X) "},
		{"X = f(X)", true, "fails"},
		{"p(X, Y, X) = p(f(X), f(f(Y)), Y)", false, "X/f(X) Y/f(f(Y)) "},
		{"p(X, _Y) = p(g(_Y), f(_Y))", false, "X/g(f(_1)) "},
	} {
		bindings, ok := solve(t, c.equation, c.occursCheck)
		got := ""
		for _, b := range bindings {
			got += b.Name + "/" + ast.Format(b.Value) + " "
		}
		if !ok {
			got = "fails"
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", c.equation, got, c.want)
		}
	}
}

func TestACopyOfAStoreIsASnapshot(t *testing.T) {
	var store subst.Store
	v := store.Fresh("X")
	before := store
	store.Bind(v, ast.Atom("a"))
	if before.Lookup(v) != nil || store.Lookup(v) != ast.Atom("a") {
		t.Errorf("got %v before the binding and %v after it", before.Lookup(v), store.Lookup(v))
	}
}

func TestAlikeBindings(t *testing.T) {
	for _, c := range []struct {
		a, b string
		want bool
	}{
		{"X = 0.3", "X = 0.30000000000001", true},
		{"X = 0.3", "X = 0.3001", false},
		{"X = f(_, _)", "p(X, _A) = p(f(_A, _A), _)", false},
		{"X = f(X)", "X = f(f(X))", true},
		{"X = f(a, X)", "X = f(a, f(b, X))", false},
		{"p(X, _Y) = p(g(_Y), f(_Y))", "p(X, _Y) = p(g(f(_Y)), f(_Y))", true},
		{"p(X, _Y) = p(g(_Y), f(_Y))", "X = g(f(a))", false},
	} {
		a, _ := solve(t, c.a, false)
		b, _ := solve(t, c.b, false)
		if subst.AlikeBindings(a, b) != c.want || subst.AlikeBindings(b, a) != c.want {
			t.Errorf("%s and %s: want %t both ways", c.a, c.b, c.want)
		}
	}
}

func TestMatching(t *testing.T) {
	general, specific := parse(t, "f(X, Y)"), parse(t, "f(Z, Z)")
	if !subst.Subsumes(general, specific) || subst.Subsumes(specific, general) || subst.Variant(general, specific) || !subst.Variant(general, parse(t, "f(B, A)")) {
		t.Error("f(X, Y) is to be more general than f(Z, Z), and a variant of f(B, A)")
	}
}

// doubled returns a term of that many compounds, which has 2^levels leaves as a tree.
func doubled(leaf ast.Term, levels int) ast.Term {
	for range levels {
		leaf = ast.New("f", leaf, leaf)
	}
	return leaf
}

func TestSharedPartsAreWalkedOnce(t *testing.T) {
	var store, other subst.Store
	x, y := store.Fresh("X"), store.Fresh("Y")
	store.Bind(y, doubled(x, 100))
	copied := other.CopyFrom(&store, y)
	if vars := other.Unbound(copied); len(vars) != 1 || store.Occurs(store.Fresh("Z"), y) || !store.Occurs(x, y) {
		t.Errorf("got the variables %v in the copy, want one; or the occurs check is wrong", vars)
	}
	if size := subst.PrintedSize(1000, copied); size <= 1000 {
		t.Errorf("got the printed size %d, want more than 1000", size)
	}
}

func TestAWalkIsStoppedByItsMeter(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	store := subst.Store{Meter: budget.New(ctx, limit.Limits{})}
	err := store.Meter.Catch(func() error {
		store.CopyFrom(&store, doubled(ast.Nil, 10))
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the cancellation", err)
	}
}

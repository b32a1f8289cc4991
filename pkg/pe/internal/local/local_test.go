package local_test

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// advance unfolds the rules of the first predicate of a program, and returns them and the
// least number of steps that any has saved.
func advance(t *testing.T, name, text string) (rules string, saved int) {
	t.Helper()
	parsed, err := program.Parse(name, text)
	if err != nil {
		t.Fatal(err)
	}
	p := bridge.Open(parsed)
	fuel := local.NewFuel(t.Context())
	fuel.Refill(1_000_000)
	u := local.New(p, fuel)
	u.Defers = true
	var clauses []local.Clause
	for _, rule := range p.Predicates[0].Rules {
		clauses = append(clauses, local.Clause{Head: rule.Head, Body: rule.Body, Exposure: u.EntryExposure()})
	}
	var lines []string
	for i, c := range u.AdvanceAll(clauses) {
		if i == 0 || c.Saved < saved {
			saved = c.Saved
		}
		lines = append(lines, p.Printer().Clause(ast.Tidy(p.NewRule(c.Head, c.Body).Source)))
	}
	return strings.Join(strings.Fields(strings.Join(lines, " ")), " "), saved
}

func TestAdvance(t *testing.T) {
	for _, c := range []struct {
		what, text, want string
		saved            int
	}{
		{"a cut that is sure to be reached", "p(X) :- 1 < 2, Y is X, !, write(Y). p(_).", "p(X) :- Y is X, write(Y).", 2},
		{"a cut behind a binding of the head", "p(a) :- !. p(_).", "p(a) :- !. p(_).", 0},
		{"a cut with nothing to cut", "p(a). p(X) :- X > 0, !.", "p(a). p(X) :- X > 0.", 0},
		{"a clause that an earlier one cuts off", "p(f(_)) :- !. p(f(a)). p(b).", "p(f(_)) :- !. p(b).", 0},
		{"a callee's cut", "p(Y) :- k(a, Z), Y = Z. k(a, 1) :- !. k(_, 2).", "p(1).", 3},
		{"a guard that would lengthen a derivation", "p(X, Y) :- k(X, Z), Y is Z. k(X, 1) :- X > 0, !. k(_, 2).", "p(X, Y) :- k(X, Z), Y is Z.", 0},
		{"a guard that is paid for", "p(X, Y) :- true, k(X, Z), Y is Z. k(X, 1) :- X > 0, !. k(_, 2).", "p(X, Y) :- (X > 0 -> Z = 1 ; Z = 2), Y is Z.", 0},
		{"a binding behind output", "p(X) :- nl, q(X), r(X). q(f(a)). r(f(_)).", "p(X) :- nl, X = f(a).", 1},
		{"a failure behind output", "p(X) :- nl, q(b), q(X). q(a).", "p(_) :- nl, fail.", 0},
		{"a failure behind a foreign call", "p(X) :- dif(X, a), 1 > 2.", "p(X) :- dif(X, a), fail.", 0},
		{"a condition on known data", "p(X) :- ( member(K - V, [a - 1, b - 2]), K == b -> X = V ; X = 0 ).", "p(2).", 2},
		{"what the branches agree on", "p(X, Y) :- ( X > 0 -> S = s(X, a) ; S = s(0, a) ), arg(2, S, Y).", "p(X, Y) :- (X > 0 -> X1 = X ; X1 = 0), Y = a.", 0},
		{"a negation", "p(X) :- \\+ q(f(X)). q(f(a)). q(g(_)).", "p(X) :- X \\= a.", 0},
		{"a type that arithmetic gives", "p(X) :- Y is X, number(Y), \\+ atom(Y).", "p(X) :- _ is X.", 2},
		{"what SWI-Prolog does otherwise", "p(X) :- atom([]), X is exp(1).", "p(X) :- atom([]), X is exp(1).", 0},
	} {
		if got, saved := advance(t, "p.pl", c.text); got != c.want || saved != c.saved {
			t.Errorf("%s: got %s which saves %d steps, want %s which saves %d", c.what, got, saved, c.want, c.saved)
		}
	}
}

func TestAdvanceInsideSearches(t *testing.T) {
	const rules = " q(a) <- 0.5. s(k). r(X) <- s(j), q(X). r(X) <- s(k), D is X, D."
	for text, want := range map[string]string{
		"p(X, Y) <- s(K), +(X > 0 & Y = K).": "p(X, k) <- X > 0.",
		// Each derivation that ends in bottom is an answer here.
		"p(X, D) <- r(X) on D.":          "p(X, D) <- r(X) on D.",
		"p(X) <- r(X) on D, D > 0.2, D.": "p(X) <- (D is X, D) on D1, D1 > 0.2, D1.",
	} {
		if got, _ := advance(t, "p.fpl", text+rules); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", text, got, want)
		}
	}
}

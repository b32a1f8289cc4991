package modes

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// analyzed analyses the predicate p of a program, as p(In, Out) with an input of one type.
func analyzed(t *testing.T, text string, input Type) (*Program, error) {
	loaded, err := program.Parse("test.fpl", text)
	if err != nil {
		t.Fatal(err)
	}
	in, out := ast.Var{ID: 0, Name: "In"}, ast.Var{ID: 1, Name: "Out"}
	entry := Entry{Goal: ast.New("p", in, out), Inputs: map[int]*Expr{0: Input("In", input)}, Results: []ast.Var{out}}
	return Analyze(t.Context(), bridge.Open(loaded), []Entry{entry}, nil)
}

func describe(proc *Proc) string {
	output := proc.Outputs[0].Type
	words := []string{strings.Repeat("[]", output.Nesting) + []string{"none", "int", "float", "number", "atom", "term"}[output.Kind]}
	for word, holds := range map[string]bool{
		"fails": proc.CanFail, "multi": proc.Multi, "graded": proc.Graded, "accumulates": proc.Accumulator != nil, "unbound": len(proc.Exits) > 1,
	} {
		if holds {
			words = append(words, word)
		}
	}
	slices.Sort(words[1:])
	return strings.Join(words, " ")
}

func TestSummaries(t *testing.T) {
	integer, list := Type{Kind: Int}, Type{Kind: Int, Nesting: 1}
	for _, c := range []struct {
		text  string
		input Type
		want  string
	}{
		{"p(X, Y) <- Y is X + 1.", integer, "int"},
		{"p(X, Y) <- Y is X / 2.", integer, "number"},
		{"p(X, Y) <- Y is X / 2.0.", integer, "float"},
		{"p(0, a). p(N, 1) <- N > 0.", integer, "term fails"},
		{"p(0, a). p(N, b) <- N >= 0.", integer, "atom fails multi"},
		{"p(N, a) <- N < 3. p(N, b) <- 3 =< N.", integer, "atom fails"},
		// The second rule may raise an error after the first has answered.
		{"p(0, a). p(N, b) <- 1 // N > 0, N > 0.", integer, "atom fails multi"},
		{"p([], []). p([X|Xs], [X|Ys]) <- 0.9 &prod p(Xs, Ys).", list, "[]int accumulates graded"},
		{"p([X|_], X). p([_|Xs], X) <- p(Xs, X).", list, "int fails multi"},
		{"p(Xs, X) <- once(q(Xs, X)). q([X|_], X). q([_|Xs], X) <- q(Xs, X).", list, "int fails"},
		{"p(X, Y) <- @aver(q(X, Y), 1). q(1, a).", integer, "atom graded unbound"},
		// Y is built before its part is bound.
		{"p(X, Y) <- Y = f(Z), Z = X.", integer, "term"},
	} {
		result, err := analyzed(t, c.text, c.input)
		if err != nil {
			t.Errorf("%s: %v", c.text, err)
		} else if got := describe(result.Entries[0].Proc); got != c.want {
			t.Errorf("%s: got %s, want %s", c.text, got, c.want)
		}
	}
}

func TestContexts(t *testing.T) {
	for body, want := range map[string]Context{
		"0.5 &prod q(X)":     {Absorbs: true},
		"0.5 &luka q(X)":     {Absorbs: true, HasCutoff: true},
		"@aver(q(X), 0.5)":   {},
		"r(X) |godel q(X)":   {HasCutoff: true},
		"q(X) on _, r(X)":    {Absorbs: true, Reports: true},
		"@aver(\\+ q(X), 1)": {Absorbs: true},
	} {
		result, err := analyzed(t, fmt.Sprintf("p(X, a) <- %s. q(X) <- r(X), X > 0. r(1) <- 0.5.", body), Type{Kind: Int})
		if err != nil {
			t.Fatal(err)
		}
		procs := slices.Concat(result.Components()...)
		if got := procs[slices.IndexFunc(procs, func(p *Proc) bool { return p.Predicate.Name == "q" })].Context; got != want {
			t.Errorf("%s: got %+v, want %+v", body, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"p(X, f(X, _)).": "may answer with f(",
		"p(X, Y) <- q(X, L, _), L = [Y|_]. q(l, T, T). q(n(X), [a|A], B) <- q(X, A, B).": "end is not bound",
		"p(X, a) <- X.":                                "only known at run time",
		"p(X, Y) <- Y = f(Y).":                         "cyclic",
		"p(X, Y) <- q([Y]). q(L) <- q([_|L]).":         "ever new terms",
		"p(X, Y) <- Y is X + 99999999999999999999.":    "64 bits",
		"p(X, Y) <- catch(X > 0, E, Y = E).":           "term of an error",
		"p(X, Y) <- findall(_, X = 1, Y).":             "not ground",
		":- set_fasill_flag(depth_limit, 3). p(_, a).": "depth_limit",
	} {
		if _, err := analyzed(t, text, Type{Kind: Term}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want a refusal with %q", text, err, want)
		}
	}
}

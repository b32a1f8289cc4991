package compiler_test

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile/compiler"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// compile compiles the f/3 of a text.
func compile(t *testing.T, text string, fixed ...ast.Term) *compiler.Tree {
	t.Helper()
	parsed, err := parser.ParseFile(&ast.File{Name: "test", Text: text}, parser.Options{Prolog: true})
	if err != nil {
		t.Fatal(err)
	}
	rules := map[ast.Symbol][]*ast.Rule{}
	for _, clause := range parsed.Clauses {
		head, _ := ast.SymbolOf(clause.(*ast.Rule).Head)
		rules[head] = append(rules[head], clause.(*ast.Rule))
	}
	call := compiler.Call{Predicate: ast.Symbol{Name: "f", Arity: 3}, IsFunction: true, Fixed: fixed, Bounds: map[degree.Degree]ast.Term{{B: 2}: ast.Atom("pos_inf")}}
	return compiler.Compile(func(s ast.Symbol) ([]*ast.Rule, bool) { return rules[s], rules[s] != nil }, call)
}

func run(tree *compiler.Tree, x, y arith.Number) (arith.Number, compiler.Outcome) {
	a, _ := compiler.FromNumber(x)
	b, _ := compiler.FromNumber(y)
	d, outcome := tree.Run([]degree.Degree{a, b})
	n, _ := compiler.ToNumber(d)
	return n, outcome
}

func TestFixedInputs(t *testing.T) {
	const text = "f(pos_inf, Y, pos_inf) :- Y > 0, !. f(pos_inf, 0, 0) :- !. f(X, Y, Z) :- Z is X * Y."
	tree := compile(t, text, ast.Atom("pos_inf"), nil)
	for y, want := range map[int64]struct {
		value   degree.Degree
		outcome compiler.Outcome
	}{
		2:  {degree.Degree{B: 2}, compiler.Succeeds},
		0:  {degree.Degree{B: compiler.SpeltAsInteger}, compiler.Succeeds},
		-2: {degree.Degree{}, compiler.Raises},
	} {
		input, _ := compiler.FromNumber(arith.Int(y))
		if value, outcome := tree.Run([]degree.Degree{{B: 2}, input}); value != want.value || outcome != want.outcome {
			t.Errorf("f(pos_inf, %d, Z): got %v with outcome %d, want %v", y, value, outcome, want)
		}
	}
}

// interpret returns the first value of Z in f(x, y, Z), or nil.
func interpret(t *testing.T, engine *eval.Engine, x, y arith.Number) ast.Term {
	t.Helper()
	for answer, err := range engine.Answers(t.Context(), "f("+ast.Format(x.Term())+", "+ast.Format(y.Term())+", Z)") {
		if err != nil {
			t.Fatal(err)
		}
		return answer.Value("Z")
	}
	return nil
}

func TestTreesAgreeWithProlog(t *testing.T) {
	inputs := []arith.Number{arith.Int(0), arith.Float(0), arith.Float(0.25), arith.Float(0.5), arith.Int(1), arith.Float(1)}
	for _, text := range []string{
		"f(X, Y, X) :- X =< Y, !. f(_, Y, Y).",
		"f(X, X, 1). f(1, Y, Y). f(_, 0.5, 7).",
		"f(X, Y, Z) :- g(X, A), A > Y, Z is A * 2. g(X, X). g(X, A) :- A is X + 0.5.",
		"f(X, Y, Z) :- g(X, A), A > Y, Z = A. f(_, _, 9). g(X, X) :- X > 0, !. g(_, 2).",
		"f(X, Y, Z) :- ( X > 0, !, Y > 0 ; Y < 1 ), Z = 1. f(_, _, 2).",
		"f(X, Y, Z) :- ( g(X), ! -> Z = Y ; Z = 5 ), Z > 0. f(_, _, 3). g(0). g(X) :- X >= 1.",
		`f(X, Y, Z) :- \+ ( X > Y, !, fail ), once(( Z = X ; Z = 8 )), Z \= 0.`,
		`f(X, Y, 1) :- integer(X), float(Y). f(X, Y, 2) :- X \== Y, \+ atom(X). f(_, _, 3).`,
		"f(X, Y, Z) :- sum([X, Y, 2], Z). sum([], 0). sum([N|Ns], S) :- sum(Ns, T), S is N + T.",
		"f(X, Y, Z) :- E = X - Y, ( 0 is E -> Z = 4 ; Z is abs(E) ).",
		"f(X, Y, Z) :- Z is min(X, Y) + max(Y, X) * (X - Y) / 2.",
		"f(X, Y, Z) :- X < Y -> Z is min(X, 0) ; Z is max(X, Y).",
	} {
		p, err := program.Parse("test.pl", text)
		if err != nil {
			t.Fatal(err)
		}
		tree := compile(t, text)
		engine := eval.New(p)
		for _, x := range inputs {
			for _, y := range inputs {
				want := interpret(t, engine, x, y)
				got, outcome := run(tree, x, y)
				if !(outcome == compiler.Fails && want == nil || outcome == compiler.Succeeds && got.Term() == want) {
					t.Errorf("%s\non %v, %v: got %v (outcome %d), want %v", text, x.Term(), y.Term(), got.Term(), outcome, want)
				}
			}
		}
	}
}

func TestWhatTreesCannotTell(t *testing.T) {
	for _, text := range []string{
		"f(X, Y, Z) :- f(Y, X, Z).",
		"f(X, Y, Z) :- Z is X / (Y - Y).",
		"f(X, _, Z) :- atom_length(X, Z).",
		"f(X, _, Z) :- missing(X, Z).",
		"f(X, Y, X-Y).",
		"f(_, _, Z) :- E = E + 1, Z is E.",
	} {
		if _, outcome := run(compile(t, text), arith.Int(1), arith.Int(2)); outcome != compiler.Unknown {
			t.Errorf("%s has outcome %d, want Unknown", text, outcome)
		}
	}
}

func TestForms(t *testing.T) {
	for text, want := range map[string]string{
		"f(X, Y, Z) :- X =< Y, Z = X ; X > Y, Z = Y.":                 "min(x1,x2)",
		"f(X, Y, Y) :- Y > X. f(X, _, X).":                            "max(x1,x2)",
		"f(X, Y, Z) :- S is Y - (1.0 - X), (S < 0 -> Z = 0 ; Z = S).": "max(0,sum(-1,x1,x2))",
		"f(X, Y, Z) :- X < Y, Z = X ; X > Y, Z = Y.":                  "",
		"f(X, Y, Z) :- X < 0.5 -> Z = X ; Z = Y.":                     "",
	} {
		if got := compile(t, text).Form(); got != want {
			t.Errorf("%s has the form %q, want %q", text, got, want)
		}
	}
}

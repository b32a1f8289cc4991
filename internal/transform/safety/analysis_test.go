package safety_test

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// body returns the body of a rule that is added to a Prolog program.
func body(t *testing.T, text, goal string) (*program.Program, program.Formula) {
	t.Helper()
	p := load(t, "p.pl", text+" test :- "+goal+".")
	return p, p.Predicate(ast.Symbol{Name: "test"}).Rules[0].Body
}

func TestEffects(t *testing.T) {
	const text = ":- table(t/1). t(1). pure(a). says(X) :- write(X). loop(X) :- maplist(loop, X). loop(a) :- nl."
	for goal, want := range map[string]bool{
		"pure(_), sort([], _), nth0(0, [a], _)": false,
		"maplist(pure, _)":                      false,
		"forall(pure(X), says(X))":              true,
		"setof(X, Y^says(X - Y), _)":            true,
		"loop(_)":                               true,
		"imported(a)":                           true,
		"t(_)":                                  true,
		"call(_)":                               true,
	} {
		p, f := body(t, text, goal)
		if got := safety.Analyze(p).Traits(f)&safety.Effects != 0; got != want {
			t.Errorf("%s: got %v, want %v", goal, got, want)
		}
	}
}

func TestCutsAndChoicePoints(t *testing.T) {
	const text = "two(a). two(b). one(X) :- two(X), !. one(c). walk([]) :- !. walk([X|Xs]) :- one(X), walk(Xs). late(X) :- !, two(X)."
	for goal, want := range map[string]struct{ cuts, semideterminate bool }{
		"walk(_), nl":               {false, true},
		"late(_)":                   {false, false},
		"( two(_) -> ! ; one(_) )":  {true, true},
		"( true ; ! )":              {true, false},
		"( two(_), ! -> true )":     {false, true},
		`\+ ( two(_), ! )`:          {false, true},
		"( one(G) -> G ; true )":    {true, false},
		"between(1, 2, _), call(!)": {false, false},
	} {
		p, f := body(t, text, goal)
		if cuts, semideterminate := safety.Cuts(p, f), safety.Analyze(p).Semideterminate(f); cuts != want.cuts || semideterminate != want.semideterminate {
			t.Errorf("%s: got %v and %v, want %+v", goal, cuts, semideterminate, want)
		}
	}
}

func TestPortable(t *testing.T) {
	for goal, want := range map[string]bool{
		"atom(a)": true, "atom([])": false, "callable([])": false,
		"functor(f(a), _, _)": true, "functor([a], _, _)": false, "functor(_, '[|]', 2)": false, "[a] =.. _": false, "_ =.. [[]]": true,
		"a - _ @< b - _": true, "[] @< a": false, "[a] @< a - b": false, "_ @< _": false,
		"msort([[b], [], [a, c]], _)": true, "msort([f([]), f(a)], _)": false, "keysort([b - [], a - x], _)": true,
		"atom_codes(_, [])": true, "atom_length([], _)": false, "atom_concat('[', ']', _)": false, "atom_length(1.0e22, _)": false,
		"_ is 7 / 2 + sqrt(2) + 2 ** 3": true, "_ is 2 ** -1": false, "_ is sin(1)": false, "_ is max(1, 1.0)": false, "max(1, 2.0) > 0": true,
	} {
		p, f := body(t, "", goal)
		if got := safety.Portable(p, f.(*program.Goal).Term); got != want {
			t.Errorf("%s: got %v, want %v", goal, got, want)
		}
	}
}

package export_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/export"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func ExampleProlog() {
	p, err := program.Parse("path.fpl", `
		edge(a, b) <- 0.9.
		path(X, Y) <- edge(X, Y).
		path(X, Y) <prod edge(X, Z) & path(Z, Y) with 0.8.`)
	if err != nil {
		panic(err)
	}
	file, err := export.Prolog(p)
	if err != nil {
		panic(err)
	}
	_, rules, _ := strings.Cut(file.Text, ").\n\n")
	fmt.Print(rules)
	// Output:
	// edge(a, b, 0.9).
	//
	// path(X, Y, D) :- edge(X, Y, D).
	// path(X, Y, D) :- edge(X, Z, D1), path(Z, Y, D2), '&godel'(D1, D2, D3), '&prod'(0.8, D3, D).
	//
	// % What follows supports the rules above.
	//
	// '&godel'(D1, D2, Value) :- Value is min(D1, D2).
	//
	// '&prod'(D1, D2, Value) :- Value is D1 * D2.
}

func TestFeaturesAgreeInProlog(t *testing.T) {
	trials := []trial{
		{label: "failure step", text: "p(X) <- @aver(q(X), 0.8). q(a) <- 0.6. q(c) <- 0.", goals: []string{"p(b)", "p(X)", "q(X)"}},
		{
			label: "long bodies",
			text:  "a <- " + strings.Repeat("q &luka ", 30) + "loop. b <- " + strings.Repeat("r &luka ", 30) + "q. q <- 0.95. r <- 0.99. loop <- loop.",
			goals: []string{"a", "b"},
		},
		{label: "abandoned by bound", text: "p <luka p with 0.9. p <- 0.95.", goals: []string{"p"}},
		{
			label: "abandoned by a degree that a step reveals",
			text:  "a <- call(0.3) &luka (0.5 &luka loop). b <- 0.5 &luka (0.3 &luka loop ; 0.9). c <- @aver(missing, 0.2) &luka (0.5 &luka loop). loop <- loop.",
			goals: []string{"a", "b", "c"},
		},
		{
			label: "one predicate where bottom absorbs and where it does not",
			text:  "down(N) <- N > 0 & M is N - 1 & down(M). down(0) <- 0.5. pos(N) <- N > 0 & 0.7. a <- @aver(pos(0), 1). b <- pos(0) & loop. loop <- loop.",
			goals: []string{"down(20000)", "a", "b"},
		},
		{
			label: "deep recursion under an average",
			text:  "len([]) <- 0.5. len([_|T]) <- @aver(len(T), 0.9). gen(0, []). gen(N, [x|T]) <- N > 0 & M is N - 1 & gen(M, T). p <- gen(20000, L) & len(L).",
			goals: []string{"p"},
		},
		{
			label: "dead ends counted",
			text:  "q(a) <- 0.2. q(b) <- 0.9. r(X) <- q(X) &luka s. s <- 0.6. s <- 0.7. p(X, D) <- r(X) on D. c(X) <- @aver(catch(0.5 &luka r(X), _, 1), 1).",
			goals: []string{"p(X, D)", "p(c, D)", "p(X, 0.5)", "c(X)"},
		},
		{
			label: "proximity of every arity", name: "p.bpl",
			text:  "f ~ g = 0.7. g ~ h = 0.6. f/2 ~ h/2 = 0.3. :- lambda_cut(0.3). p(f). p(f(a)). p(f(a, b)). same(X, X).",
			goals: []string{"p(g)", "p(h)", "p(g(X))", "p(h(X, Y))", "same(f(g), g(h))", "same(f, h)"},
		},
		{label: "cyclic terms under similarity", text: "f/1 ~ g/1 = 0.5. same(X, X). p <- X = f(X) & Y = g(Y) & same(X, Y).", goals: []string{"p"}},
		{
			label: "fuzzy sets", name: "p.bpl",
			text:  ":- domain(age, 0, 100, years). :- fuzzy_set(age, [young(0, 0, 30, 50), old(40, 60, 80)]). p(X) :- young(X).",
			goals: []string{"p(10)", "p(45)", "p(70)", "old(50)"},
		},
		{
			label: "Prolog with cuts and its library", name: "p.pl",
			text: `max(X, Y, X) :- X >= Y, !. max(_, Y, Y). double(X, Y) :- Y is 2 * X.
				p(L) :- maplist(double, [1, 2], M), append(M, [c], L). q(X) :- G = (member(X, [1, 2]), !), (call(G) ; X = 3).
				none(L) :- findall(X, fail, L). soft(X) :- (member(X, [1, 2]) *-> true ; X = 3).
				late(X) :- G = (member(X, [1, 2]) *-> true ; X = 3), call(G).`,
			goals: []string{"max(2, 1, M)", "p(L)", "q(X)", "none(L)", "soft(X)", "late(X)"},
		},
		{
			label: "lists are made of dots",
			text:  `p(F, N, L) <- functor([a], F, N) & [a] =.. L. q(T, U) <- functor(T, '.', 2) & U =.. ['.', a, []]. r(N) <- atom([]) & atom_length([], N). s(X, Y) <- @aver(atom_concat(X, Y, ab), 1).`,
			goals: []string{"p(F, N, L)", "q(T, U)", "r(N)", "s(X, Y)", "s(c, Y)"},
		},
		{
			label: "degrees as data",
			text:  ":- lattice(interval). :- connective(@half(X) = X / 2). p(X) <- @half(i(X, 0.8)) | X = 2. q(G) <- call(G, 0.2). r(D) <- truth_degree(p(0.1), D).",
			goals: []string{"p(0.4)", "p(0.9)", "p(X)", "q(p)", "q(i(0.1))", "r(D)"},
		},
		{
			label: "a connective that leaves the lattice",
			text:  ":- connective(@sum(X, Y) = X + Y). :- connective(@aver(X) = X / 2). q <- 0.3. q <- 0.8. p <- @sum(q, @aver(1.0)). r <- catch(p, error(evaluation_error(_), _), 0.1).",
			goals: []string{"p", "r"},
		},
		{
			label: "unknown predicates raise",
			text:  ":- set_fasill_flag(unknown, error). p <- 0.5. p <- @aver(missing, 1). q(X) <- catch(p, error(existence_error(_, X), _), 0.2).",
			goals: []string{"p", "q(X)"},
		},
		{
			label: "a built-in that fuzzpe lacks is not caught", name: "p.pl",
			text:  "p :- catch(dif(a, b), _, true). q(G) :- catch(G, error(_, _), true). r(X) :- catch(throw(f(a)), f(X), true).",
			goals: []string{"p", "q(assertz(a))", "q(atom_length(_, _))", "r(X)"},
		},
		{
			label: "added facts, own and similar",
			text:  ":- dynamic(p/1, q/1). p/1 ~ q/1 = 0.5. a ~ b = 0.8. q(a) <- 0.9. r(X) <- @aver(p(X), 1).", later: "q(b) <- 0.3.\np(a) <- 0.7.\np(c) <- 0.\n",
			goals: []string{"p(X)", "q(a)", "r(b)", "r(c)", "r(d)"},
		},
		{
			label: "odd names",
			text:  `:- op(700, xfx, likes). 'é x'(a likes 'B', -1, - 1, table, "s"). top <- 0.4. p_in(1, 2). fz_top(a). p(X) <- @aver(top, 1) & +(X). +(3) <- 0.6. r <- p(3) | 0.1.`,
			goals: []string{"'é x'(A, B, C, D, E)", "top", "p(X)", "p_in(X, Y)", "fz_top(X)", "r"},
		},
	}
	for i := range trials {
		trials[i].steps = 1_000_000
		if trials[i].name == "" {
			trials[i].name = "p.fpl"
		}
	}
	if answers := agreeInProlog(t, trials); answers < 60 {
		t.Errorf("only %d answers were compared", answers)
	}
}

// Each of SWI-Prolog's own predicates is defined by a fuzzy program, beside a
// rule that needs all of the support code.
func TestEveryNameOfPrologMayBeDefined(t *testing.T) {
	listed := swipl(t, "-t", "halt", "-g", `forall((member(M, [system, user]), current_predicate(M:N/A), A > 0, \+ sub_atom(N, 0, 1, _, $)), format("~w ~w~n", [A, N]))`)
	tr := trial{label: "names", name: "p.fpl", steps: 1000, text: "a ~ b = 0.5. run(G) <- G. t(D) <- run(truth_degree(@aver(u(b), 1) &luka 0.1, D)). u(a) <- 0.5. u(b) <- 0.\n"}
	tr.goals = []string{"t(D)"}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines(listed))) {
		var symbol ast.Symbol
		if _, err := fmt.Sscan(line, &symbol.Arity, &symbol.Name); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		symbol.Arity--
		head := ast.Format(ast.New(symbol.Name, slices.Repeat([]ast.Term{ast.Atom("x")}, symbol.Arity)...))
		fact := "(" + head + ") <- 0.5.\n"
		if _, isBuiltin := builtin.Describe(symbol); !isBuiltin {
			if _, err := program.Parse("p.fpl", fact); err == nil {
				tr.text = tr.text + fact
				tr.goals = append(tr.goals, head)
			}
		}
	}
	if answers := agreeInProlog(t, []trial{tr}); answers < 500 {
		t.Errorf("only %d names were tried", answers)
	}
}

func TestALongBodyStaysInProportion(t *testing.T) {
	const atoms, bytesPerAtom = 5000, 400
	for _, connective := range []string{"&", "&luka", "|prod"} {
		p, err := program.Parse("p.fpl", "q <- 0.9. p <- "+strings.Repeat("q "+connective+" ", atoms)+"q.")
		must(t, err)
		file, err := export.Prolog(p)
		must(t, err)
		if len(file.Text) > atoms*bytesPerAtom {
			t.Errorf("%s: got %d bytes for %d atoms", connective, len(file.Text), atoms)
		}
	}
}

func TestOnlyReservedNamesChange(t *testing.T) {
	p, err := program.Parse("p.fpl", "length(a). fuzzy_length(b). member(a). close(a, b).")
	must(t, err)
	file, err := export.Prolog(p)
	must(t, err)
	want := []export.Renaming{{From: ast.Symbol{Name: "length", Arity: 1}, To: ast.Symbol{Name: "fuzzy_length2", Arity: 2}}}
	if !slices.Equal(file.Renamed, want) {
		t.Errorf("got %v, want %v", file.Renamed, want)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		":- set_fasill_flag(depth_limit, 5). p.":               "cannot export the flag depth_limit",
		"f(X) -> X.":                                           "p.fpl:1:1: cannot export a functional rule",
		":- connective(&odd(X, Y) = X * Y * Y). ~tnorm = odd.": "cannot export &odd as the default &",
		":- connective(&mean(X, Y) = (X + Y) / 2). :- set_fasill_flag(simplification_steps, true).": "simplification_steps together with &mean",
	} {
		p, err := program.Parse("p.fpl", text)
		must(t, err)
		if _, err := export.Prolog(p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

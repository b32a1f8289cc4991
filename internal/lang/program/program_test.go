package program

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

func check(d Dialect, text string) (*Program, error) {
	parsed, err := parser.ParseFile(&ast.File{Name: "t", Text: text}, parser.Options{Dialect: d.String()})
	if err != nil {
		return nil, err
	}
	return Check(Input{Clauses: parsed.Clauses, Operators: parsed.Operators, Dialect: d})
}

func mustCheck(t *testing.T, d Dialect, text string) *Program {
	t.Helper()
	p, err := check(d, text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return p
}

func mustQuery(t *testing.T, p *Program, goal string) *Query {
	t.Helper()
	query, err := p.ParseQuery("goal", goal)
	if err != nil {
		t.Fatalf("%s: %v", goal, err)
	}
	return query
}

func TestWeightsJoinTheBody(t *testing.T) {
	for text, want := range map[string]string{
		"p.":                              "1.0",
		"p with 0.7.":                     "0.7",
		"p <prod q &luka r with 0.8.":     "0.8 &prod (q &luka r)",
		"p <- q with 0.8.":                "0.8 & q",
		"p <luka q.":                      "q",
		"p(W) <- {q} with W.":             "W & q",
		":- lattice(interval). p <- top.": "i(1.0, 1.0)",
	} {
		p := mustCheck(t, dialect.Fuzzpe, text)
		if got := p.Show(p.Term(p.Rules[0].Body)); got != want {
			t.Errorf("%s: got the body %s, want %s", text, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"p <- 1.5.":                             "1:6: 1.5 is not a degree",
		"p <- q &prd r.":                        "did you mean &prod",
		"p <- q(X)&r(X). r(a).":                 "put a space after &",
		"p with q.":                             "1:8: q is not a degree",
		"p <- q, !.":                            "1:9: a cut needs failure steps to be off",
		"p <- \\+ 3.":                           "1:9: 3 is not a degree",
		"atom(x).":                              "atom/1 is built in",
		"(a & b).":                              "cannot be the head",
		"p. f(X) -> X. q.":                      "1:4: this is a functional rule",
		":- dinamic(p/1).":                      "did you mean dynamic",
		":- dynamic(p).":                        "want name/arity",
		":- dynamic(atom/1).":                   "cannot be dynamic",
		":- lattice(bool). :- lattice(unit).":   "a program has one lattice",
		":- dialect(flopper).":                  "did you mean floper",
		":- dialect(floper).":                   "a program has one dialect",
		":- set_fasill_flag(occurs_check, on).": "want true or false",
		":- connective(@f(X, X) = X).":          "distinct variables",
		":- connective(@f(X) = Y).":             "Y is not an argument",
		"a ~ b = 0.5. b ~ a = 0.6.":             "1:14: conflicting equations",
		"a/1 ~ b/2 = 0.5.":                      "their arities differ",
		"~tnorm = prod. ~tnorm = luka.":         "already prod",
		":- fuzzy_set(age, [a(1, 2, 3)]).":      "the domain age is not declared",
		":- domain(d, 0, 9, u). :- fuzzy_set(d, [a(3, 2, 1)]).": "ascending numbers",
	} {
		if _, err := check(dialect.Fuzzpe, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want an error with %q", text, err, want)
		}
	}
}

func TestWarnings(t *testing.T) {
	for text, want := range map[string]string{
		"p <- closs(a). close(a).":         "1:6: closs/1 has no rules, so it is bottom; did you mean close",
		"p <- q(a, b). q(a).":              "did you mean q/1",
		":- dynamic(q/0). p <- q.":         "",
		"q ~ r = 0.5. p <- q. r.":          "",
		":- set_fasill_flag(trace, true).": "has no effect",
		":- use_module(library(lists)).":   "loads nothing",
		"?- p.":                            "give it with --goal",
		"s. w <-mine &prod (s, s).":        "mine/0 has no rules",
		":- connective(&mine(X, Y) = X * Y). s. w <-mine &prod (s, s).": "write <mine",
	} {
		got := fmt.Sprint(mustCheck(t, dialect.Fuzzpe, text).Warnings)
		if !strings.Contains(got, want) || want == "" && got != "[]" {
			t.Errorf("%s: got %s, want %q", text, got, want)
		}
	}
}

func TestBounds(t *testing.T) {
	p := mustCheck(t, dialect.Fuzzpe, ":- connective(@not(X) = 1 - X). q.")
	for goal, want := range map[string]string{
		"0.5 &prod 0.4":        "0.2 true",
		"0.5 &prod q":          "0.5 false",
		"@aver(0.2, q)":        "0.6 false",
		"0.0 & @not(q)":        "0.0 false",
		"@not(0.2 &prod q)":    "1.0 false",
		"@not(0.25) & (1 | 0)": "0.75 true",
	} {
		bound := p.Bound(mustQuery(t, p, goal).Formula)
		if got := fmt.Sprint(p.Show(p.Lattice.Source(bound.Degree)), " ", bound.Exact); got != want {
			t.Errorf("%s: got %s, want %s", goal, got, want)
		}
	}
	if got := p.Show(p.Term(Normalize(mustQuery(t, p, "q & @very(0.5 | 0.1)").Formula))); got != "q & 0.25" {
		t.Errorf("got the normal form %s", got)
	}
}

func TestCandidatesAreInTheOrderTried(t *testing.T) {
	text := "p/1 ~ q/1 = 0.5. k3 ~ k7 = 0.5. q(k3).\n"
	for i := range 2 * fewRules {
		text += fmt.Sprintf("p(k%d).\n", i)
	}
	p := mustCheck(t, dialect.Fuzzpe, text+"p(X). q(z).")
	goal := mustQuery(t, p, "p(k7)").Term
	store := p.NewStore(goal)
	var heads []string
	for _, rule := range p.Candidates(goal, &store) {
		heads = append(heads, p.Show(rule.Head))
	}
	if want := []string{"p(k3)", "p(k7)", "p(X)", "q(k3)", "q(z)"}; !slices.Equal(heads, want) {
		t.Errorf("got %v, want %v", heads, want)
	}
}

func TestCallGraph(t *testing.T) {
	p := mustCheck(t, dialect.Fuzzpe, `top <- \+ even(z). even(z). even(s(N)) <- call(odd, N). odd(s(N)) <- even(N). leaf. late(G) <- G.`)
	graph := p.CallGraph()
	var got []string
	for _, pred := range p.Predicates {
		got = append(got, fmt.Sprint(pred.Symbol, " ", graph.Recursive(pred), " ", graph.ReachesCycle(pred)))
	}
	want := []string{"top/0 false true", "even/1 true true", "odd/1 true true", "leaf/0 false false", "late/1 true false"}
	if !slices.Equal(got, want) || !graph.Together(p.Predicates[1], p.Predicates[2]) {
		t.Errorf("got %q, want %q, with even and odd together", got, want)
	}
}

func TestLibraryIsLinkedOnDemand(t *testing.T) {
	member := ast.Symbol{Name: "member", Arity: 2}
	for _, d := range dialect.All() {
		p := mustCheck(t, d, "p(a).")
		if p.WithLibrary(mustQuery(t, p, "p(X)").Formula) != p {
			t.Errorf("%v: a goal without library calls changed the program", d)
		}
		linked := p.WithLibrary(mustQuery(t, p, "member(X, [a])").Formula)
		if !linked.Predicate(member).InLibrary() || p.Predicate(member) != nil || linked.String() != p.String() {
			t.Errorf("%v: member/2 should be linked into a copy, and not be printed:\n%v", d, linked)
		}
	}
}

func TestLibraryOfFuzzyProgramsHasNoCuts(t *testing.T) {
	p := mustCheck(t, dialect.Fuzzpe, "p.").WithWholeLibrary()
	if len(p.Rules) < 100 {
		t.Fatalf("only %d rules were linked", len(p.Rules))
	}
	for _, rule := range p.Rules {
		if err := p.Validate(rule.Body); err != nil {
			t.Errorf("%s: %v", p.Show(rule.Head), err)
		}
	}
}

// A new rule is printed so that its dialect reads it back as it is.
func TestNewRulesAreSpeltInTheDialect(t *testing.T) {
	for _, c := range []struct {
		dialect               Dialect
		preamble, core, spelt string
	}{
		{dialect.Fasill, "", "p <- (truth_degree(+(q), _) -> r ; s).", "p <- (q -> r ; s)."},
		{dialect.Fasill, "", "p <- (q -> r ; s) & q.", "p <- fuzzpe((q -> r ; s)) & q."},
		{dialect.Fasill, "", "p(D) <- (truth_degree(+(q), D) -> r ; s).", "p(D) <- (truth_degree(+q, D) -> r ; s)."},
		{dialect.Fasill, "", "p(X, Y) <- (X > 0 -> Y is X / 2 ; s).", "p(X, Y) <- (X > 0 -> fuzzpe(Y is X / 2) ; s)."},
		{dialect.Floper, "", "p <- q & r | s.", "p <- (q & r) | s."},
		{dialect.Floper, "", "p <- (q | r -> s).", "p <- q | (r -> s)."},
		{dialect.Bousi, "", `p(X) <- X ~ a, \+ q.`, `p(X) :- fuzzpe(X ~ a), fuzzpe(\+ q).`},
		{dialect.Bousi, "", "p(X) <- once((truth_degree(+(X ~ a), D), D > 0.5)).", "p(X) :- X ~ a > 0.5."},
		{dialect.Bousi, ":- fuzzy_logic(product). a ~ b = 0.5.", "p(f(a, a)).", "fuzzpe(p(f(a, a)))."},
	} {
		core := mustCheck(t, dialect.Fuzzpe, c.core).Rules[0]
		p := mustCheck(t, c.dialect, c.preamble)
		rule := p.NewRule(core.Head, core.Body)
		got := p.Printer().Clause(rule.Source)
		again := mustCheck(t, c.dialect, c.preamble+" "+got).Rules[0]
		same := subst.Variant(ast.New("rule", rule.Head, p.Term(rule.Body)), ast.New("rule", again.Head, p.Term(again.Body)))
		if got != c.spelt || !same {
			t.Errorf("%v, %s: got %s, want %s; it reads back the same: %v", c.dialect, c.core, got, c.spelt, same)
		}
	}
}

func TestAmbiguities(t *testing.T) {
	const facts = "a. b. t(_, _). "
	for text, want := range map[string]string{
		"p <- a & b | a.":                               "1:27 floper",
		"p <- (a & b) | a. q <- a | b & a.":             "",
		"p <- (a -> b ; a). q <- (b -> b ; a).":         "1:29 fasill",
		"p(X) <- (X > 0 -> b ; a), (a -> b).":           "",
		"p(L) <- findall(X, t(X, _), L, []).":           "1:24 fasill",
		"p(X, Y) <- Y is X / 2.":                        "1:29 fasill",
		"p(X) <- D is X / 2 & D. q(Y) <- Y is 1 / 2.0.": "",
		"p <- catch(a, oops, b).":                       "",
		"x ~ y = 0.5. p <- catch(a, x, b).":             "1:34 fasill",
		"~lcut = 0.5. ~tconorm = luka.":                 "1:16 floper 1:29 fasill",
		":- transitivity(product).":                     "1:16 bousi",
		":- dialect(fuzzpe). p <- a & b | a.":           "",
	} {
		var got []string
		for _, note := range mustCheck(t, dialect.Fuzzpe, facts+text).Ambiguities() {
			_, advice, _ := strings.Cut(note.Message, "--dialect ")
			name, _, _ := strings.Cut(advice, ",")
			got = append(got, strings.TrimPrefix(note.Pos.String(), "t:"), name)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func TestFloperTakesGodelWhateverTheLatticeSays(t *testing.T) {
	lukaFirst := degree.Unit().Extend()
	lukaFirst.And = "&luka"
	for d, want := range map[Dialect]string{dialect.Fuzzpe: "&luka", dialect.Floper: "&godel"} {
		if p, err := Check(Input{Lattice: lukaFirst, Dialect: d}); err != nil || p.And.Name != want {
			t.Errorf("%v: got %v, %v; want %s", d, p.And.Name, err, want)
		}
	}
}

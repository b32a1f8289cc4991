package program_test

import (
	"fmt"
	"log"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func ExampleParse() {
	p, err := program.Parse("rain.fpl", "wet<prod rian with 0.9. rain<-0.5.")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Warnings()[0])
	fmt.Print(p)
	// Output:
	// rain.fpl:1:10: rian/0 has no rules, so it is bottom; did you mean rain?
	// wet <prod rian with 0.9.
	//
	// rain <- 0.5.
}

func TestFaultsGivePlaceAndCause(t *testing.T) {
	for text, want := range map[string]string{
		"p <- q & 1.5.":         "1:10: 1.5 is not a degree of the lattice unit: want a number from 0 to 1",
		"r(a). p <- r(a)&r(b).": "to call the predicate r, put a space after &",
		"p with q.":             "1:8: q is not a degree",
		"p <- \\+ (q & 2).":     "1:14: 2 is not a degree",
		"p <prud q with 0.5.":   "no connective &prud; did you mean &prod?",
		":- connective(@w(X) = X), connective(@w(X, Y) = X * Y). p <- @w(1, 1, 1).": "1:62: wrong number of arguments for @w: got 3, want 1 or 2",
		"p <- @very(q, q).": "1:6: wrong number of arguments for @very: got 2, want 1",
		"p <- q, !.":        "1:9: a cut needs failure steps to be off",
		"X is X.":           "1:3: is/2 is built in",
		":- lattice(interval). p <- i(0.9, 0.1).":              "1:28: i(0.9, 0.1) is not a degree",
		":- lattice(powerset([a])). p <- [b].":                 "1:33: [b] is not a degree of the lattice powerset: want a list of some of a",
		":- lattice(chains([[lo, hi]])). lo <- hi.":            "1:33: lo is a degree of the lattice and cannot be defined",
		":- lattice(unit). :- lattice(bool).":                  "1:22: a program has one lattice",
		"a ~ b = 0.5. b ~ a = 0.7.":                            "1:14: conflicting equations: b ~ a is 0.7 here and 0.5 at p.fpl:1:1",
		"a ~ a = 0.5.":                                         "1:1: conflicting equations",
		"f/1 ~ g/2 = 0.5.":                                     "1:1: f/1 and g/2 cannot be similar",
		"a ~ b = 2.":                                           "1:9: 2 is not a degree",
		"~tnorm = lukka.":                                      "1:10: the lattice unit has no connective &lukka; did you mean &luka?",
		"~tnorm = prod. ~tnorm = luka.":                        "1:16: ~tnorm is already prod",
		":- dynamic(p).":                                       "1:12: got p, want name/arity",
		":- dynamc(p/1).":                                      "did you mean dynamic?",
		":- set_fasill_flag(occurs_check, yes).":               "1:34: got yes, want true or false",
		":- connective(@f(X, X) = X).":                         "1:15: the arguments of @f must be distinct variables",
		":- connective(@f(X) = X * Y).":                        "1:27: Y is not an argument of the connective",
		":- connective(@f(X) = root(X)).":                      "1:23: root/1 is not an arithmetic function",
		":- connective(@sup(X) = X).":                          "1:15: @sup is already defined",
		":- lattice(powerset([a])). :- connective(@f(X) = X).": "are not numbers",
	} {
		_, err := program.Parse("p.fpl", text)
		if err == nil || !strings.HasPrefix(err.Error(), "p.fpl:1:") || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %v\nwant %s", text, err, want)
		}
	}
}

func TestFactsAreOnlyForDynamicPredicates(t *testing.T) {
	p, err := program.Parse("p.fpl", ":- dynamic(near/1). far(a).")
	if err != nil {
		t.Fatal(err)
	}
	near := ast.New("near", ast.Atom("inn"))
	for want, fact := range map[string]program.Fact{
		"declare it with :- dynamic(far/1)": {Atom: ast.New("far", ast.Atom("b"))},
		"7 is not a degree":                 {Atom: near, Degree: ast.Int(7)},
	} {
		if _, err := p.WithFacts(fact); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error that says %q", err, want)
		}
	}
	more, err := p.WithFacts(program.Fact{Atom: near})
	if err != nil || !strings.Contains(more.String(), "near(inn).") || strings.Contains(p.String(), "inn") {
		t.Errorf("the fact is to be in the new program alone; got %v\n%v\n%v", err, p, more)
	}
}

package lsp

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func TestFilesThatAreNoPrograms(t *testing.T) {
	const lattice = "member(no). member(yes). bot(no). top(yes). leq(no, _). leq(yes, yes).\n"
	withLattice := program.Options{LatticeFile: &program.Source{Name: "a.lat.pl", Data: []byte(lattice)}}
	for _, test := range []struct {
		name, text string
		flags      program.Options
		errors     int
	}{
		{"a.test.fpl", "0.1 -> trip(oslo).\ntrip(rome).\n", program.Options{}, 0},
		{"a.test.fpl", "0.1 -> trip(oslo.\n", program.Options{}, 1},
		{"a.fpl", "0.1 -> trip(oslo).\n", program.Options{}, 1},
		{"a.sim.pl", "a ~ b = yes.\n", program.Options{}, 0},
		{"a.sim", "a ~ b = .\n", program.Options{}, 1},
		{"a.sim", "a ~ b = yes.\n", withLattice, 0},
		{"a.sim", "a ~ b = maybe.\n", withLattice, 1},
		{"a.lat.pl", lattice, withLattice, 0},
	} {
		if found := openWith(t, test.flags, test.name, test.text).diagnostics(); len(found) != test.errors {
			t.Errorf("%s, %q: got %+v, want %d errors", test.name, test.text, found, test.errors)
		}
	}
}

func TestEditsKeepSymbolsThatHaveValues(t *testing.T) {
	c := openWith(t, program.Options{Values: map[string]string{"#w": "0.5"}}, "a.fpl", "p<-q &prod r.\nq <- #w.\nr.\n")
	c.apply(ask[[]textEdit](c, "formatting", "^p")[0])
	c.expect("formatted", c.raw, "p <- q &prod r.\nq <- #w.\nr.\n")
	c.apply(ask[[]codeAction](c, "codeAction", "^p")[0].Edit.Changes[c.uri][0])
	c.expect("unfolded", c.raw, "p <- #w &prod r.\nq <- #w.\nr.\n")
}

func TestNamesInEachDialect(t *testing.T) {
	const symbolic = "p <- #w #&c (q #|d #w).\nq <- w #&c 0.5.\nw.\n"
	for _, test := range []struct {
		name, dialect, text, at, hover string
		references                     int
	}{
		{"a.fpl", "", symbolic, "^#w", "#w: a symbolic constant", 2},
		{"a.fpl", "", symbolic, "#&^c", "#&c: a symbolic constant", 2},
		{"a.fpl", "", symbolic, "#|^d", "#|d: a symbolic constant", 1},
		{"a.fpl", "", "p <prod q &prod q with 0.5.\nq.\n", "<^prod", "&prod(X, Y) = X * Y", 2},
		{"a.fpl", "floper", "p <prod q @aver r with 0.5.\nq with 0.5.\nr (a) with 0.5.\nhalf(", "^r (a)", "r/1: 1 rule", 1},
		{"a.pl", "", "q(X), r(X) => true.\nq(_) => fail.\nr(1).\n", "^q(X)", "q/1: 2 rules", 2},
	} {
		c := openWith(t, program.Options{Dialect: test.dialect}, test.name, test.text)
		if got := ask[hoverResult](c, "hover", test.at).Contents.Value; !strings.HasPrefix(got, test.hover) {
			t.Errorf("at %s: got %q, want %q", test.at, got, test.hover)
		}
		c.expect(test.at, fmt.Sprint(len(ask[[]location](c, "references", test.at))), fmt.Sprint(test.references))
	}
}

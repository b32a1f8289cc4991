package parser

import (
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func format(text string, options Options) (string, error) {
	return Format(&ast.File{Name: "t", Text: text}, options)
}

func TestFormat(t *testing.T) {
	long := strings.Repeat("x", 45)
	for _, c := range [][2]string{
		{"", ""},
		{"\n\n% only a comment  ", "% only a comment\n"},
		{"p(X,Y)<-prod q(X)&godel\n  @aver (r,s)with 0.80 . q←[ ].", "p(X, Y) <prod q(X) &godel @aver(r, s) with 0.80.\nq <- [].\n"},
		{"a / 1~b/1=0.5.\n~ tnorm=prod.\n:-dynamic a/1,b/2.", "a/1 ~ b/1 = 0.5.\n~tnorm = prod.\n:- dynamic a/1, b/2.\n"},
		{`p:-X is - Y*2 ^ 3- -1,\+q([ "s",0'a | T ],- 1,'a').`, `p :- X is -Y * 2^3 - -1, \+ q(["s", 0'a|T], - 1, 'a').` + "\n"},
		{":-mode  /* m */ p(+,?),q(-) . % modes\n:-public p/2.", ":- mode /* m */ p(+, ?), q(-). % modes\n:- public p/2.\n"},
		{":-op(200,xfx,^^).\np<-0.5 ^^ 2.", ":- op(200, xfx, ^^).\np <- 0.5^^2.\n"},
		{"% head\n\n\n\na.   % one\n  /* two\n     lines */ b.\n\n\nc.\n\n\n", "% head\n\na. % one\n/* two\n     lines */\nb.\n\nc.\n"},
		{"p <- q % why\n , r(a /* b */,c),\n% note\ns. % end", "p <-\n    q, % why\n    r(a /* b */, c),\n    % note\n    s. % end\n"},
		{"p([a, % first\nb]).", "p([a, % first\n   b]).\n"},
		{"p :- (L,a->b;c->L,d;L).", "p :-\n    (L, a -> b ;\n     c -> L, d ;\n     L).\n"},
		{"p <prod @aver(q(L),r(L))&s with 0.5.", "p <prod\n    @aver(q(L),\n          r(L)) &\n    s\n    with 0.5.\n"},
		{"p([L,L,L]).", "p([L, L,\n   L]).\n"},
	} {
		text := strings.ReplaceAll(c[0], "L", long)
		want := strings.ReplaceAll(c[1], "L", long)
		if got, err := format(text, Options{}); err != nil || got != want {
			t.Errorf("%s\n got %s%v\nwant %s", text, got, err, want)
		}
		checkFormat(t, text, Options{})
	}
}

func TestFormatLeavesPrintedClauses(t *testing.T) {
	for _, text := range []string{
		`p(X) <- +(X \= a) & 0.4 & \+ q(-X, - 1, [a|_], n/1, X^2) & (a |luka b).`,
		"p(L) <prod q(L) & r with 0.5.",
		"p <prod @aver(q(L), (r(L) &luka s(L, L))) & (L, a -> b ; L, L) with 0.5.",
		"f(L, L) -> g([L, L, L, h(a), b], L).",
	} {
		result, err := parse(strings.ReplaceAll(text, "L", strings.Repeat("x", 45)), Options{})
		if err != nil {
			t.Fatal(err)
		}
		printed := ast.Printer{}.Clause(result.Clauses[0]) + "\n"
		if got, _ := format(printed, Options{}); got != printed {
			t.Errorf("got\n%swant\n%s", got, printed)
		}
	}
}

func TestFormatRefusesSyntaxErrors(t *testing.T) {
	_, err := format("p.\nq <- 0,5.\n", Options{})
	wantError(t, "a decimal comma", err, "2:7", "decimal comma")
}

func commentsOf(text string) (found []string) {
	s := newReader(&ast.File{Text: text}, Options{}, 0).scanner
	for s.rest() != "" {
		for _, c := range s.gap().comments {
			found = append(found, c.text)
		}
		_, _ = s.next()
	}
	return found
}

// checkFormat checks that a text which parses keeps its clauses and comments,
// and that a second run changes nothing.
func checkFormat(t *testing.T, text string, options Options) {
	t.Helper()
	before, err := parse(text, options)
	if err != nil {
		return
	}
	once, _ := format(text, options)
	after, err := parse(once, options)
	if err != nil || !slices.Equal(clauseTrees(before.Clauses), clauseTrees(after.Clauses)) || !slices.Equal(commentsOf(text), commentsOf(once)) {
		t.Errorf("%q changed to %q: %v", text, once, err)
	}
	if twice, _ := format(once, options); twice != once {
		t.Errorf("%q: first %q, then %q", text, once, twice)
	}
}

func TestFormatKeepsClausesAndComments(t *testing.T) {
	gaps := []string{" ", " ", " ", " ", " ", " ", "\n", "\n\n ", " % c\n", "\n% d\n", " /* e */ ", "\n/* f */", " /* g\n*/ "}
	for seed := range uint64(500) {
		g := newGenerator(seed)
		operators, _ := g.operators(t)
		printer := ast.Printer{Operators: operators}
		var text strings.Builder
		for piece := range strings.FieldsSeq(printer.Clause(g.clause(false)) + " " + printer.Clause(g.clause(false))) {
			text.WriteString(piece + gaps[g.IntN(len(gaps))])
		}
		checkFormat(t, text.String(), Options{Operators: operators})
	}
}

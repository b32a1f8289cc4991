package parser

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func parse(text string, options Options) (*Result, error) {
	return ParseFile(&ast.File{Name: "t", Text: text}, options)
}

// tree writes a term without operators, so that its structure shows.
func tree(t ast.Term) string {
	c, ok := t.(*ast.Compound)
	switch {
	case t == nil:
		return "-"
	case !ok:
		if v, isVar := t.(ast.Var); isVar {
			return fmt.Sprint("V", v.ID)
		}
		return ast.Format(t)
	}
	args := make([]string, len(c.Args))
	for i, arg := range c.Args {
		args[i] = tree(arg)
	}
	return c.Functor + "(" + strings.Join(args, " ") + ")"
}

func clauseTree(c ast.Clause) string {
	switch c := c.(type) {
	case *ast.Rule:
		return fmt.Sprintf("%s <%s %s with %s", tree(c.Head), c.Label, tree(c.Body), tree(c.Weight))
	case *ast.GrammarRule:
		return fmt.Sprintf("grammar %s %s with %s", tree(c.Head), tree(c.Body), tree(c.Weight))
	case *ast.Directive:
		return "directive " + tree(c.Goal)
	case *ast.Equation:
		return fmt.Sprintf("equation %s %s %s", c.Left, c.Right, tree(c.Degree))
	case *ast.Setting:
		return fmt.Sprintf("setting %s %s", c.Name, tree(c.Value))
	case *ast.Rewrite:
		return fmt.Sprintf("rewrite %s %s", tree(c.Left), tree(c.Right))
	}
	return "no clause"
}

func clauseTrees(clauses []ast.Clause) (trees []string) {
	for _, c := range clauses {
		trees = append(trees, clauseTree(c))
	}
	return trees
}

func TestTerms(t *testing.T) {
	for _, c := range [][2]string{
		{"f(X, _, Y, _, X).", "f(V0 V1 V2 V3 V0)"},
		{"?- p, q", ",(p q)"},
		{"q &prod q |prod q &luka q", "|prod(&prod(q q) &luka(q q))"},
		{"a &prod b &luka c, d", "&prod(a &luka(b ,(c d)))"},
		{"&prod(a, b, c) | |luka(a) | |(a, b)", "|(&prod(a b c) |(|luka(a) |(a b)))"},
		{"@aver (a &prod b, c | d)", "@aver(&prod(a b) |(c d))"},
		{"a &prod(b | c)", "&prod(a |(b c))"},
		{"a&b", "&(a b)"},
		{`a&\+b&@very(c)`, `&(a &(\+(b) @very(c)))`},
		{"[H|tail]", ".(V0 tail)"},
		{"[a & b|f(x)]", ".(&(a b) f(x))"},
		{"[-|f(x)]", ".(- f(x))"},
		{"X<prod", "<(V0 prod)"},
		{"a @< b, a@>=b", ",(@<(a b) @>=(a b))"},
		{"1 - 2 - 3 * 4 ^ 5 ^ 6", "-(-(1 2) *(3 ^(4 ^(5 6))))"},
		{"f(-1, - 1, -(1), 1-1, -a, - - a, -, +inf)", "f(-1 -(1) -(1) -(1 1) -(a) -(-(a)) - +(inf))"},
		{`X = \+a, \+ (a, b), \+(a, b)`, `,(=(V0 \+(a)) ,(\+(,(a b)) \+(a b)))`},
		{"- = on, \\+ on", `,(=(- on) \+(on))`},
		{"dynamic on/2, with/1", "dynamic(,(/(on 2) /(with 1)))"},
		{"(a -> b ; c)", ";(->(a b) c)"},
		{"p(X) on D & {q}", "&(on(p(V0) V1) {}(q))"},
		{"f(a :- b, [ ], {})", "f(:-(a b) [] {})"},
		{`"ab"`, ".(a .(b []))"},
		{`f(0'a, 0''', 0'\n, 0x1F, 0b11, 0o17, 16'ff, 1e3, 1.5E-3, -1.0Inf)`, "f(97 39 10 31 3 15 255 1000.0 0.0015 -1.0Inf)"},
		{"f(-9223372036854775808, 9223372036854775808)", "f(-9223372036854775808 9223372036854775808)"},
		{`f('it''s', 'a\x41\\101\\u00e9\n', málaga, Ñ, 東京)`, `f('it\'s' 'aAAé\n' málaga V0 東京)`},
		{"a /* one */ + % two\n b", "+(a b)"},
	} {
		term, _, err := ParseTerm(&ast.File{Text: c[0]}, Options{})
		if got := tree(term); err != nil || got != c[1] {
			t.Errorf("%s: got %s, %v; want %s", c[0], got, err, c[1])
		}
	}
}

func TestClauses(t *testing.T) {
	for _, c := range [][]string{
		{"p.", "p < - with -"},
		{"p(a).p(b). p(c).% end", "p(a) < - with -", "p(b) < - with -", "p(c) < - with -"},
		{"p(X) <prod q(Y) &godel r(X) with 0.8.", "p(V0) <prod &godel(q(V1) r(V0)) with 0.8"},
		{"p <-prod q with 0.8.", "p <prod q with 0.8"},
		{"p ←prod @very(q).", "p <prod @very(q) with -"},
		{"p<prod(q | r)with 1.", "p <prod |(q r) with 1"},
		{"p<-q. p<-q(a). p<-q with 1. p <-q &prod (r).", "p < q with -", "p < q(a) with -", "p < q with 1", "p < &prod(q r) with -"},
		{"p<-@aver(q).", "p < @aver(q) with -"},
		{"p <- with 0.7. p <prod with 0.7. p with 0.7.", "p < - with 0.7", "p <prod - with 0.7", "p < - with 0.7"},
		{"p(X) :- X<prod, a ~ b.", "p(V0) < ,(<(V0 prod) ~(a b)) with -"},
		{"p(X) <luka X<prod.", "p(V0) <luka <(V0 prod) with -"},
		{"with(on) <- on(with).", "with(on) < on(with) with -"},
		{"p :- X > 0,8 > X.", "p < ,(>(V0 0) >(8 V0)) with -"},
		{"a/1 ~ b/1 = 0.6. a~b=i(0,1). eq(f, g) = 0.8.", "equation a/1 b/1 0.6", "equation a/-1 b/-1 i(0 1)", "equation f/-1 g/-1 0.8"},
		{"~tnorm = prod. ~lcut=0.5.", "setting tnorm prod", "setting lcut 0.5"},
		{"f(N) -> [N|f(s(N))].", "rewrite f(V0) .(V0 f(s(V0)))"},
		{":- connective(@p(X) = X / 2).", "directive connective(=(@p(V0) /(V0 2)))"},
		{":- op(200, xfx, [^^]), op(9, xf, !). p <- 1^^2! .", "directive ,(op(200 xfx .(^^ [])) op(9 xf !))", "p < ^^(1 !(2)) with -"},
	} {
		result, err := parse(c[0], Options{})
		if got := clauseTrees(result.Clauses); err != nil || !slices.Equal(got, c[1:]) {
			t.Errorf("%s: got %q, %v; want %q", c[0], got, err, c[1:])
		}
	}
}

func TestProlog(t *testing.T) {
	for _, c := range [][]string{
		{"p :- (a |b(x)).", "p < ;(a b(x)) with -"},
		{":- module(m, [p/1, op(9, fy, no)]). no no a.", "directive module(m .(/(p 1) .(op(9 fy no) [])))", "no(no(a)) < - with -"},
		{"a<b(c).", "<(a b(c)) < - with -"},
		{"with :- on, \\+ with.", `with < ,(on \+(with)) with -`},
		{":- op(900, xfx, <-), op(800, xfy, &). a <- b&c(x).", "directive ,(op(900 xfx <-) op(800 xfy &))", "<-(a &(b c(x))) < - with -"},
	} {
		result, err := parse(c[0], Options{Prolog: true})
		if got := clauseTrees(result.Clauses); err != nil || !slices.Equal(got, c[1:]) {
			t.Errorf("%s: got %q, %v; want %q", c[0], got, err, c[1:])
		}
	}
}

func TestPlaces(t *testing.T) {
	result, err := parse("q.\np(X) <prod\n  q([a, X]) &luka 0.5 with 0.9.\nr(a) <- 1.5.\n", Options{})
	if err != nil {
		t.Fatal(err)
	}
	rule := result.Clauses[1].Where()
	for want, place := range map[string]ast.Place{
		"t:2:1": rule, "t:2:3": rule.Arg(0).Arg(0), "t:3:13": rule.Arg(1), "t:3:19": rule.Arg(1).Arg(1),
		"t:3:9": rule.Arg(1).Arg(0).Arg(0).Arg(1).Arg(0), "t:3:28": rule.Arg(2), "t:4:9": result.Clauses[2].Where().Arg(1),
	} {
		if got := place.Pos.String(); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

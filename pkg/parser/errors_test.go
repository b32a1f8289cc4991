package parser

import (
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// wantError checks that err is one diagnostic, at the place and with the words given.
func wantError(t *testing.T, text string, err error, place, words string) {
	t.Helper()
	if err == nil || !strings.HasPrefix(err.Error(), "t:"+place+": ") || !strings.Contains(err.Error(), words) || strings.Contains(err.Error(), "\n") {
		t.Errorf("%s: got %v; want one error at %s with %q", abridge(text), err, place, words)
	}
}

func TestSyntaxErrors(t *testing.T) {
	for _, c := range [][3]string{
		{"p <- 0,8.", "1:7", "0,8 has a decimal comma; write 0.8"},
		{"p <prod q with 0,8.", "1:17", "decimal comma"},
		{"a ~ b = 0,5.", "1:10", "decimal comma"},
		{"p <- 0,8 &prod q.", "1:7", "decimal comma"},
		{"p <- 80%.\nq.", "1:8", "write a percentage as a fraction"},
		{"p <- .8.", "1:6", "a digit on each side"},
		{"p(‘a b’).", "1:3", "curly quote"},
		{"p('a b’).", "1:7", "curly quote"},
		{"p(“a”).", "1:3", "curly quote"},
		{"p(X) <- X is 1 − 2.", "1:16", "typographic dash"},
		{"p <- a ∧ b.", "1:8", "write &"},
		{"p(a) <- 0.5", "1:12", "final dot is missing"},
		{"p(a) <- 0.5 % why\n", "1:12", "final dot is missing"},
		{"p(a) <- 0.5\nq(b) <- 0.4.", "1:12", "final dot is missing"},
		{"p(a)\nq(b) <- 0.4.", "1:5", "final dot is missing"},
		{"p(a) <- q,\nr(b) <- 0.4.", "2:6", "is a dot missing"},
		{"a ~ b = 0.5\nb ~ c = 0.4.", "1:12", "final dot is missing"},
		{"p(a).\nq(b <- 0.5.", "2:2", "( is never closed"},
		{"p([a, b).", "1:8", "want ] to close the [ at 1:3"},
		{"p(a)).", "1:5", "closes nothing"},
		{"p(a,).", "1:5", "want a term after a comma"},
		{"p().", "1:2", "brackets are empty"},
		{"p <- .", "1:6", "want a term after <-"},
		{"p <- q &.", "1:8", "put a space before the dot"},
		{"p <- q &prod.", "1:13", "want a term after &prod"},
		{"p (a).", "1:2", "remove the space"},
		{"Likes(a).", "1:1", "Likes is a variable"},
		{"p(a b).", "1:5", "got b, want an operator, a comma or )"},
		{"p([a|b,c]).", "1:7", "after the tail"},
		{"p(X) <- X <= 1.", "1:11", "write =<"},
		{"p(X) <- X=-1.", "1:10", "space between two operators"},
		{"p <- a @aver b.", "1:8", "before its arguments"},
		{"p <- @very q.", "1:6", "in brackets"},
		{"p(3rd).", "1:4", "starts with a digit"},
		{"p(file.txt).", "1:7", "a name that holds a dot"},
		{"p <- a = b = c.", "1:12", "priorities clash"},
		{"p('abc).\nq.", "1:3", "quote is not closed"},
		{`p('C:\data').`, "1:6", "unknown escape"},
		{`p('\x110000\').`, "1:4", "names no character"},
		{"p. /* q.", "1:4", "comment is never closed"},
		{"p(1e999).", "1:3", "too large"},
		{"p <- #1.", "1:6", "symbolic constant"},
		{"p <- #W.", "1:6", "symbolic constant"},
		{"p <- # w.", "1:6", "symbolic constant"},
		{"p <- q #& c r.", "1:8", "symbolic constant"},
		{"s --> with 0.5.", "1:6", "a body is missing"},
		{"a ~ b.", "1:6", "= and a value are missing"},
		{"a ~ b", "1:6", "= and a value are missing"},
		{"f(X) ~ g = 0.5.", "1:1", "got f(X), want a name or name/arity"},
		{"eq(f) = 0.5.", "1:1", "eq takes the two symbols"},
		{":- op(1201, xfx, a).", "1:4", "priority 1201"},
		{":- op(200, xxf, a).", "1:4", "type xxf"},
		{":- op(200, xfx, ',').", "1:4", "cannot be declared"},
		{":- op(X, xfx, a).", "1:4", "op/3 takes"},
	} {
		_, err := parse(c[0], Options{})
		wantError(t, c[0], err, c[1], c[2])
	}
}

func TestFuzzySyntaxInProlog(t *testing.T) {
	for _, c := range [][2]string{{"p <- 0.5.", "1:3"}, {"p with 0.5.", "1:3"}, {"p :- q &prod r.", "1:14"}, {"a ~ b = 0.5.", "1:7"}} {
		_, err := parse(c[0], Options{Prolog: true})
		wantError(t, c[0], err, c[1], "read as plain Prolog")
	}
}

func TestTermErrors(t *testing.T) {
	for _, c := range [][3]string{
		{"", "1:1", "want a term"},
		{"p(X) &", "1:7", "a term is missing after &"},
		{"p(X", "1:2", "never closed"},
		{"p. q", "1:4", "only one term"},
		{"0,5", "1:2", "decimal comma"},
	} {
		_, _, err := ParseTerm(&ast.File{Name: "t", Text: c[0]}, Options{})
		wantError(t, c[0], err, c[1], c[2])
	}
}

func TestRecovery(t *testing.T) {
	result, err := parse("a.\nb(.\nc.\nd('e).\nf.\n", Options{})
	if got, want := clauseTrees(result.Clauses), []string{"a < - with -", "c < - with -", "f < - with -"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if lines := strings.Split(err.Error(), "\n"); len(lines) != 2 || !strings.HasPrefix(lines[0], "t:2:") || !strings.HasPrefix(lines[1], "t:4:") {
		t.Errorf("got %v, want errors on lines 2 and 4", err)
	}
	_, err = parse(strings.Repeat("a b.\n", 100_000), Options{})
	if lines := strings.Split(err.Error(), "\n"); len(lines) != maxErrors+1 || !strings.Contains(lines[maxErrors], "too many errors") {
		t.Errorf("got %d lines, want %d errors and a note", len(lines), maxErrors)
	}
}

func TestLimits(t *testing.T) {
	for _, c := range [][3]string{
		{"p(" + strings.Repeat("[", maxBrackets) + ".", "1:1000002", "nesting limit of 1000000"},
		{"p(" + strings.Repeat("@very(", maxDepth+1) + "X" + strings.Repeat(")", maxDepth+2) + ".", "1:1", "nesting limit of 100000 levels"},
		{"p(" + strings.Repeat("9", maxDigits+1) + ").", "1:3", "integer size limit"},
		{":- op(9, xfx, [" + strings.Repeat("a,", maxDeclarations) + "a]).", "1:4", "operator declarations"},
	} {
		_, err := parse(c[0], Options{})
		wantError(t, c[0], err, c[1], c[2])
	}
}

func TestLargeClauses(t *testing.T) {
	list := "p(X, [" + strings.Repeat("a, ", 499_999) + "a])"
	body := "p <- " + strings.Repeat("q & ", 49_999) + "q"
	nested := "p(" + strings.Repeat("s(", maxDepth+1) + "X" + strings.Repeat(")", maxDepth+2)
	for _, text := range []string{list, body, nested} {
		result, err := parse(text+".", Options{})
		if err != nil {
			t.Fatalf("%s: %v", abridge(text), err)
		}
		if got := strings.Join(strings.Fields(ast.Printer{}.Clause(result.Clauses[0])), " "); got != text+"." {
			t.Errorf("%s: printed as %s", abridge(text), abridge(got))
		}
	}
}

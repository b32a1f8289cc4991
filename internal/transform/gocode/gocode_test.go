package gocode

import (
	"io/fs"
	"regexp"
	"strings"
	"testing"

	"go/format"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// The tests of package compile build generated code and run it. These look at its shape.

// generated returns the native code for p(In, Out), where In is a list of integers.
func generated(t *testing.T, text string) string {
	loaded, err := program.Parse("test.fpl", text)
	if err != nil {
		t.Fatal(err)
	}
	in, out := ast.Var{ID: 0, Name: "In"}, ast.Var{ID: 1, Name: "Out"}
	list := modes.Type{Kind: modes.Int, Nesting: 1}
	input := Field{in, list, modes.Input("In", list)}
	fn := Function{"P", ast.New("p", in, out), []Field{input}, []Field{{Var: out, Type: list}}}
	entry := modes.Entry{Goal: fn.Goal, Inputs: map[int]*modes.Expr{0: input.Value}, Results: []ast.Var{out}}
	p := bridge.Open(loaded)
	moded, err := modes.Analyze(t.Context(), p, []modes.Entry{entry}, nil)
	if err != nil {
		t.Fatal(err)
	}
	source, err := Native(Request{Program: p, Package: "p", Functions: []Function{fn}}, moded)
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

func TestShapes(t *testing.T) {
	const copying = "copy([], []). copy([X|Xs], [X|Ys]) <- copy(Xs, Ys). again([], []). again([X|Xs], [X|Ys]) <- again(Xs, Ys). "
	for _, c := range []struct{ text, has, lacks string }{
		{"p([], []). p([X|Xs], [X|Ys]) <- 0.9 &prod p(Xs, Ys).", "for {", "run.enter()"},
		{"p([], []). p([_|Xs], Ys) <- q(Xs, Ys). q([X|Xs], [X|Ys]) <- p(Xs, Ys).", "goto q", "run.enter()"},
		{"p([], []). p([X|Xs], Zs) <- p(Xs, Ys), Y is X + 1, Zs = [Y|Ys].", "run.enter()", "for {"},
		{"p([X], [Y]) <- q(X, Y). q(1, 2). q(2, 3). q(3, 5).", "switch ", "run *search"},
		{copying + "p(Xs, Zs) <- copy(Xs, Ys), again(Ys, Zs).", "Front.reuse(", "yield func(*list"},
		{copying + "p(Xs, Ys) <- copy(Xs, Ys), again(Ys, Zs), Zs = [_].", "Front.add(", "Front.reuse("},
		{copying + "p(Xs, Zs) <- copy(Xs, Ys), (true ; true), again(Ys, Zs).", "Front.add(", "Front.reuse("},
		{"p([Type, Func], [Func, Type]).", "type2", "Term"},
	} {
		if source := generated(t, c.text); !strings.Contains(source, c.has) || strings.Contains(source, c.lacks) {
			rules, _, _ := strings.Cut(source, "// What follows")
			t.Errorf("%s: want %q and no %q in\n%s", c.text, c.has, c.lacks, rules)
		}
	}
}

func TestIdentifiers(t *testing.T) {
	for name, want := range map[string][2]string{
		"good_hotel": {"GoodHotel", "goodHotel"},
		"XS":         {"XS", "xs"},
		"é t":        {"ÉT", "éT"},
		"*/":         {"Goal", "v"},
		"2nd":        {"Goal2nd", "v2nd"},
		"得分":         {"Goal得分", "得分"},
	} {
		if got := [2]string{Exported("Goal", CamelCase(name)), unexported(name, "v")}; got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

// TestSupportParses stands in for the Go tools, which pass over a folder that starts with "_".
func TestSupportParses(t *testing.T) {
	paths, _ := fs.Glob(supportFiles, "_support/*.go")
	for _, path := range paths {
		text, _ := supportFiles.ReadFile(path)
		if formatted, err := format.Source(text); err != nil || string(formatted) != string(text) {
			t.Errorf("%s is not formatted: %v", path, err)
		}
	}
}

func TestEveryStandardOperatorIsListed(t *testing.T) {
	const symbols = `+-*/\^<>=~:.?@#&$`
	var standard *ast.Operators
	var try func(name string)
	try = func(name string) {
		_, isPrefix := standard.Prefix(name)
		_, isInfix := standard.Infix(name)
		if (isPrefix || isInfix) && !regexp.MustCompile(`(^|\s)`+regexp.QuoteMeta(name)+`($|\s)`).MatchString(standardOperators) {
			t.Errorf("generated code does not know the operator %s", name)
		}
		for i := 0; i < len(symbols) && len(name) < 4; i++ {
			try(name + symbols[i:i+1])
		}
	}
	try("")
}

package parser_test

import (
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

func TestSymbolicConstantsPrintAsTheyRead(t *testing.T) {
	for _, c := range []struct{ written, printed string }{
		{"p<-#w.", "p <- #w."},
		{"p with#w.", "p with #w."},
		{"p <-q #&c r.", "p <- q #&c r."},
		{"p <- a#&c b #/d c&#w.", "p <- (a #&c b) #|d (c & #w)."},
		{"p <- #@m (a, #?k(b, #w)), #&c(a, b, c).", "p <- #@m(a, #?k(b, #w)), #&c(a, b, c)."},
		{"p <- q([#w|T], [#/d(a, b, c)]), -#w < T.", "p <- q([#w|T], ['#|d'(a, b, c)]), -(#w) < T."},
		{"p #<i q with #w.", "p #<i q with #w."},
		{"a~b=#s.", "a ~ b = #s."},
		{"~tnorm=#t.", "~tnorm = #t."},
		{"p('#w', #(w), [#|w]).", "p('#w', #(w), [#|w])."},
	} {
		file := &ast.File{Name: "p.fpl", Text: c.written}
		formatted, err := parser.Format(file, parser.Options{})
		if err != nil {
			t.Errorf("%s: %v", c.written, err)
			continue
		}
		for _, text := range []string{c.written, c.printed, formatted} {
			parsed, err := parser.ParseFile(&ast.File{Name: "p.fpl", Text: text}, parser.Options{})
			if err != nil {
				t.Errorf("%s: %v", text, err)
			} else if got := (ast.Printer{}).Clause(parsed.Clauses[0]); got != c.printed {
				t.Errorf("%s: got %s, want %s", text, got, c.printed)
			}
		}
	}
}

func TestADeclaredOperatorIsNoSymbolicConstant(t *testing.T) {
	const text = ":- op(200, fy, #). :- op(700, xfx, #<). p(#a, X#<y)."
	parsed, err := parser.ParseFile(&ast.File{Name: "p.fpl", Text: text}, parser.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := ast.Format(parsed.Clauses[2].(*ast.Rule).Head), "p(#(a), #<(X, y))"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

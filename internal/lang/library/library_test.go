package library

import (
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// What the predicates do is tested beside the built-ins, in Prolog.

func TestParagraphsAreWellFormed(t *testing.T) {
	l := NewLibrary()
	for name, paragraph := range l.paragraphs {
		if _, err := parser.ParseFile(&ast.File{Name: name, Text: paragraph}, parser.Options{Prolog: true}); err != nil {
			t.Fatal(err)
		}
		for _, rule := range l.named(name) {
			if head, _ := ast.SymbolOf(rule.Head); head.Name != name {
				t.Errorf("the paragraph of %s has a rule for %v", name, head)
			}
			for _, called := range Called(rule.Body) {
				// A program may define a built-in that is not ISO's. Only Bousi~Prolog's need these.
				ofBousi := slices.Contains([]string{"~/2", "$relation/1", "$irreflexive/1"}, called.String())
				if info, _ := builtin.Describe(called); !info.ISO && !info.Library && len(l.rules(called)) == 0 && !ofBousi {
					t.Errorf("%s calls %v, which is not defined", name, called)
				}
			}
		}
	}
}

func TestLinkKeepsClearOfTheProgram(t *testing.T) {
	wanted := []ast.Symbol{{Name: "union", Arity: 3}, {Name: "append", Arity: 3}, {Name: "merge_", Arity: 4}, {Name: "last", Arity: 2}}
	var heads []string
	for _, rule := range NewLibrary().Link(wanted, func(s ast.Symbol) bool { return s.Name == "append" }) {
		head, _ := ast.SymbolOf(rule.Head)
		heads = append(heads, head.Name)
	}
	if got, want := strings.Join(slices.Compact(heads), " "), "union last $union $subtract $append $memberchk"; got != want {
		t.Errorf("linked %s, want %s", got, want)
	}
}

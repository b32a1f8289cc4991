// Package program loads fuzzy logic programs: rules, with the lattice, the
// similarity relation and the flags that give them their meaning.
//
// A loaded program is immutable. Package eval runs it; packages unfold, pe and
// threshold transform it into another one.
package program

import (
	"slices"

	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Program is a checked program. It is safe for concurrent use.
type Program checked.Handle

func seal(p *checked.Program) *Program       { return (*Program)(checked.NewHandle(p)) }
func (p *Program) checked() *checked.Program { return (*checked.Handle)(p).Program() }

// String returns the program in source syntax. What came through [Options] is
// left out, and is to be given again when the text is loaded.
func (p *Program) String() string { return p.checked().String() }

// Warnings returns what is legal but suspect in the source, such as a call of a
// predicate that has no rules.
func (p *Program) Warnings() []*ast.Diagnostic { return slices.Clone(p.checked().Warnings) }

// Format returns a degree or a binding as answers print it.
func (p *Program) Format(t ast.Term) string { return p.checked().AnswerPrinter().Term(t) }

// A Fact is an atom and its degree. A nil Degree is top.
type Fact struct{ Atom, Degree ast.Term }

// WithFacts returns p with more facts, each for a predicate declared dynamic.
func (p *Program) WithFacts(facts ...Fact) (*Program, error) {
	loaded := p.checked()
	rules := slices.Clone(loaded.Rules)
	var atoms []ast.Term
	for _, fact := range facts {
		atoms = append(atoms, fact.Atom)
		symbol, _ := ast.SymbolOf(fact.Atom)
		if pred := loaded.Predicate(symbol); pred == nil || !pred.Dynamic {
			return nil, &ast.Diagnostic{Message: "cannot add a fact for " + symbol.String() + ": declare it with :- dynamic(" + symbol.String() + ")."}
		}
		degree := loaded.Lattice.Top
		if fact.Degree != nil {
			var err error
			degree, err = loaded.Degree(fact.Degree, ast.Place{})
			if err != nil {
				return nil, err
			}
		}
		rules = append(rules, loaded.NewRule(fact.Atom, checked.Const(degree)))
	}
	return seal(loaded.WithRules(rules).WithLinguisticTerms(atoms...)), nil
}

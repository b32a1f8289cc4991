package program

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// WithLibrary returns p as it is to run the formulas: with hidden rules for the library
// predicates that they call and p lacks, and with the linguistic terms that they mention.
// That is p itself if there are none.
func (p *Program) WithLibrary(formulas ...Formula) *Program {
	if p.HasLinguisticTerms() {
		var terms []ast.Term
		for _, f := range formulas {
			terms = append(terms, p.Term(f))
		}
		p = p.WithLinguisticTerms(terms...)
	}
	undefined, late := p.undefinedCalls(formulas)
	late = late || p.callsLate
	if len(undefined) == 0 && !late {
		return p
	}
	library := p.library()
	warnings := slices.Clip(p.Warnings)
	var wanted []ast.Symbol
	for _, g := range undefined {
		symbol, _ := ast.SymbolOf(g.Term)
		wanted = append(wanted, symbol)
		if p.LikeProlog() && library.Prints(symbol) {
			warnings = append(warnings, Fault(g.Place, symbol.String()+" succeeds and prints nothing: a program's only output is its answers"))
		}
	}
	defined := func(symbol ast.Symbol) bool { return len(p.Matching(symbol)) > 0 }
	linked := p.hiddenRules(library.Link(wanted, defined))
	late = late || slices.ContainsFunc(linked, p.callsUnknownGoal)
	if late {
		linked = p.hiddenRules(library.Link(append(wanted, p.mentioned(library, formulas)...), defined))
	}
	if len(linked) == 0 {
		return p
	}
	extended := p.WithRules(slices.Concat(p.Rules, linked))
	extended.Warnings = warnings
	extended.callsLate = late
	extended.mentionsLinked = late
	return extended
}

// library returns the library as p gets it.
func (p *Program) library() *library.Library {
	l := library.NewLibrary()
	if p.LikeProlog() {
		return l
	}
	l.Fuzzy = &library.Fuzzy{Weak: p.Similarity != nil && p.predicates[ast.Symbol{Name: "~", Arity: 2}] == nil}
	if p.Flags.FailureSteps && p.predicates[ast.Symbol{Name: "+", Arity: 1}] == nil {
		l.Fuzzy.Bottom = p.Lattice.Source(p.Lattice.Bottom)
	}
	return l
}

// LateLibraryNames is for a formula that will get terms from outside. It returns a
// test, safe for concurrent use, of the names in such a term that could lead to a
// call of a library predicate. That is nil if no term can be called.
func (p *Program) LateLibraryNames(f Formula) func(name string) bool {
	if !p.callsLate && !p.callsUnknownGoal(&Rule{Body: f}) {
		return nil
	}
	return p.library().Has
}

// WithWholeLibrary returns p with hidden rules for all library predicates that it lacks.
func (p *Program) WithWholeLibrary() *Program {
	lib := p.library()
	defined := func(symbol ast.Symbol) bool { return len(p.Matching(symbol)) > 0 }
	extended := p.WithRules(slices.Concat(p.Rules, p.hiddenRules(lib.Link(lib.AllSymbols(), defined))))
	extended.callsLate = true
	return extended
}

// undefinedCalls returns the first call of each predicate that has no rules, is
// not dynamic and is similar to no predicate, and whether any goal is late.
func (p *Program) undefinedCalls(formulas []Formula) (calls []*Goal, late bool) {
	seen := map[ast.Symbol]bool{}
	for _, f := range formulas {
		for g := range p.Calls(f) {
			symbol, _ := ast.SymbolOf(g.Term)
			late = late || g.Late
			if g.Late || seen[symbol] {
				continue
			}
			seen[symbol] = true
			if _, isBuiltin := p.Builtin(symbol); !isBuiltin && len(p.Matching(symbol)) == 0 {
				calls = append(calls, g)
			}
		}
	}
	return calls, late
}

func (p *Program) callsUnknownGoal(rule *Rule) bool {
	return !p.eachCall(rule.Body, func(g *Goal) bool { return !g.Late })
}

// mentioned returns the library predicates that could be made of a term in the
// formulas or the rules, since a program may pass a goal around before it calls it.
func (p *Program) mentioned(library *library.Library, formulas []Formula) (symbols []ast.Symbol) {
	seen := map[string]bool{}
	scan := func(t ast.Term) {
		for sub := range ast.Subterms(t) {
			if symbol, ok := ast.SymbolOf(sub); ok && library.Has(symbol.Name) && !seen[symbol.Name] {
				seen[symbol.Name] = true
				symbols = append(symbols, library.Symbols(symbol.Name)...)
			}
		}
	}
	scanFormula := func(f Formula) {
		for g := range Goals(f) {
			scan(g.Term)
		}
	}
	for _, f := range formulas {
		scanFormula(f)
	}
	if p.mentionsLinked {
		return symbols
	}
	for _, rule := range p.Rules {
		if !rule.Hidden {
			for _, arg := range ast.Args(rule.Head) {
				scan(arg)
			}
			scanFormula(rule.Body)
		}
	}
	return symbols
}

func (p *Program) hiddenRules(sources []*ast.Rule) []*Rule {
	rules := make([]*Rule, len(sources))
	for i, source := range sources {
		body, _ := p.body(source) // the library has only goals, & and &godel
		rules[i] = &Rule{Head: source.Head, Body: body, Vars: subst.Width(source.Head, source.Body), Source: source, Hidden: true, Library: true}
	}
	return rules
}

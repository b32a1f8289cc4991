package program

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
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
	undefined, late, reports := p.surveyCalls(formulas)
	if reports && !p.reportsAbandoned {
		p = p.relinkedToReport()
	}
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
		if p.reportsAbandoned {
			// A rule that can only give bottom is abandoned before its guard runs, and
			// that would be an answer. A goal that fails gives bottom after the guard.
			l.Fuzzy.Bottom = ast.New(`\+`, ast.Atom("true"))
		}
	}
	return l
}

// relinkedToReport returns p with its public library rules made anew, for calls that
// may run inside truth_degree or catch.
func (p *Program) relinkedToReport() *Program {
	changed := *p
	changed.reportsAbandoned = true
	var public []ast.Symbol
	for _, pred := range p.Predicates {
		if pred.InLibrary() && !strings.HasPrefix(pred.Symbol.Name, builtin.Private) {
			public = append(public, pred.Symbol)
		}
	}
	if public == nil {
		return &changed
	}
	kept := slices.DeleteFunc(slices.Clone(p.Rules), func(rule *Rule) bool {
		symbol, _ := ast.SymbolOf(rule.Head)
		return rule.Library && slices.Contains(public, symbol)
	})
	isKept := func(symbol ast.Symbol) bool { return !slices.Contains(public, symbol) }
	relinked := changed.WithRules(append(kept, p.hiddenRules(changed.library().Link(public, isKept))...))
	relinked.Warnings = p.Warnings
	relinked.mentionsLinked = p.mentionsLinked
	return relinked
}

// takesAbandoned reports whether g has an answer for each derivation that is abandoned
// inside it, in a program whose library calls may take a failure step.
func (p *Program) takesAbandoned(g *Goal) bool {
	if p.LikeProlog() || !p.Flags.FailureSteps {
		return false
	}
	if control := p.Control(g); control != builtin.TruthDegree && control != builtin.Catch {
		return false
	}
	_, dropsThem := ast.Match(ast.Args(g.Term)[0], "+", 1)
	return !dropsThem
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

// surveyCalls returns the first call of each predicate that has no rules, is not
// dynamic and is similar to no predicate, whether any goal is late, and whether any
// reports abandoned derivations.
func (p *Program) surveyCalls(formulas []Formula) (undefined []*Goal, late, reports bool) {
	seen := map[ast.Symbol]bool{}
	for _, f := range formulas {
		for g := range p.Calls(f) {
			symbol, _ := ast.SymbolOf(g.Term)
			late = late || g.Late
			reports = reports || p.takesAbandoned(g)
			if g.Late || seen[symbol] {
				continue
			}
			seen[symbol] = true
			if _, isBuiltin := p.Builtin(symbol); !isBuiltin && len(p.Matching(symbol)) == 0 {
				undefined = append(undefined, g)
			}
		}
	}
	return undefined, late, reports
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

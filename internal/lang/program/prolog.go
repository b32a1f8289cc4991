package program

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/lang/translate"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// SWI-Prolog loads what it can of a file, and reports the rest. So does this file.

// leaveOut reports a clause or a directive that Prolog would not accept: with a warning
// in a Prolog file, and as an error in any other.
func (c *checker) leaveOut(place ast.Place, reason string) {
	if c.Dialect.Has(dialect.PrologSyntax) {
		c.warn(place, reason+"; as in Prolog, this is left out")
	} else {
		c.fail(place, reason)
	}
}

// keepWhatPrologKeeps drops the clauses of a Prolog file that define nothing, and
// adds the rules by which its own modules and bars are called.
func (c *checker) keepWhatPrologKeeps() {
	if !c.Dialect.Has(dialect.PrologSyntax) {
		return
	}
	if len(c.Rewrites) < len(c.rules) && c.misplacedTest() == nil {
		for _, rewrite := range c.Rewrites {
			c.leaveOut(rewrite.Place, "->/2 is built in and cannot be defined")
		}
		c.Rewrites = nil
	}
	var previous ast.Symbol
	var fault string
	c.rules = slices.DeleteFunc(c.rules, func(rule Rule) bool {
		if symbol, callable := ast.SymbolOf(rule.Head); symbol != previous || !callable {
			previous = symbol
			fault = c.whyNoPrologHead(rule.Head)
			if fault != "" {
				c.leaveOut(rule.Source.Arg(0), fault)
			}
		}
		return fault != ""
	})
	c.leaveOutBadGrammarRules()
	c.callOtherModules()
	c.callBars()
}

func (c *checker) leaveOutBadGrammarRules() {
	if c.grammarRules == nil {
		return
	}
	t := c.translator()
	c.rules = slices.DeleteFunc(c.rules, func(rule Rule) bool {
		grammar := c.grammarRules[rule.Source]
		if grammar == nil {
			return false
		}
		_, err := t.Grammar(grammar)
		fault, isBad := errors.AsType[*ast.Diagnostic](err)
		if isBad {
			c.leaveOut(ast.Place{Pos: fault.Pos}, fault.Message)
		}
		return isBad
	})
}

func (c *checker) whyNoPrologHead(head ast.Term) string {
	symbol, callable := ast.SymbolOf(head)
	if !callable {
		return c.Show(head) + " cannot be the head of a rule"
	}
	if info, _ := builtin.Describe(symbol); info.ISO || symbol == (ast.Symbol{Name: ",", Arity: 2}) {
		return fmt.Sprintf("%v is built in and cannot be defined", symbol)
	}
	return ""
}

// callOtherModules handles heads such as prolog:message(M), which define ':'/2. A
// call of Module:Goal for any other module is still one of Goal.
func (c *checker) callOtherModules() {
	var modules []ast.Term
	for _, rule := range c.rules {
		if parts, ok := ast.Match(rule.Head, ":", 2); ok && !slices.Contains(modules, parts[0]) {
			modules = append(modules, parts[0])
		}
	}
	if modules == nil || slices.ContainsFunc(modules, func(t ast.Term) bool { _, isName := t.(ast.Atom); return !isName }) {
		return
	}
	module, goal := ast.Var{ID: 0, Name: "Module"}, ast.Var{ID: 1, Name: "Goal"}
	body := ast.New("call", goal)
	for _, own := range modules {
		body = ast.New(",", ast.New(`\=`, module, own), body)
	}
	c.addHidden(ast.Pos{}, ast.New(":", module, goal), body)
}

// callBars makes "A | B" a choice where it is data that the program may call.
func (c *checker) callBars() {
	bar := ast.Symbol{Name: "|", Arity: 2}
	t := c.translator()
	isData := slices.ContainsFunc(c.rules, func(rule Rule) bool {
		return hasSymbol(rule.Head, bar) || hasSymbol(rule.Source.Body, bar) && hasSymbol(t.Expand(rule.Source).Body, bar)
	})
	if isData && !c.definesInProlog(ast.New(bar.Name, ast.Nil, ast.Nil)) {
		either, or := ast.Var{ID: 0, Name: "Either"}, ast.Var{ID: 1, Name: "Or"}
		c.addHidden(ast.Pos{}, ast.New(bar.Name, either, or), ast.New("call", ast.New(";", either, or)))
	}
}

func hasSymbol(t ast.Term, symbol ast.Symbol) bool {
	for sub := range ast.Subterms(t) {
		if c, ok := sub.(*ast.Compound); ok && c.Functor == symbol.Name && len(c.Args) == symbol.Arity {
			return true
		}
	}
	return false
}

// definesInProlog reports whether a goal of a Prolog file calls a predicate of its own.
func (c *checker) definesInProlog(goal ast.Term) bool {
	symbol, _ := ast.SymbolOf(goal)
	return c.Dialect.Has(dialect.PrologSyntax) && slices.ContainsFunc(c.rules, func(rule Rule) bool {
		_, defines := ast.Match(rule.Head, symbol.Name, symbol.Arity)
		return defines
	})
}

// ReadsString reports whether f, or a goal written inside it, gives a string its value.
func (p *Program) ReadsString(f Formula) bool {
	return p.Dialect.Has(dialect.PrologSyntax) && !eachGoal(f, func(g *Goal) bool { return !translate.BindsString(g.Term) })
}

// WithStringsInFacts returns p as it is to be run, and never transformed: the facts of
// a predicate that is large enough for an index have their strings' values in their heads.
func (p *Program) WithStringsInFacts() *Program {
	var rules []*Rule
	for _, pred := range p.Predicates {
		if !pred.Strings || len(pred.Rules) <= fewRules {
			continue
		}
		if rules == nil {
			rules = slices.Clone(p.Rules)
		}
		for _, rule := range pred.Rules {
			if rule.Source.Body == nil && rule.Source.Weight == nil {
				fact := *rule
				fact.Head = translate.AsCharacters(rule.Source.Head)
				fact.Body = Const(p.Lattice.Top)
				fact.Vars = subst.Width(fact.Head)
				rules[rule.Number-1] = &fact
			}
		}
	}
	if rules == nil {
		return p
	}
	changed := p.WithRules(rules)
	changed.Warnings = p.Warnings
	changed.mentionsLinked = p.mentionsLinked
	return changed
}

func (p *Program) markStrings() {
	if !p.Dialect.Has(dialect.PrologSyntax) {
		return
	}
	for _, pred := range p.Predicates {
		pred.Strings = slices.ContainsFunc(pred.Rules, func(rule *Rule) bool { return p.ReadsString(rule.Body) })
	}
}

package program

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/lang/translate"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Dialect is the tool that a program was written for.
type Dialect = dialect.Dialect

// Prolog is the dialect whose residuals must also be right in SWI-Prolog.
const Prolog = dialect.Prolog

// LikeProlog reports whether p has the control of Prolog: see [dialect.PrologControl].
func (p *Program) LikeProlog() bool { return p.Dialect.Has(dialect.PrologControl) }

func (p *Program) translator() *translate.Translator {
	t := &translate.Translator{Program: &surroundings{Program: p}, Dialect: p.Dialect, Weak: p.Similarity != nil, Module: p.module, GoalAnd: p.goalAnd}
	if p.nestsByMin && p.Similarity != nil {
		t.Rigid = p.Similarity.Rigid
	}
	return t
}

// surroundings answers the questions of a translation.
type surroundings struct {
	*Program
	library *library.Library
}

func (s *surroundings) Defines(symbol ast.Symbol) bool {
	return s.predicates[symbol] != nil && !s.predicates[symbol].InLibrary()
}

func (s *surroundings) IsBuiltin(symbol ast.Symbol) bool {
	_, is := s.Builtin(symbol)
	return is
}

func (s *surroundings) IsDegree(t ast.Term) bool {
	symbol, callable := ast.SymbolOf(t)
	if callable && s.HasDegreeShape(symbol) && !ast.Ground(t) {
		return (&reader{Program: s.Program, store: &subst.Store{}}).isDegree(t, symbol)
	}
	_, isDegree := s.Lattice.Read(t)
	return isDegree
}

func (s *surroundings) IsBottom(t ast.Term) bool {
	d, isDegree := s.Lattice.Read(t)
	return isDegree && s.Lattice.IsBottom(d)
}

func (s *surroundings) ReadsArguments(symbol ast.Symbol) bool {
	if _, isBuiltin := s.Builtin(symbol); isBuiltin {
		return true
	}
	if matching := s.Matching(symbol); len(matching) > 0 && !matching[0].InLibrary() {
		return true
	}
	if s.library == nil {
		s.library = library.NewLibrary()
	}
	return slices.Contains(s.library.Symbols(symbol.Name), symbol) && !s.library.Prints(symbol)
}

// translateRule gives rule the source that is printed and the head that runs. It
// returns the whole rule that runs.
func (c *checker) translateRule(t *translate.Translator, rule *Rule) (core *ast.Rule, err error) {
	if c.generated[rule.Source] {
		return rule.Source, nil
	}
	if grammar := c.grammarRules[rule.Source]; grammar != nil {
		rule.Source, err = t.Grammar(grammar)
		if err != nil {
			return nil, err
		}
	}
	rule.Source = t.Expand(rule.Source)
	core, err = t.ToCore(rule.Source)
	rule.Head = core.Head
	return core, err
}

// addGrammarRule files a grammar rule under its nonterminal. It is translated once
// it is known which names are degrees.
func (c *checker) addGrammarRule(grammar *ast.GrammarRule, hidden bool) {
	standIn := &ast.Rule{Place: grammar.Place, Head: translate.Nonterminal(grammar)}
	if c.grammarRules == nil {
		c.grammarRules = map[*ast.Rule]*ast.GrammarRule{}
	}
	c.grammarRules[standIn] = grammar
	c.rules = append(c.rules, Rule{Head: standIn.Head, Source: standIn, Hidden: hidden})
}

// addHidden adds a core rule that a directive or the dialect gives. The result is valid
// until the next rule is added.
func (c *checker) addHidden(pos ast.Pos, head, body ast.Term) *Rule {
	source := &ast.Rule{Place: ast.Place{Pos: pos}, Head: head, Body: body}
	if c.generated == nil {
		c.generated = map[*ast.Rule]bool{}
	}
	c.generated[source] = true
	c.rules = append(c.rules, Rule{Head: head, Source: source, Hidden: true})
	return &c.rules[len(c.rules)-1]
}

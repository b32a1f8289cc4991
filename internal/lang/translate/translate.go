// Package translate rewrites the constructs of grammars and of other tools' dialects
// into the core language, so that no engine has to know them.
//
// There are two levels. [Clauses], [Translator.Grammar] and [Translator.Expand] give
// rules that are still in the program's dialect, and that are printed in place of
// what was written. [Translator.ToCore] gives the rule that runs, and leaves the
// printed one alone; [Translator.FromCore] spells a transformed rule in the dialect
// again, so that it reads back as the same core rule.
package translate

import (
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Program is what a translation needs to know of the program around a rule.
type Program interface {
	// Defines reports whether the program has rules for symbol, or declares it dynamic.
	Defines(symbol ast.Symbol) bool
	// IsDegree reports whether t, as a goal, is a degree.
	IsDegree(t ast.Term) bool
	// ReadsArguments reports whether a call of symbol can look at its arguments, which
	// a call that only prints, or that cannot run here, does not.
	ReadsArguments(symbol ast.Symbol) bool
}

// A Translator translates the rules of one program.
type Translator struct {
	Program
	Dialect dialect.Dialect
	// Weak says that heads match by similarity.
	Weak bool
	// Module is the module that a Prolog program's predicates are in.
	Module ast.Term
}

// A scope is the translation of one rule or goal. It keeps the first error.
type scope struct {
	*Translator
	// written holds the terms at hand, and next is the ID of the next new variable,
	// or 0 until one is needed.
	written []ast.Term
	next    int
	err     error
}

func (t *Translator) scope(written ...ast.Term) *scope {
	return &scope{Translator: t, written: written}
}

func (s *scope) fresh(name string) node {
	if s.next == 0 {
		s.next = subst.Width(s.written...)
	}
	s.next++
	return node{term: ast.Var{ID: s.next - 1, Name: name}}
}

func (s *scope) fail(at node, message string) {
	if s.err == nil {
		s.err = &ast.Diagnostic{Pos: at.place.Pos, Message: message}
	}
}

// Expand returns rule with each call of phrase/2,3 on a known body spelt out. In
// Prolog it also reads the bar between goals as ";", and drops the program's own
// module from its calls.
func (t *Translator) Expand(rule *ast.Rule) *ast.Rule {
	if _, hasGoals := rule.Body.(*ast.Compound); !hasGoals {
		return rule
	}
	s := t.scope(rule.Head, rule.Body, rule.Weight)
	return withParts(rule, headOf(rule), s.mapGoals(bodyOf(rule), s.expand))
}

func (s *scope) expand(goal node) node {
	if s.Dialect.Has(dialect.PrologSyntax) {
		if sides, ok := goal.match("|", 2); ok {
			return goal.like(";", sides...)
		}
		if parts, ok := goal.match(":", 2); ok && parts[0].term == s.Module {
			return parts[1]
		}
	}
	return s.expandPhrase(goal)
}

// ToCore returns the rule that runs in place of one that [Translator.Expand] gave. That
// is rule itself unless the dialect reads a part of it otherwise.
func (t *Translator) ToCore(rule *ast.Rule) (*ast.Rule, error) {
	if _, hasGoals := rule.Body.(*ast.Compound); !hasGoals && !t.Dialect.Has(dialect.PrologSyntax) {
		return rule, nil
	}
	s := t.scope(rule.Head, rule.Body, rule.Weight)
	body := bodyOf(rule)
	if rule.Body != nil {
		body = s.mapGoals(body, s.toCore)
	}
	head, body := s.liftHeadStrings(headOf(rule), body)
	return withParts(rule, head, body), s.err
}

func (s *scope) toCore(goal node) node {
	if !s.Dialect.Has(dialect.PrologSyntax) {
		return goal
	}
	if _, callable := ast.SymbolOf(goal.term); !callable && !goal.isVariable() && !s.IsDegree(goal.term) {
		return goal.like("call", goal) // an error only if it is reached
	}
	return s.liftStrings(goal)
}

// FromCore returns the rule to print for a core rule that has no weight.
func (t *Translator) FromCore(rule *ast.Rule) *ast.Rule {
	if t.Dialect.Has(dialect.PrologSyntax) && rule.Body != nil {
		return t.restoreStrings(rule)
	}
	return rule
}

// Goal returns the core goal for one that a user wrote. New variables are anonymous,
// and are numbered after those of goal.
func (t *Translator) Goal(goal ast.Term, place ast.Place) (ast.Term, ast.Place, error) {
	s := t.scope(goal)
	width := subst.Width(goal)
	n := s.mapGoals(node{goal, place}, s.expand)
	n.term = replaceStrings(n.term, characters)
	n = s.mapGoals(n, s.toCore)
	anonymous := ast.Substitute(n.term, func(v ast.Var) ast.Term {
		if v.ID >= width {
			v.Name = "_"
		}
		return v
	})
	return anonymous, n.place, s.err
}

func headOf(rule *ast.Rule) node { return node{rule.Head, rule.Arg(0)} }
func bodyOf(rule *ast.Rule) node { return node{rule.Body, rule.Arg(1)} }

// withParts returns rule with another head and body, or rule itself if they are its own.
func withParts(rule *ast.Rule, head, body node) *ast.Rule {
	if head.term == rule.Head && body.term == rule.Body {
		return rule
	}
	changed := *rule
	changed.Head = head.term
	changed.Body = body.term
	changed.Args = []ast.Place{head.place, body.place, rule.Arg(2)}
	return &changed
}

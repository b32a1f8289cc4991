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
	// IsBuiltin reports whether a goal with this symbol calls a built-in.
	IsBuiltin(symbol ast.Symbol) bool
	// IsDegree reports whether t, as a goal, is a degree.
	IsDegree(t ast.Term) bool
	// IsBottom reports whether t, as a goal, is the degree bottom.
	IsBottom(t ast.Term) bool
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
	// Rigid is set if the default & is not min, while inside a term similarities are still
	// joined by min. It reports whether a symbol is similar to itself alone.
	Rigid func(ast.Symbol) bool
	// GoalAnd, if set, spells the comma of a goal, which then is not that of a rule.
	GoalAnd string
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
	if !mentions(rule.Body, "phrase", "|", ":") {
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

// verbatim is the functor of fuzzpe(Goal), which is Goal as fuzzpe's own dialect reads it.
// It takes no step, and a head may have it too.
const verbatim = "fuzzpe"

// Head returns the head that a rule has in the core, but for its arguments.
func Head(d dialect.Dialect, head ast.Term) ast.Term {
	if inner, ok := ast.Match(head, verbatim, 1); ok && d.Has(dialect.BousiControl) && ast.Args(inner[0]) != nil {
		return inner[0]
	}
	return head
}

// ToCore returns the rule that runs in place of one that [Translator.Expand] gave. That
// is rule itself unless the dialect reads a part of it otherwise.
func (t *Translator) ToCore(rule *ast.Rule) (*ast.Rule, error) {
	if t.isPlainlyCore(rule) {
		return rule, nil
	}
	s := t.scope(rule.Head, rule.Body, rule.Weight)
	head, body := headOf(rule), bodyOf(rule)
	if rule.Body != nil {
		body = s.toCore(body)
	}
	if Head(t.Dialect, rule.Head) != rule.Head {
		return withParts(rule, head.arg(0), body), s.err
	}
	head, body = s.liftNestedTerms(s.liftHeadStrings(head, body))
	return withParts(rule, head, body), s.err
}

// isPlainlyCore is a quick test that spares most facts, and most rules of fuzzpe's own
// dialect, their translation.
func (t *Translator) isPlainlyCore(rule *ast.Rule) bool {
	switch {
	case t.Dialect == dialect.Fuzzpe:
		return !mentions(rule.Body, guardsFunctor, occursCheckFunctor)
	case !t.Dialect.Has(dialect.PrologControl):
		return ast.Args(rule.Body) == nil
	case t.Dialect.Has(dialect.PrologSyntax):
		return rule.Body == nil && !HasString(rule.Head)
	}
	return rule.Body == nil && t.Rigid == nil && Head(t.Dialect, rule.Head) == rule.Head
}

func (s *scope) toCore(formula node) node {
	if s.Dialect.Has(dialect.PrologSyntax) {
		return s.mapGoals(formula, s.readPrologGoal)
	}
	if inner, ok := formula.match(verbatim, 1); ok && s.Dialect != dialect.Fuzzpe && !s.Defines(formula.symbol()) {
		return inner[0]
	}
	if core, ok := s.readFasillGoal(formula); ok {
		return core
	}
	if s.measuresSimilarity(formula) {
		return formula
	}
	formula = s.mapParts(formula, s.toCore)
	if s.Dialect == dialect.Fuzzpe {
		return formula
	}
	return s.readIdiom(formula)
}

func (s *scope) readPrologGoal(goal node) node {
	if _, callable := ast.SymbolOf(goal.term); !callable && !goal.isVariable() && !s.IsDegree(goal.term) {
		return goal.like("call", goal) // an error only if it is reached
	}
	if isString(goal.term) {
		lifted, bindings := s.lift(goal.like("call", goal), nil)
		return conjunction(append(bindings, lifted)...)
	}
	return s.liftStrings(goal)
}

// FromCore returns the rule to print for a core rule that has no weight. It uses the
// dialect's own constructs where they read back the same, and fuzzpe(Goal) elsewhere.
func (t *Translator) FromCore(rule *ast.Rule) *ast.Rule {
	if t.Dialect.Has(dialect.PrologSyntax) {
		return t.restoreStrings(rule)
	}
	s := t.scope(rule.Head, rule.Body)
	head, body := headOf(rule), bodyOf(rule)
	if lifted, _ := s.liftNestedTerms(head, body); lifted.term != head.term {
		head = head.like(verbatim, head)
	}
	if rule.Body == nil {
		return withParts(rule, head, body)
	}
	for _, useIdioms := range []bool{true, false} {
		written := withParts(rule, head, s.fromCore(body, useIdioms))
		if read, err := t.ToCore(written); err == nil && subst.Variant(ast.New(":-", rule.Head, rule.Body), ast.New(":-", read.Head, read.Body)) {
			return written
		}
	}
	return withParts(rule, head, body.like(verbatim, body))
}

func (s *scope) fromCore(formula node, useIdioms bool) node {
	if s.measuresSimilarity(formula) {
		return formula
	}
	if written, ok := s.writeIdiom(formula); ok && useIdioms {
		formula = written
	} else if s.readIdiom(formula).term != formula.term {
		return formula.like(verbatim, formula)
	}
	return s.mapParts(formula, func(part node) node { return s.fromCore(part, useIdioms) })
}

// Goal returns the core goal for one that a user wrote. New variables are anonymous,
// and are numbered after those of goal.
func (t *Translator) Goal(goal ast.Term, place ast.Place) (ast.Term, ast.Place, error) {
	s := t.scope(goal)
	width := subst.Width(goal)
	n := s.mapGoals(node{goal, place}, s.expand)
	n.term = AsCharacters(n.term)
	n = s.toCore(n)
	if t.GoalAnd != "" {
		n = join(t.GoalAnd, n.operands(",")...)
	}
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

package ast

import (
	"strconv"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

// A Printer writes terms and clauses as source text that reads back as the
// same tree. The zero value writes fuzzy programs with the standard operators.
type Printer struct {
	Operators *Operators
	// Digits bounds the significant digits of floats. With 0 they read back exactly.
	Digits int
	// Prolog writes ":-" for "<-", and uses no operator that Prolog lacks.
	Prolog bool
	// Compact writes f(a,b) and [a-1,b], as answers do, not f(a, b) and [a - 1, b].
	Compact bool
}

// Format returns t as the zero [Printer] writes it.
func Format(t Term) string { return Printer{}.Term(t) }

// Term returns t on one line. Variables keep their names, except that distinct
// ones never share a name and nameless ones are called _1, _2 and so on.
func (p Printer) Term(t Term) string {
	w := writer{Printer: p, names: nameVariables(usesOf([]Term{t}), serialName)}
	w.prefixForm = p.Compact && isSymbolicFormula(t)
	w.term(t, slot{max: withPriority})
	return string(w.text)
}

// Clause returns c with its final dot and no newline. A long clause is broken
// into lines, of which only the last ends in a dot. Distinct variables never
// share a name, and a nameless one that occurs once is "_".
func (p Printer) Clause(c Clause) string {
	w := writer{Printer: p, names: nameVariables(usesOf(termsOf(c)), letterName)}
	w.clause(c)
	if utf8.RuneCount(w.text) > chars.LineWidth {
		w.text, w.breaking = w.text[:0], true
		w.clause(c)
	}
	return string(w.text)
}

func (w *writer) clause(c Clause) {
	switch c := c.(type) {
	case *Rule:
		w.rule(c)
	case *GrammarRule:
		w.term(c.Head, operand(argumentPriority+1))
		w.token(" -->")
		w.continued(c.Body, bodySlot(c.Body))
		w.weight(c.Weight, true)
	case *Directive:
		w.token(":- ")
		w.term(c.Goal, operand(clausePriority-1))
	case *Equation:
		w.term(symbolTerm(c.Left), operand(relationOperand))
		w.token(" ~ ")
		w.term(symbolTerm(c.Right), operand(relationOperand))
		w.token(" = ")
		w.term(c.Degree, operand(relationOperand))
	case *Setting:
		w.token("~" + quoteAtom(c.Name) + " = ")
		w.term(c.Value, operand(relationOperand))
	case *Rewrite:
		w.term(c.Left, operand(relationOperand))
		w.token(" ->")
		w.continued(c.Right, operand(argumentPriority))
	}
	w.token(".")
}

// relationOperand is the highest priority beside "=" or "~".
const relationOperand = 699

func symbolTerm(s Symbol) Term {
	if s.Arity == NoArity {
		return Atom(s.Name)
	}
	return New("/", Atom(s.Name), Int(s.Arity))
}

func (w *writer) rule(r *Rule) {
	w.term(r.Head, headSlot(r.Head))
	switch {
	case r.Label != "" && (r.Body != nil || r.Weight != nil):
		w.token(" " + chars.Implication(r.Label))
	case r.Body != nil && w.Prolog:
		w.token(" :-")
	case r.Body != nil:
		w.token(" <-")
	}
	if r.Body != nil {
		w.continued(r.Body, bodySlot(r.Body))
	}
	w.weight(r.Weight, r.Body != nil)
}

func (w *writer) weight(weight Term, afterBody bool) {
	if weight != nil {
		w.indent = chars.IndentWidth
		w.separate(w.breaking && afterBody)
		w.token("with ")
		w.term(weight, operand(argumentPriority))
	}
}

// headSlot brackets a head that would read as an equation or a setting.
func headSlot(head Term) slot {
	if c, ok := head.(*Compound); ok && (c.Functor == "=" || c.Functor == "~") {
		return operand(0)
	}
	return operand(relationOperand + 1)
}

// bodySlot brackets a choice or a condition, as Prolog programmers do.
func bodySlot(body Term) slot {
	if c, ok := body.(*Compound); ok && chars.IsChoice(c.Functor) {
		return operand(argumentPriority)
	}
	return operand(clausePriority - 1)
}

// continued writes what follows the arrow of a clause.
func (w *writer) continued(t Term, at slot) {
	w.indent = chars.IndentWidth
	w.separate(w.breaking)
	w.term(t, at)
}

// leaf returns the text of a term without arguments.
func (w *writer) leaf(t Term) string {
	switch t := t.(type) {
	case Var:
		return w.names[t.ID]
	case Atom:
		return quoteAtom(string(t))
	case Int:
		return strconv.FormatInt(int64(t), 10)
	case BigInt:
		return t.value.String()
	case Float:
		return formatFloat(float64(t), w.Digits)
	}
	return "<nil>"
}

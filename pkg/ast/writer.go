package ast

import (
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

// A writer holds the state of one call of a [Printer].
type writer struct {
	Printer
	layout
	names map[int]string
	text  []byte
	// prefixForm writes no connective as an operator.
	prefixForm bool
	// closers are the brackets that are open, innermost last.
	closers []byte
	// A trial run gives up once its text or the compounds it has visited pass
	// its budget. Other runs have none.
	budget, visited int
}

// A slot is what the surroundings of a term ask of it.
type slot struct {
	// max is the highest priority that needs no brackets.
	max int
	// isOperand is set beside an operator, where an atom that is one needs brackets.
	isOperand bool
	// follows is the priority of the operator just before the term, if any.
	follows int
	// parent is the infix operator that the term is an operand of, if any.
	parent string
}

func operand(max int) slot { return slot{max: max, isOperand: true} }

// admits reports whether an infix or postfix operator can stand here without
// brackets. Where two of one priority face each other, a reader groups to the left.
func (s slot) admits(op Operator) bool {
	return op.Priority <= s.max && (s.follows == 0 || s.follows > op.Left)
}

func argument() slot { return slot{max: argumentPriority} }

// token appends s, after a space if it would otherwise fuse with the text before it.
func (w *writer) token(s string) {
	last, _ := utf8.DecodeLastRune(w.text)
	if chars.Fuse(last, chars.First(s)) {
		w.text = append(w.text, ' ')
	}
	w.text = append(w.text, s...)
}

func (w *writer) open(opener string, closer byte) {
	w.text = append(w.text, opener...)
	w.closers = append(w.closers, closer)
}

func (w *writer) inList() bool { return len(w.closers) > 0 && w.closers[len(w.closers)-1] == ']' }

func (w *writer) spent() bool { return w.budget > 0 && max(len(w.text), w.visited) > w.budget }

// term writes t. Each form writes all but its last part and hands that back,
// so long bodies and deep last arguments cost no stack.
func (w *writer) term(t Term, at slot) {
	depth := len(w.closers)
	breaking := w.breaking
	indent := w.indent
	for {
		c, ok := t.(*Compound)
		if !ok {
			w.atomic(t, at)
			break
		}
		t, at = w.compound(c, at)
		if t == nil {
			break
		}
	}
	for i := len(w.closers) - 1; i >= depth; i-- {
		w.text = append(w.text, w.closers[i])
	}
	w.closers = w.closers[:depth]
	w.breaking = breaking
	w.indent = indent
}

func (w *writer) atomic(t Term, at slot) {
	if name, ok := t.(Atom); ok && at.isOperand && w.isOperator(name) {
		w.open("(", ')')
	}
	w.token(w.leaf(t))
}

func (w *writer) isOperator(name Atom) bool {
	return w.Operators.has(string(name)) || w.shapesClauses(string(name))
}

// compound writes c up to its last part, which it returns with its slot.
func (w *writer) compound(c *Compound, at slot) (Term, slot) {
	w.visited++
	if w.spent() {
		return nil, at
	}
	if text, ok := w.symbolicDegree(c); ok {
		w.token(text)
		return nil, at
	}
	w.chooseLayout(c, at)
	switch len(c.Args) {
	case 1:
		if c.Functor == "{}" {
			w.open("{", '}')
			return c.Args[0], slot{max: clausePriority}
		}
		if op, ok := w.Operators.Prefix(c.Functor); ok && w.suitsPrefix(c, op) {
			return w.prefix(c, op, at)
		}
		if op, ok := w.Operators.Postfix(c.Functor); ok && w.suitsPostfix(c.Functor) {
			return w.postfix(c, op, at)
		}
	case 2:
		if c.Functor == Cons {
			return w.list(c)
		}
		if op, ok := w.infixOperator(c); ok {
			return w.infix(c, op, at)
		}
	}
	return w.canonical(c)
}

func (w *writer) canonical(c *Compound) (Term, slot) {
	switch {
	case c.Functor == "[]" || c.Functor == "{}" || isArrow(c.Functor):
		w.token(quote(c.Functor))
	case !w.Prolog && chars.IsConnective(c.Functor) && !(strings.Contains(c.Functor, "|") && w.inList()):
		w.token(c.Functor)
	default:
		w.token(quoteAtom(c.Functor))
	}
	w.open("(", ')')
	w.align()
	last := len(c.Args) - 1
	for i := 0; i < last && !w.spent(); i++ {
		w.term(c.Args[i], argument())
		w.comma(c.Args[i], c.Args[i+1])
	}
	return c.Args[last], argument()
}

func (w *writer) list(c *Compound) (Term, slot) {
	w.open("[", ']')
	w.align()
	for !w.spent() {
		item, tail := c.Args[0], c.Args[1]
		if tail == Term(Nil) {
			return item, argument()
		}
		w.term(item, argument())
		next, ok := tail.(*Compound)
		if !ok || next.Functor != Cons || len(next.Args) != 2 {
			w.token("|")
			return tail, argument()
		}
		w.comma(item, next.Args[0])
		c = next
	}
	return nil, argument()
}

func (w *writer) infixOperator(c *Compound) (Operator, bool) {
	op, ok := w.Operators.Infix(c.Functor)
	if w.shapesClauses(c.Functor) && op != standardInfix(c.Functor) {
		return op, false
	}
	foreign := w.Prolog && (op.Fuzzy || needsQuotes(c.Functor))
	return op, ok && !foreign && !(w.prefixForm && chars.IsConnective(c.Functor))
}

// needsQuotes reports whether an operator would be quoted, and so be none to SWI-Prolog.
func needsQuotes(name string) bool { return name != "," && !isBare(name) }

// shapesClauses reports whether name can divide a clause, whatever op/3 has made of it.
func (w *writer) shapesClauses(name string) bool {
	return name == ":-" || name == "?-" || name == "-->" ||
		!w.Prolog && (name == "<-" || name == "with" || name == "->" || name == "~" || name == "=")
}

func isArrow(name string) bool { return name == "<-" || name == ":-" || name == "?-" }

func (w *writer) infix(c *Compound, op Operator, at slot) (Term, slot) {
	bracketed := !at.admits(op) || w.mixes(at.parent, c.Functor)
	if w.breaking && bracketed && chars.IsChoice(c.Functor) && w.column()+chars.IndentWidth <= chars.DeepestIndent {
		w.block(c, op)
		return nil, at
	}
	if bracketed {
		w.open("(", ')')
		w.align()
	}
	w.term(c.Args[0], slot{max: op.Left, isOperand: true, parent: c.Functor})
	name := c.Functor
	if !op.Fuzzy && name != "," {
		name = quoteAtom(name)
	}
	switch {
	case name == "," && w.Compact && len(w.closers) > 0, w.isTight(c, op):
		w.token(name)
	case name == ",":
		w.token(name)
		w.separate(w.breaking)
	default:
		w.token(" " + name)
		w.separate(w.breaking && chars.JoinsGoals(c.Functor))
	}
	return c.Args[1], slot{max: op.Right, isOperand: true, follows: op.Priority, parent: c.Functor}
}

// mixes reports whether a connective or a choice stands directly in a connective, where
// brackets save the reader from knowing the priorities.
func (w *writer) mixes(outer, inner string) bool {
	// Deeper than this nobody is reading, and the parser has a limit.
	const deepestHint = 100
	return outer != inner && isConnective(outer) && (isConnective(inner) || chars.IsChoice(inner)) && len(w.closers) < deepestHint
}

func isConnective(name string) bool { return name == "," || chars.IsConnective(name) }

// isTight reports whether an infix operator goes without spaces, as in near/1 and X^2.
func (w *writer) isTight(c *Compound, op Operator) bool {
	name := c.Functor
	if !chars.IsTight(name) || !isBare(name) {
		return false
	}
	_, named := c.Args[0].(Atom)
	_, counted := c.Args[1].(Int)
	return op.Priority <= chars.TightPriority || name == ":" && op.Priority <= relationOperand || w.Compact && op.Priority <= relationOperand || name == "/" && named && counted
}

// suitsPrefix reports whether "op operand" is as clear as "op(operand)".
func (w *writer) suitsPrefix(c *Compound, op Operator) bool {
	if !isBare(c.Functor) || w.shapesClauses(c.Functor) || chars.TakesLabel(c.Functor) || op.Priority > argumentPriority {
		return false
	}
	switch arg := c.Args[0].(type) {
	case Var:
		return true
	case Atom:
		return !w.isOperator(arg)
	case *Compound:
		return !chars.IsSign(c.Functor)
	}
	return false
}

func (w *writer) prefix(c *Compound, op Operator, at slot) (Term, slot) {
	if op.Priority > at.max {
		w.open("(", ')')
	}
	w.token(c.Functor)
	if !chars.IsSign(c.Functor) {
		w.token(" ")
	}
	return c.Args[0], slot{max: op.Right, isOperand: true, follows: op.Priority}
}

// suitsPostfix is false for a name that is also infix, which a reader tries first.
func (w *writer) suitsPostfix(name string) bool {
	_, isInfix := w.Operators.Infix(name)
	return !isInfix && !w.shapesClauses(name) && !(w.Prolog && needsQuotes(name))
}

func (w *writer) postfix(c *Compound, op Operator, at slot) (Term, slot) {
	if !at.admits(op) {
		w.open("(", ')')
	}
	w.term(c.Args[0], slot{max: op.Left, isOperand: true})
	w.token(" " + quoteAtom(c.Functor))
	return nil, at
}

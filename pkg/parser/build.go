package parser

import (
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// clausePriority is that of the arrows. The parts of a clause stay below it.
const clausePriority = 1200

// comparisonPriority is that of = and its like.
const comparisonPriority = 700

// A builder turns the grammar's tree of one clause into terms. It keeps the
// first error and carries on.
type builder struct {
	text
	operators *ast.Operators
	tokens    []token
	// row is what the tree at hand was matched to.
	row []item
	// waiting is a stack of the operators that still lack their right operand.
	waiting []operation
	err     error
}

// A node is a term with its place.
type node struct {
	term  ast.Term
	place ast.Place
	// root is the operator that the term was written with, outside brackets.
	root     *token
	priority int
	// depth is the nesting that maxDepth bounds.
	depth int
}

type operation struct {
	ast.Operator
	token *token
	// left has no term for a prefix operator.
	left node
}

func (b *builder) fail(pos ast.Pos, format string, args ...any) {
	if b.err == nil {
		b.err = errorAt(pos, format, args...)
	}
}

func (b *builder) token(t lexer.Token) *token { return &b.tokens[b.row[t.Pos.Offset].token] }

// expression groups operands by priority. It keeps a stack of its own, so a
// long body costs no recursion.
func (b *builder) expression(e *expression) node {
	base := len(b.waiting)
	n := b.operand(base, e.First)
	for _, next := range e.Rest {
		t := b.token(next.Infix)
		op := b.infixOperator(base, t)
		n = b.leftOperand(base, n, op, t)
		b.waiting = append(b.waiting, operation{op, t, n})
		n = b.operand(base, next.Operand)
	}
	for len(b.waiting) > base {
		n = b.reduce(n)
	}
	return n
}

// guards is FASILL's prefix operator. It is one only before a bracket, and a plain name elsewhere.
const guards = "guards"

// tightestGoals is an operator that binds goals tighter than any connective does.
func tightestGoals() ast.Operator { return ast.Operator{Priority: 999, Left: 998, Right: 999} }

// infixOperator returns the operator of a token, which the table may lack.
func (b *builder) infixOperator(base int, t *token) ast.Operator {
	op, known := b.operators.Infix(t.text)
	switch {
	case t.isAdded():
		return tightestGoals()
	case !known: // an aggregator
		op, _ = b.operators.Infix("&")
	case t.text == "on" && op.Fuzzy && b.awaits(base, op.Priority):
		// In "a ~ b on D" the priorities would clash, and FASILL's holds.
		return ast.Operator{Priority: 900, Left: 899, Right: 899}
	}
	return op
}

// awaits reports whether an operator of that priority is waiting, with only tighter ones after it.
func (b *builder) awaits(base, priority int) bool {
	i := len(b.waiting) - 1
	for i >= base && b.waiting[i].Priority < priority {
		i--
	}
	return i >= base && b.waiting[i].Priority == priority
}

func (b *builder) operand(base int, o *operand) node {
	for _, p := range o.Prefixes {
		t := b.token(p)
		op, known := b.operators.Prefix(t.text)
		if !known { // guards
			op = tightestGoals()
		}
		if len(b.waiting) > base {
			// Prolog systems read "X = \+ a" by lowering the priority to fit.
			room := b.waiting[len(b.waiting)-1].Right
			op.Priority, op.Right = min(op.Priority, room), min(op.Right, room)
		}
		b.waiting = append(b.waiting, operation{Operator: op, token: t})
	}
	n := b.primary(o)
	for _, p := range o.Postfixes {
		t := b.token(p)
		op, _ := b.operators.Postfix(t.text)
		n = b.leftOperand(base, n, op, t)
		n = b.compound(t.text, n.place.Pos, n)
		n.root, n.priority = t, op.Priority
		n.depth++
	}
	return n
}

// leftOperand applies the waiting operators that bind tighter than op, and
// returns the term that op then has to its left.
func (b *builder) leftOperand(base int, n node, op ast.Operator, t *token) node {
	for len(b.waiting) > base && b.waiting[len(b.waiting)-1].Priority <= op.Left {
		n = b.reduce(n)
	}
	if n.priority > op.Left {
		b.clash(n.root, t)
	}
	if len(b.waiting) > base {
		if outer := &b.waiting[len(b.waiting)-1]; op.Priority > outer.Right {
			b.clash(outer.token, t)
		}
	}
	return n
}

func (b *builder) clash(first, second *token) {
	b.fail(b.pos(second.start), "%s cannot follow %s, as their priorities clash; add brackets", b.spelling(second), b.spelling(first))
}

// reduce gives the last waiting operator its right operand.
func (b *builder) reduce(right node) (n node) {
	op := &b.waiting[len(b.waiting)-1]
	b.waiting = b.waiting[:len(b.waiting)-1]
	if op.left.term == nil {
		n = b.compound(op.token.text, b.pos(op.token.start), right)
		n.depth++
	} else {
		n = b.compound(op.token.text, b.pos(op.token.start), op.left, right)
	}
	n.root, n.priority = op.token, op.Priority
	return n
}

func (b *builder) primary(o *operand) node {
	switch {
	case o.Compound != nil:
		t := b.token(o.Compound.Functor)
		args := make([]node, 0, 8)
		for _, arg := range o.Compound.Args {
			args = append(args, b.expression(arg))
		}
		n := b.compound(t.text, b.pos(t.start), args...)
		if !chars.IsName(t.text) && t.text != ast.Cons {
			n.depth++
		}
		return n
	case o.Group != nil:
		n := b.expression(o.Group)
		n.root, n.priority = nil, 0
		return n
	case o.List != nil:
		return b.list(o.List)
	case o.Block != nil:
		return b.compound("{}", b.pos(b.token(o.Block.Open).start), b.expression(o.Block.Goal))
	}
	if built := b.row[o.Leaf.Pos.Offset].built; built != nil {
		return *built
	}
	t := b.token(o.Leaf)
	n := node{term: t.value, place: ast.Place{Pos: b.pos(t.start)}}
	if t.kind == name {
		n.term = ast.Atom(t.text)
	}
	return n
}

func (b *builder) list(l *list) node {
	items := make([]node, len(l.Items))
	for i, item := range l.Items {
		items[i] = b.expression(item)
	}
	n := node{term: ast.Nil}
	if l.Tail != nil {
		n = b.expression(l.Tail)
	}
	for i := len(items) - 1; i >= 0; i-- {
		n = b.compound(ast.Cons, items[i].place.Pos, items[i], n)
	}
	n.place.Pos = b.pos(b.token(l.Open).start)
	return n
}

func (b *builder) compound(functor string, pos ast.Pos, args ...node) node {
	terms := make([]ast.Term, len(args))
	places := make([]ast.Place, len(args))
	depth := 0
	for i, arg := range args {
		terms[i], places[i] = arg.term, arg.place
		if i < len(args)-1 {
			arg.depth++
		}
		depth = max(depth, arg.depth)
	}
	if depth > maxDepth {
		b.fail(pos, "this term is past the nesting limit of %d levels", maxDepth)
	}
	return node{term: &ast.Compound{Functor: functor, Args: terms}, place: ast.Place{Pos: pos, Args: places}, depth: depth}
}

package parser

import (
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxArity keeps the arity in an equation within an int everywhere.
const maxArity = 1 << 20

func (b *builder) clause(s *sentence) ast.Clause {
	switch {
	case s.Directive != nil:
		goal := b.part(s.Directive)
		return &ast.Directive{Place: b.place(goal), Goal: goal.term}
	case s.Setting != nil:
		value := b.part(s.Setting.Value)
		return &ast.Setting{Place: b.place(value), Name: b.token(s.Setting.Name).text, Value: value.term}
	case s.Statement.Degree != nil:
		return b.equation(s.Statement)
	case s.Statement.Right != nil:
		left, right := b.part(s.Statement.Left), b.part(s.Statement.Right)
		return &ast.Rewrite{Place: b.place(left, right), Left: left.term, Right: right.term}
	}
	return b.rule(s.Statement)
}

// place is that of the clause with the given parts.
func (b *builder) place(parts ...node) ast.Place {
	place := ast.Place{Pos: b.pos(b.tokens[0].start), Args: make([]ast.Place, len(parts))}
	for i, part := range parts {
		place.Args[i] = part.place
	}
	return place
}

// part builds one part of a clause, which may be absent.
func (b *builder) part(e *expression) node {
	if e == nil {
		return node{}
	}
	n := b.expression(e)
	if n.priority >= clausePriority {
		b.misplaced(n.root)
	}
	return n
}

func (b *builder) misplaced(t *token) {
	b.fail(b.pos(t.start), "%s cannot stand here; is a dot missing before it, or a pair of brackets around it?", b.spelling(t))
}

// fact builds a clause that is one term, whose root may be an arrow of the program's own.
func (b *builder) fact(e *expression) ast.Clause {
	n := b.expression(e)
	if n.priority >= clausePriority {
		if op, _ := b.operators.Infix(n.root.text); op.Fuzzy || n.root.text == ":-" {
			b.misplaced(n.root)
		}
	}
	return &ast.Rule{Place: b.place(n, node{}, node{}), Head: n.term}
}

func (b *builder) rule(s *statement) ast.Clause {
	if s.Body == nil && s.Weight == nil {
		return b.fact(s.Left)
	}
	head := b.part(s.Left)
	body := b.part(s.Body)
	weight := b.part(s.Weight)
	if t := b.token(s.Neck); t.kind == neck && t.text == grammarArrow {
		if s.Body == nil {
			b.fail(b.pos(t.end), "a body is missing after -->; [] is the empty one")
		}
		return &ast.GrammarRule{Place: b.place(head, body, weight), Head: head.term, Body: body.term, Weight: weight.term}
	}
	rule := &ast.Rule{Place: b.place(head, body, weight), Head: head.term, Body: body.term, Weight: weight.term}
	if t := b.token(s.Neck); t.kind == neck {
		rule.Label = t.text
	}
	return rule
}

func (b *builder) equation(s *statement) ast.Clause {
	left, right := b.part(s.Left), b.part(s.Similar)
	if s.Similar == nil {
		args, ok := ast.Match(left.term, "eq", 2)
		if !ok {
			b.fail(left.place.Pos, "eq takes the two symbols that are similar, as in eq(f, g) = 0.8")
			return nil
		}
		left, right = node{term: args[0], place: left.place.Arg(0)}, node{term: args[1], place: left.place.Arg(1)}
	}
	degree := b.part(s.Degree)
	return &ast.Equation{Place: b.place(left, right, degree), Left: b.symbol(left), Right: b.symbol(right), Degree: degree.term}
}

// symbol reads one side of an equation: name or name/arity.
func (b *builder) symbol(n node) ast.Symbol {
	if name, ok := n.term.(ast.Atom); ok {
		return ast.Symbol{Name: string(name), Arity: ast.NoArity}
	}
	if args, ok := ast.Match(n.term, "/", 2); ok {
		name, isName := args[0].(ast.Atom)
		if arity, isCount := args[1].(ast.Int); isName && isCount && 0 <= arity && arity <= maxArity {
			return ast.Symbol{Name: string(name), Arity: int(arity)}
		}
	}
	b.fail(n.place.Pos, "got %s, want a name or name/arity on each side of an equation", abridge(ast.Format(n.term)))
	return ast.Symbol{}
}

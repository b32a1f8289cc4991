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
	switch {
	case n.priority < clausePriority:
	case n.root.text == "-->":
		b.fail(b.pos(n.root.start), "grammar rules (-->) are not supported; write the rule with two more arguments, for the input and what is left of it")
	default:
		b.fail(b.pos(n.root.start), "%s cannot stand here; is a dot missing before it, or a pair of brackets around it?", b.spelling(n.root))
	}
	return n
}

func (b *builder) rule(s *statement) ast.Clause {
	head := b.part(s.Left)
	body := b.part(s.Body)
	weight := b.part(s.Weight)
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

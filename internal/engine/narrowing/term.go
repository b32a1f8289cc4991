package narrowing

import (
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A term is a symbol with its arguments or, without a symbol, a variable.
// Variables are bound to constructor terms only, so no binding adds a call.
type term struct {
	symbol   *symbol
	args     []*term
	variable uint32
	// hasCall says that a function occurs in the term, at the root or below.
	hasCall bool
}

func (t *term) isCall() bool { return t.symbol != nil && t.symbol.isFunction }

// allocate returns a term with room for its arguments, in one allocation for
// the common arities.
func allocate(s *symbol) *term {
	switch s.Arity {
	case 1:
		block := &struct {
			term
			args [1]*term
		}{}
		block.term = term{symbol: s, args: block.args[:]}
		return &block.term
	case 2:
		block := &struct {
			term
			args [2]*term
		}{}
		block.term = term{symbol: s, args: block.args[:]}
		return &block.term
	}
	return &term{symbol: s, args: make([]*term, s.Arity)}
}

// sealed finishes a term whose arguments are set.
func (t *term) sealed() *term {
	t.hasCall = t.symbol.isFunction || t.firstWithCall() >= 0
	return t
}

func (t *term) firstWithCall() int {
	return slices.IndexFunc(t.args, func(arg *term) bool { return arg.hasCall })
}

func apply(s *symbol, args []*term) *term {
	t := allocate(s)
	copy(t.args, args)
	return t.sealed()
}

// with returns t with another argument at index.
func (t *term) with(index int, arg *term) *term {
	changed := allocate(t.symbol)
	copy(changed.args, t.args)
	changed.args[index] = arg
	return changed.sealed()
}

// An instruction pushes a term that is known, or else applies a symbol to the
// last terms pushed, or else pushes the term in a slot.
type instruction struct {
	known  *term
	symbol *symbol
	slot   int
}

// translate returns the instructions that build t. A part whose variables are
// all known is built now, once.
func (s *System) translate(t ast.Term, variable func(ast.Var) instruction) []instruction {
	var code []instruction
	for sub := range postorder(t) {
		if v, isVar := sub.(ast.Var); isVar {
			code = append(code, variable(v))
			continue
		}
		root := s.symbolOf(sub)
		start := len(code) - root.Arity
		if slices.ContainsFunc(code[start:], func(in instruction) bool { return in.known == nil }) {
			code = append(code, instruction{symbol: root})
			continue
		}
		known := allocate(root)
		for i, in := range code[start:] {
			known.args[i] = in.known
		}
		code = append(code[:start], instruction{known: known.sealed()})
	}
	return slices.Clone(code)
}

// build runs code. The stack is scratch space.
func build(code []instruction, slots []*term, stack *[]*term) *term {
	pushed := (*stack)[:0]
	for _, in := range code {
		switch {
		case in.known != nil:
			pushed = append(pushed, in.known)
		case in.symbol != nil:
			start := len(pushed) - in.symbol.Arity
			pushed = append(pushed[:start], apply(in.symbol, pushed[start:]))
		default:
			pushed = append(pushed, slots[in.slot])
		}
	}
	*stack = pushed
	return pushed[0]
}

// postorder yields the terms inside t and then t, left to right.
func postorder(t ast.Term) iter.Seq[ast.Term] {
	type visit struct {
		ast.Term
		done int
	}
	return func(yield func(ast.Term) bool) {
		for path := []visit{{Term: t}}; len(path) > 0; {
			last := &path[len(path)-1]
			if args := ast.Args(last.Term); last.done < len(args) {
				last.done++
				path = append(path, visit{Term: args[last.done-1]})
			} else if !yield(pop(&path).Term) {
				return
			}
		}
	}
}

func pop[T any](stack *[]T) T {
	last := (*stack)[len(*stack)-1]
	*stack = (*stack)[:len(*stack)-1]
	return last
}

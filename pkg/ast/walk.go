package ast

import "iter"

// Subterms yields t and every term inside it, parents first, left to right.
func Subterms(t Term) iter.Seq[Term] {
	return func(yield func(Term) bool) { walk(t, yield) }
}

// walk loops on the last argument, so a long list costs no stack.
func walk(t Term, visit func(Term) bool) bool {
	for visit(t) {
		args := Args(t)
		if len(args) == 0 {
			return true
		}
		for _, arg := range args[:len(args)-1] {
			if !walk(arg, visit) {
				return false
			}
		}
		t = args[len(args)-1]
	}
	return false
}

// Vars returns the distinct variables of the terms in order of appearance.
func Vars(terms ...Term) []Var {
	var vars []Var
	seen := map[int]bool{}
	for _, t := range terms {
		for sub := range Subterms(t) {
			if v, ok := sub.(Var); ok && !seen[v.ID] {
				seen[v.ID] = true
				vars = append(vars, v)
			}
		}
	}
	return vars
}

// Ground reports whether t has no variables.
func Ground(t Term) bool {
	return walk(t, func(sub Term) bool {
		_, isVar := sub.(Var)
		return !isVar
	})
}

// Equal reports whether a and b are the same term. Variables are compared by
// ID, and an integer never equals a float.
func Equal(a, b Term) bool {
	for {
		switch x := a.(type) {
		case Var:
			y, ok := b.(Var)
			return ok && x.ID == y.ID
		case BigInt:
			y, ok := b.(BigInt)
			return ok && x.value.Cmp(y.value) == 0
		case *Compound:
			if a == b {
				return true
			}
			others, ok := Match(b, x.Functor, len(x.Args))
			if !ok {
				return false
			}
			last := len(others) - 1
			for i, other := range others[:last] {
				if !Equal(x.Args[i], other) {
					return false
				}
			}
			a, b = x.Args[last], others[last]
		default:
			return a == b
		}
	}
}

// Substitute returns t with each variable v replaced by value(v), called left
// to right. Parts that do not change are shared with t.
func Substitute(t Term, value func(Var) Term) Term {
	type link struct {
		node *Compound
		args []Term
	}
	spine := make([]link, 0, 8)
	for c, ok := t.(*Compound); ok; c, ok = t.(*Compound) {
		args, last := c.Args, len(c.Args)-1
		for i, arg := range c.Args[:last] {
			args = withArg(c, args, i, Substitute(arg, value))
		}
		spine = append(spine, link{c, args})
		t = c.Args[last]
	}
	if v, ok := t.(Var); ok {
		t = value(v)
	}
	for i := len(spine) - 1; i >= 0; i-- {
		c := spine[i].node
		args := withArg(c, spine[i].args, len(c.Args)-1, t)
		t = c
		if &args[0] != &c.Args[0] {
			t = &Compound{c.Functor, args}
		}
	}
	return t
}

// withArg sets args[i], copying args first if they are still those of c.
func withArg(c *Compound, args []Term, i int, arg Term) []Term {
	if args[i] == arg {
		return args
	}
	if &args[0] == &c.Args[0] {
		args = append([]Term(nil), args...)
	}
	args[i] = arg
	return args
}

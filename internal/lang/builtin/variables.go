package builtin

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A pacer lets the limits of a store stop a long traversal.
type pacer[T comparable] struct {
	store Store[T]
	nodes int
}

// step counts a node. Now and then it charges for the tables that so many may have filled.
func (p *pacer[T]) step() error {
	const chargeEvery = 1 << 12
	p.nodes++
	if p.nodes%chargeEvery != 0 {
		return nil
	}
	return charge(p.store, chargeEvery)
}

// variablesOf returns the distinct variables of t, depth first and left to right.
func variablesOf[T comparable](s Store[T], t T) (vars []T, err error) {
	pace := pacer[T]{store: s}
	var met visited[T]
	seen := map[T]bool{}
	for pending := append(make([]T, 0, 16), t); len(pending) > 0; {
		if err := pace.step(); err != nil {
			return nil, err
		}
		t = s.Deref(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		switch kind := s.Kind(t); {
		case kind == Variable && !seen[t]:
			seen[t] = true
			vars = append(vars, t)
		case kind == Compound && met.first(t):
			for i := s.Symbol(t).Arity - 1; i >= 0; i-- {
				pending = append(pending, s.Arg(t, i))
			}
		}
	}
	return vars, nil
}

// termVariables is term_variables/2, and term_variables/3, whose list has a given tail.
func termVariables[T comparable](s Store[T], args []T) (bool, error) {
	vars, err := variablesOf(s, args[0])
	if err != nil {
		return false, err
	}
	if len(args) == 2 {
		return unifyList(s, args[1], vars)
	}
	if err := charge(s, listArguments*len(vars)); err != nil {
		return false, err
	}
	return s.Unify(args[1], newList(s, vars, args[2])), nil
}

// numberVariables is numbervars/3.
func numberVariables[T comparable](s Store[T], args []T) (bool, error) {
	context := ast.Symbol{Name: "numbervars", Arity: 3}
	start := s.Deref(args[1])
	if err := want(s, start, "integer", context); err != nil {
		return false, err
	}
	n := s.Number(start)
	vars, err := variablesOf(s, args[0])
	if err == nil {
		err = charge(s, 2*len(vars))
	}
	if err != nil {
		return false, err
	}
	for _, v := range vars {
		s.Unify(v, s.NewTerm("$VAR", []T{s.NewNumber(n)}))
		n, err = arith.Add(n, arith.Int(1))
		if err != nil {
			return false, Arithmetic(err, context)
		}
	}
	return s.Unify(args[2], s.NewNumber(n)), nil
}

// alike walks two terms side by side. It reports whether they have the same
// symbols, and variable accepts each variable of a with what stands in its place.
func alike[T comparable](s Store[T], a, b T, variable func(v, other T) bool) (bool, error) {
	pace := pacer[T]{store: s}
	var met visited[[2]T]
	for pending := append(make([][2]T, 0, 16), [2]T{a, b}); len(pending) > 0; {
		if err := pace.step(); err != nil {
			return false, err
		}
		pair := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		a := s.Deref(pair[0])
		b := s.Deref(pair[1])
		switch kind := s.Kind(a); {
		case kind == Variable:
			if !variable(a, b) {
				return false, nil
			}
		case compareRoots(s, a, b) != 0:
			return false, nil
		case kind == Compound && met.first([2]T{a, b}):
			for i := s.Symbol(a).Arity - 1; i >= 0; i-- {
				pending = append(pending, [2]T{s.Arg(a, i), s.Arg(b, i)})
			}
		}
	}
	return true, nil
}

// subsumes reports whether binding variables of general alone can make it specific.
func subsumes[T comparable](s Store[T], general, specific T) (bool, error) {
	vars, err := variablesOf(s, specific)
	if err != nil {
		return false, err
	}
	values := make(map[T]T, len(vars))
	for _, v := range vars {
		values[v] = v
	}
	return alike(s, general, specific, func(v, other T) bool {
		if value, isBound := values[v]; isBound {
			return Compare(s, value, other) == 0
		}
		values[v] = other
		return true
	})
}

// variants reports whether two terms are the same but for the names of their variables.
func variants[T comparable](s Store[T], a, b T) (bool, error) {
	renamed := map[T]T{}
	taken := map[T]bool{}
	return alike(s, a, b, func(v, other T) bool {
		if name, met := renamed[v]; met {
			return name == other
		}
		free := s.Kind(other) == Variable && !taken[other]
		renamed[v] = other
		taken[other] = true
		return free
	})
}

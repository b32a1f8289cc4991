package builtin

import (
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// smallTerm is the number of compounds that a traversal passes before it starts
// to remember them. Most terms end sooner, and need no table.
const smallTerm = 1024

// rememberEvery keeps the table small beside a large term. A traversal then goes
// into at most so many compounds for each that the term has.
const rememberEvery = 16

// visited cuts short a traversal of a cyclic or much shared term.
type visited[K comparable] struct {
	count int
	seen  map[K]struct{}
}

// first reports whether to go into key. It says so only finitely often for each.
func (v *visited[K]) first(key K) bool {
	v.count++
	if v.count <= smallTerm {
		return true
	}
	if _, met := v.seen[key]; met {
		v.count--
		return false
	}
	if v.count%rememberEvery == 0 {
		if v.seen == nil {
			v.seen = map[K]struct{}{}
		}
		v.seen[key] = struct{}{}
	}
	return true
}

// Ground reports whether t has no unbound variable.
func Ground[T comparable](s Store[T], t T) bool {
	var met visited[T]
	for pending := append(make([]T, 0, 16), t); len(pending) > 0; {
		t = s.Deref(pending[len(pending)-1])
		pending = pending[:len(pending)-1]
		switch kind := s.Kind(t); {
		case kind == Variable:
			return false
		case kind == Compound && met.first(t):
			for i := s.Symbol(t).Arity - 1; i >= 0; i-- {
				pending = append(pending, s.Arg(t, i))
			}
		}
	}
	return true
}

// A folder computes a value of type R for a term from those of its arguments.
type folder[T comparable, R any] struct {
	// node is called on every subterm, and must not keep args.
	node func(t T, args []R) (R, error)
	// cycle is called on a compound that is met inside itself.
	cycle func(t T) (R, error)
}

var errNotSmall = errors.New("not a small term")

func (f folder[T, R]) fold(s Store[T], t T) (R, error) {
	result, err := f.run(s, t, nil)
	if err == errNotSmall {
		return f.run(s, t, map[T]*R{})
	}
	return result, err
}

// run keeps in known the value of each compound, nil while it is under way.
// Without that table it gives up on all but small terms.
func (f folder[T, R]) run(s Store[T], root T, known map[T]*R) (result R, err error) {
	type task struct {
		term  T
		arity int // nonzero once the arguments are scheduled
	}
	values := make([]R, 0, 8)
	compounds := 0
	for tasks := append(make([]task, 0, 16), task{term: root}); len(tasks) > 0; {
		next := tasks[len(tasks)-1]
		tasks = tasks[:len(tasks)-1]
		t := s.Deref(next.term)
		if next.arity > 0 || s.Kind(t) != Compound {
			rest := len(values) - next.arity
			result, err = f.node(t, values[rest:])
			values = values[:rest]
			if known != nil && next.arity > 0 {
				known[t] = new(result)
			}
		} else if value, met := known[t]; value != nil {
			result = *value
		} else if met {
			result, err = f.cycle(t)
		} else {
			compounds++
			if known != nil {
				known[t] = nil
			} else if compounds > smallTerm {
				return result, errNotSmall
			}
			arity := s.Symbol(t).Arity
			tasks = append(tasks, task{t, arity})
			for i := arity - 1; i >= 0; i-- {
				tasks = append(tasks, task{term: s.Arg(t, i)})
			}
			continue
		}
		if err != nil {
			return result, err
		}
		values = append(values, result)
	}
	return result, nil
}

// Copy returns t with new variables. It shares with t only parts that hold no
// variable, bound or not. The copy of a cyclic term is tied by bindings.
func Copy[T comparable](s Store[T], t T) T {
	// standIn has a new variable for each old one, and for each compound on a cycle.
	standIn := map[T]T{}
	variableFor := func(t T) (T, error) {
		v, ok := standIn[t]
		if !ok {
			v = s.NewVar()
			standIn[t] = v
		}
		return v, nil
	}
	node := func(t T, args []T) (T, error) {
		if s.Kind(t) == Variable {
			return variableFor(t)
		}
		for i, arg := range args {
			if arg != s.Arg(t, i) {
				copied := s.NewTerm(s.Symbol(t).Name, slices.Clone(args))
				if v, onCycle := standIn[t]; onCycle {
					s.Unify(v, copied)
				}
				return copied, nil
			}
		}
		return t, nil
	}
	copied, _ := folder[T, T]{node, variableFor}.fold(s, t) // neither function fails
	return copied
}

// Import builds t in a store. It adds to vars, by ID, a new variable for each
// that is not yet there; vars may be nil if the caller does not need them.
func Import[T comparable](s Store[T], t ast.Term, vars map[int]T) T {
	if vars == nil {
		vars = map[int]T{}
	}
	var spine []*ast.Compound
	for c, ok := t.(*ast.Compound); ok; c, ok = t.(*ast.Compound) {
		spine = append(spine, c)
		t = c.Args[len(c.Args)-1]
	}
	args := make([][]T, len(spine))
	for i, c := range spine {
		args[i] = make([]T, 0, len(c.Args))
		for _, arg := range c.Args[:len(c.Args)-1] {
			args[i] = append(args[i], Import(s, arg, vars))
		}
	}
	built := importLeaf(s, t, vars)
	for i, c := range slices.Backward(spine) {
		built = s.NewTerm(c.Functor, append(args[i], built))
	}
	return built
}

func importLeaf[T comparable](s Store[T], t ast.Term, vars map[int]T) T {
	switch t := t.(type) {
	case ast.Atom:
		return s.NewTerm(string(t), nil)
	case ast.Var:
		if _, ok := vars[t.ID]; !ok {
			vars[t.ID] = s.NewVar()
		}
		return vars[t.ID]
	}
	n, _ := arith.FromTerm(t)
	return s.NewNumber(n)
}

package modes

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// facts are what is known at a point of a block: the conditions that held on the
// way there, and the values that were computed without an error.
type facts []*Expr

func (known facts) with(more ...*Expr) facts { return append(slices.Clip(known), more...) }

// after returns the facts that hold once steps have succeeded.
func (known facts) after(steps ...Step) facts {
	for _, step := range steps {
		switch step := step.(type) {
		case *Test:
			known = known.with(step.Condition.conjuncts()...)
		case *Let:
			if step.Value.MayRaise() && !step.Value.Type.Is(Bool) {
				known = known.with(step.Value)
			}
		}
	}
	return known
}

// failing returns the facts that hold once steps have failed.
func (known facts) failing(steps []Step) facts {
	if conditions := Conditions(steps); len(conditions) == len(steps) {
		return known.with(Conjunction(conditions...).Negated())
	}
	return known
}

// refute reports whether a condition is sure not to hold.
func (known facts) refute(c *Expr) bool {
	return c.IsFalse() || slices.ContainsFunc(known, func(fact *Expr) bool { return fact.Type.Is(Bool) && contradict(fact, c) })
}

// prove reports whether a condition is sure to hold.
func (known facts) prove(c *Expr) bool {
	return c.isTrue() || slices.ContainsFunc(known, func(fact *Expr) bool { return Same(fact, c) })
}

// safe reports whether evaluating e is sure to raise no error.
func (known facts) safe(e *Expr) bool {
	if !e.Raises {
		return !slices.ContainsFunc(e.Args, func(arg *Expr) bool { return !known.safe(arg) })
	}
	return slices.ContainsFunc(known, func(fact *Expr) bool {
		isNumber := fact.Op == Equal && e.Name == "evaluate" && Same(fact.Args[0], e.Args[0]) && typeOf(fact.Args[1].Value).isNumeric()
		return isNumber || evaluates(fact, e)
	})
}

// evaluates reports whether part was evaluated whenever whole was.
func evaluates(whole, part *Expr) bool {
	args := whole.Args
	if whole.Op == And {
		args = args[:min(1, len(args))]
	}
	return Same(whole, part) || slices.ContainsFunc(args, func(arg *Expr) bool { return evaluates(arg, part) })
}

// contradict reports whether two conditions never both hold.
func contradict(a, b *Expr) bool {
	if Same(a.Negated(), b) {
		return true
	}
	if x, rootX, ok := rootOf(a); ok {
		if y, rootY, ok := rootOf(b); ok && Same(x, y) {
			return !ast.Equal(rootX, rootY) && (a.Op == b.Op || !sameFunctor(rootX, rootY))
		}
	}
	x, okX := relationOf(a)
	y, okY := relationOf(b)
	return okX && okY && (x.excludes(y) || x.excludes(y.converse()))
}

// rootOf returns the value that a condition tests, and the constant that it
// equals or a term with the functor that it has.
func rootOf(c *Expr) (value *Expr, root ast.Term, ok bool) {
	switch {
	case c.Op == Equal && c.Args[1].Op == Constant:
		return c.Args[0], c.Args[1].Value, true
	case c.Op == HasFunctor:
		return c.Args[0], ast.New(c.Name, slices.Repeat([]ast.Term{ast.Nil}, c.Index)...), true
	}
	return nil, nil, false
}

func sameFunctor(a, b ast.Term) bool {
	x, _ := ast.SymbolOf(a)
	y, _ := ast.SymbolOf(b)
	return x == y
}

// A relation says that comparing two values has one of some outcomes.
type relation struct {
	left, right *Expr
	outcomes    arith.Comparison
	// byOrder tells the standard order of terms from the order of numbers. Equality holds in both.
	byOrder, isEquality bool
}

const anyOutcome = arith.Less | arith.Equal | arith.Greater | arith.Unordered

// relationOf returns a relation that follows from a condition.
func relationOf(c *Expr) (relation, bool) {
	switch {
	case c.Op == Equal:
		return relation{left: subject(c.Args[0]), right: subject(c.Args[1]), outcomes: arith.Equal, isEquality: true}, true
	case c.Op == Compare:
		return relation{left: subject(c.Args[0]), right: subject(c.Args[1]), outcomes: c.Outcomes, byOrder: !c.Args[0].Type.isNumeric()}, true
	case c.Op == Not && c.Args[0].Op == Compare:
		r, _ := relationOf(c.Args[0])
		r.outcomes ^= anyOutcome
		return r, true
	}
	return relation{}, false
}

// subject returns the value that e is a representation, or the evaluation, of.
func subject(e *Expr) *Expr {
	e = e.defined()
	if e.Op == Convert || e.Op == Primitive && e.Name == "evaluate" {
		return subject(e.Args[0])
	}
	return e
}

func (r relation) converse() relation {
	r.left, r.right = r.right, r.left
	if less, greater := r.outcomes&arith.Less != 0, r.outcomes&arith.Greater != 0; less != greater {
		r.outcomes ^= arith.Less | arith.Greater
	}
	return r
}

// excludes reports whether two relations with the same left side never both hold.
func (r relation) excludes(other relation) bool {
	if !Same(r.left, other.left) || r.byOrder != other.byOrder && !r.isEquality && !other.isEquality {
		return false
	}
	unordered := r.outcomes & other.outcomes & arith.Unordered
	x, isNumber := r.right.number()
	y, otherIsNumber := other.right.number()
	if !isNumber || !otherIsNumber || r.byOrder || other.byOrder {
		return Same(r.right, other.right) && r.outcomes&other.outcomes == 0
	}
	switch {
	case arith.Equal.Holds(x, y):
		return r.outcomes&other.outcomes == 0
	case arith.Less.Holds(x, y):
		return unordered == 0 && r.outcomes&arith.Greater == 0 && other.outcomes&arith.Less == 0
	case arith.Greater.Holds(x, y):
		return unordered == 0 && r.outcomes&arith.Less == 0 && other.outcomes&arith.Greater == 0
	}
	return false
}

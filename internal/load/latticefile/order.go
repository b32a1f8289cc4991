package latticefile

import (
	"errors"
	"fmt"
	"math"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile/compiler"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An order is the degrees of a file, with leq/2. It implements [degree.Order].
type order struct {
	*engine
	catalogue   catalogue
	bottom, top degree.Degree
	// named holds those of bottom and top that have no number in them, such as
	// pos_inf and +inf. Calls on them are compiled, as those on numbers are.
	named map[degree.Degree]ast.Term
	// infinities are the bounds that arithmetic takes for an infinite float, by that float.
	infinities map[float64]degree.Degree

	member, leq *procedure
	// ascending says that leq/2 is =< on numbers.
	ascending bool
	// supremum and infimum are nil if the file lacks them.
	supremum, infimum *procedure
	// bounds remembers the suprema and infima that were derived.
	bounds [2]*procedure
	// operations define the file's connectives, in textual order.
	operations []operation

	// listed holds all the degrees if finite is set, and else a sample.
	listed []degree.Degree
	finite bool
	// numeric says that only numbers are degrees.
	numeric bool
}

func newOrder(e *engine) (o *order, err error) {
	o = &order{engine: e, catalogue: catalogue{places: map[string]degree.Degree{}}}
	o.bottom, err = o.extreme("bot")
	if err != nil {
		return nil, err
	}
	o.top, err = o.extreme("top")
	if err != nil {
		return nil, err
	}
	if o.top == o.bottom {
		return nil, diagnose(e.rules[ast.Symbol{Name: "top", Arity: 1}][0].Pos, "top and bottom are the same degree; a lattice needs at least two")
	}
	o.nameBounds()
	o.member, o.leq = o.newTest(ast.Symbol{Name: "member", Arity: 1}), o.newTest(ast.Symbol{Name: "leq", Arity: 2})
	o.ascending = o.leq.tree.Form() == "x1=<x2"
	o.supremum, o.infimum = o.newFunction(ast.Symbol{Name: "supremum", Arity: 3}), o.newFunction(ast.Symbol{Name: "infimum", Arity: 3})
	for _, predicate := range e.symbols {
		if symbol, ok := connectiveOf(predicate); ok {
			o.operations = append(o.operations, operation{symbol, o.newFunction(predicate)})
		}
	}
	o.bounds = [2]*procedure{o.derivation(upward), o.derivation(downward)}
	o.leq.interpret = func(args []ast.Term) (degree.Degree, error) {
		_, err := o.leq.ask(snapped(args[0], args[1]), args[1])
		return degree.Degree{}, err
	}
	return o, nil
}

func (o *order) nameBounds() {
	o.named, o.infinities = map[degree.Degree]ast.Term{}, map[float64]degree.Degree{}
	for _, bound := range []degree.Degree{o.bottom, o.top} {
		t := o.Term(bound)
		if bound.B >= firstListed && ast.Equal(asIntegers(t), withFloats(t)) {
			o.named[bound] = t
		}
		if n, err := arith.Eval(t, nil); err == nil && math.IsInf(n.Float64(), 0) {
			o.infinities[n.Float64()] = bound
		}
	}
}

// extreme returns the degree that bot/1 or top/1 gives.
func (o *order) extreme(name string) (d degree.Degree, err error) {
	value, err := o.first(name)
	_, isVar := value.(ast.Var)
	switch {
	case err != nil:
	case value == nil || isVar:
		err = errNoSolution
	default:
		d, err = o.catalogue.encode(value)
	}
	if err != nil {
		return d, diagnose(o.rules[ast.Symbol{Name: name, Arity: 1}][0].Pos, "%s/1 gives no degree: %v", name, err)
	}
	return d, nil
}

func (o *order) Term(d degree.Degree) ast.Term { return o.catalogue.decode(d) }

// Member accepts a term that member/1 accepts in some spelling of its numbers,
// and returns it in that spelling. An error in member/1 counts as a refusal.
func (o *order) Member(t ast.Term) (degree.Degree, bool) {
	n, isNumber := arith.FromTerm(t)
	if isNumber {
		if d, plain := fromNumber(n); plain && o.acceptsFinite(d) {
			return d, true
		}
	} else if o.numeric || !ast.Ground(t) {
		return degree.Degree{}, false
	}
	d, err := o.catalogue.encode(t)
	if err != nil {
		return d, false
	}
	if o.accepts(d) {
		return d, true
	}
	return o.respelt(t)
}

func (o *order) accepts(d degree.Degree) bool {
	return d == o.top || d == o.bottom || o.member.holds(d)
}

// acceptsFinite is the quick way of Member, for a number. It leaves infinities to the slow one.
func (o *order) acceptsFinite(d degree.Degree) bool { return !math.IsInf(d.Float(), 0) && o.accepts(d) }

// computed returns the degree that is the result of a tree, if that is quick to tell.
func (o *order) computed(d degree.Degree) (degree.Degree, bool) {
	if d.B >= firstListed {
		return d, true
	}
	if math.IsInf(d.Float(), 0) {
		bound, ok := o.infinities[d.Float()]
		return bound, ok
	}
	d = unsigned(d)
	return d, o.member.tree.AlwaysSucceeds() || o.accepts(d)
}

// respelt finds the degree that t is but for rounding or spelling.
func (o *order) respelt(t ast.Term) (degree.Degree, bool) {
	if o.finite {
		for _, d := range o.listed {
			if alike(t, o.Term(d)) {
				return d, true
			}
		}
		return degree.Degree{}, false
	}
	rounded := degree.Round(t, degree.AnswerDigits+1)
	for _, other := range []ast.Term{rounded, asIntegers(rounded), withFloats(rounded)} {
		if d, err := o.catalogue.encode(other); err == nil && o.accepts(d) {
			return d, true
		}
	}
	return degree.Degree{}, false
}

// result reads what a function of the file gave.
func (o *order) result(value ast.Term) (degree.Degree, error) {
	if _, isVar := value.(ast.Var); isVar {
		return degree.Degree{}, errors.New("it leaves its result unbound")
	}
	d, err := o.catalogue.encode(value)
	if err != nil {
		return d, err
	}
	// Arithmetic on a bound that is spelt -inf or +inf gives a float.
	if bound, ok := o.infinities[d.Float()]; ok && d.B == compiler.SpeltAsFloat {
		return bound, nil
	}
	if d, ok := o.Member(o.Term(d)); ok {
		return d, nil
	}
	return d, fmt.Errorf("it gives %s, which member/1 does not accept", o.show(value))
}

// Leq holds of equal degrees whatever leq/2 says. An error in leq/2 counts as a no.
func (o *order) Leq(a, b degree.Degree) bool {
	if o.ascending && a.B|b.B == compiler.SpeltAsFloat {
		return degree.LeqFloat(a.Float(), b.Float())
	}
	x, aIsNumber := compiler.ToNumber(a)
	y, bIsNumber := compiler.ToNumber(b)
	if a == b || aIsNumber && bIsNumber && near(x, y) || o.leq.holds(a, b) {
		return true
	}
	return !aIsNumber && !bIsNumber && !o.finite && alike(o.Term(a), o.Term(b))
}

package symbolic

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// The most symbols of a formula that may be printed: in a rule, and in an answer.
const (
	maxRuleSize   = 2_000
	maxAnswerSize = 5_000_000
)

// errNotFolded makes a transformation leave an application as it is written, as it
// does any that raises an error.
var errNotFolded = errors.New("its value is left for run time")

// A connective is a truth function on degrees and formulas.
type connective struct {
	*degree.Connective
	lattice *Lattice
	// formula is what it makes of symbolic arguments, but for Args.
	formula Formula
	// values are the connectives of the base lattice that it may stand for.
	values []*degree.Connective
	// total reports whether each value is defined on all the sample degrees.
	total func() bool
}

// Resolve returns the lifted connective that a spelling means. It serves
// [degree.Lattice.Connective].
func (l *Lattice) Resolve(spelling string, arity int) (*degree.Connective, error) {
	name := l.Base.Spelling(spelling)
	if chars.IsSymbolicConnective(name) {
		if name != spelling {
			arity = 2 // a default connective folds
		}
		symbol := ast.Symbol{Name: name, Arity: arity}
		return l.lift(symbol, Formula{Symbol: symbol, functor: name}), nil
	}
	c, err := l.Base.Connective(name, arity)
	if err != nil {
		return nil, err
	}
	if l.purpose == Answering && name != spelling {
		name = name[:1]
	}
	return l.lift(ast.Symbol{Name: name, Arity: c.Arity}, Formula{Connective: c, functor: name}), nil
}

// lift returns the one connective for a key, so that == compares them.
func (l *Lattice) lift(key ast.Symbol, f Formula) *degree.Connective {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if l.connectives[key] == nil {
		c := l.newConnective(f)
		l.connectives[key] = c.Connective
		l.lifts[c.Connective] = c
	}
	return l.connectives[key]
}

// IsPartial reports whether some value of a lifted connective is undefined on some degrees.
func (l *Lattice) IsPartial(lifted *degree.Connective) bool {
	l.mutex.Lock()
	c := l.lifts[lifted]
	l.mutex.Unlock()
	return !c.total()
}

func (l *Lattice) newConnective(f Formula) *connective {
	c := &connective{lattice: l, formula: f}
	binary := func(a, b degree.Degree) (degree.Degree, error) { return c.apply([]degree.Degree{a, b}) }
	switch base := f.Connective; {
	case base != nil:
		c.values = []*degree.Connective{base}
		c.Connective = &degree.Connective{Name: base.Name, Arity: base.Arity, Apply: c.apply}
		if base.Binary != nil {
			c.Binary = binary
		}
	case f.Symbol.Name == l.Base.And || f.Symbol.Name == l.Base.Or:
		c.Connective = degree.NewConnective(f.Symbol.Name, f.Symbol.Arity, c.apply)
	default:
		c.Connective = &degree.Connective{Name: f.Symbol.Name, Arity: f.Symbol.Arity, Apply: c.apply}
	}
	if f.Connective == nil && l.purpose == Tuning {
		c.values = Candidates(l.Base, f.Symbol)
	} else if f.Connective == nil {
		c.values = Connectives(l.Base, f.Symbol)
	}
	c.Lattice = l.lifted
	c.Obeys = c.obeys
	c.total = sync.OnceValue(func() bool { return !slices.ContainsFunc(c.values, (*degree.Connective).Partial) })
	return c
}

// shares reports whether each value of c obeys the laws.
func (c *connective) shares(laws degree.Laws) bool {
	return c.values != nil && !slices.ContainsFunc(c.values, func(value *degree.Connective) bool { return !value.Has(laws) })
}

func (c *connective) obeys(laws degree.Laws) bool {
	switch l := c.lattice; {
	case l.purpose == Tuning && laws&degree.Monotone != 0:
		return false
	case l.purpose == Answering && c.formula.Connective == nil && c.Name != l.Base.And:
		return false
	}
	return c.shares(laws)
}

// AndHas reports whether each value of the default & obeys the laws, whatever
// the purpose of l hides from engines.
func (l *Lattice) AndHas(laws degree.Laws) bool {
	c := connective{}
	if and, err := l.Base.Connective("&", 2); err == nil {
		c.values = []*degree.Connective{and}
	} else {
		c.values = Connectives(l.Base, ast.Symbol{Name: l.Base.And, Arity: 2})
	}
	return c.shares(laws)
}

func (c *connective) apply(args []degree.Degree) (degree.Degree, error) {
	l, f := c.lattice, c.formula
	if f.Connective != nil && !slices.ContainsFunc(args, IsFormula) {
		return f.Connective.Apply(args)
	}
	if l.purpose != Answering && c.total() {
		if d, ok := c.simplified(args); ok {
			return d, nil
		}
	}
	f.Args = args
	d, size := l.intern(f)
	switch {
	case l.purpose == Answering && size > maxAnswerSize:
		return d, fmt.Errorf("a symbolic degree is past the size limit of %d symbols", maxAnswerSize)
	case l.purpose == Transforming && (size > maxRuleSize || !c.total()):
		// As a degree it could move ahead of a goal, and raise an error that the goal spared.
		return d, errNotFolded
	case l.purpose == Tuning && !c.total():
		l.mutex.Lock()
		defer l.mutex.Unlock()
		l.partial = append(l.partial, d)
	}
	return d, nil
}

// simplified returns the value that an absorbing or a neutral argument leaves.
func (c *connective) simplified(args []degree.Degree) (degree.Degree, bool) {
	base := c.lattice.Base
	for i, arg := range args {
		switch {
		case arg == base.Bottom && c.shares(degree.BottomAbsorbs):
			return arg, true
		case len(args) != 2:
		case arg == base.Top && c.shares(degree.TopIdentity), arg == base.Bottom && c.shares(degree.BottomIdentity):
			return args[1-i], true
		}
	}
	return degree.Degree{}, false
}

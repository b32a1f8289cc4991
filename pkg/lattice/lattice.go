// Package lattice lets a Go program supply its own degrees of truth.
//
// The laws that pruning and transformations rest on are not taken on trust:
// each connective is checked against them on the definition's samples.
package lattice

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Lattice can be given to any number of programs.
type Lattice degree.Handle

// A Definition describes a lattice whose degrees are Go values. Its functions
// must be pure, and safe for concurrent use.
type Definition[D comparable] struct {
	// Name is for messages.
	Name        string
	Top, Bottom D
	// Sup and Inf also give the order, and the defaults |godel and &godel.
	Sup, Inf func(a, b D) D
	// Read reports whether a term is a degree, and Write is its inverse.
	Read  func(ast.Term) (D, bool)
	Write func(D) ast.Term
	// Samples are the degrees on which laws are checked: all of them if they are
	// few, else a varied choice. Finite says that they are all.
	Samples []D
	Finite  bool
	// Connectives are further truth functions, by spelling: "&prod", "@very".
	Connectives map[string]Connective[D]
	// Distance, which is never negative, lets programs on the lattice be tuned.
	// The candidates of a symbolic degree are then Bottom, Top and the Samples.
	Distance func(a, b D) float64
}

// A Connective is a truth function of a fixed number of arguments.
type Connective[D comparable] struct {
	Arity int
	Apply func(args []D) D
}

// New returns the lattice that def describes. It keeps every distinct degree
// that its programs compute.
func New[D comparable](def Definition[D]) (*Lattice, error) {
	if def.Sup == nil || def.Inf == nil || def.Read == nil || def.Write == nil || len(def.Samples) == 0 {
		return nil, errors.New("lattice " + def.Name + ": Sup, Inf, Read, Write and Samples are all required")
	}
	o := &order[D]{def: def, numbers: map[D]degree.Degree{}}
	l := &degree.Lattice{Order: o, Name: def.Name, Top: o.encode(def.Top), Bottom: o.encode(def.Bottom), Finite: def.Finite}
	l.Members = fmt.Sprintf("a degree from %s to %s", ast.Format(def.Write(def.Bottom)), ast.Format(def.Write(def.Top)))
	for _, d := range append([]D{def.Bottom, def.Top}, def.Samples...) {
		if def.Sup(d, def.Top) != def.Top || def.Sup(d, def.Bottom) != d {
			return nil, fmt.Errorf("lattice %s: %s is not between Bottom and Top", def.Name, ast.Format(def.Write(d)))
		}
		if !slices.Contains(l.Samples, o.encode(d)) {
			l.Samples = append(l.Samples, o.encode(d))
		}
	}
	l.DefineBounds(false)
	l.DefineGodel()
	l.Tuning = l.BuiltinTuning(func() []degree.Degree { return l.Samples }, o.distance())
	for _, name := range slices.Sorted(maps.Keys(def.Connectives)) {
		c := def.Connectives[name]
		if len(name) < 2 || !degree.IsConnective(name) || c.Arity < 1 || c.Apply == nil {
			return nil, fmt.Errorf("lattice %s: the connective %q needs a name such as &prod, an Arity and an Apply", def.Name, name)
		}
		l.Define(o.connective(name, c))
	}
	return (*Lattice)(degree.NewHandle(l)), nil
}

// An order numbers the user's degrees as it meets them.
type order[D comparable] struct {
	def     Definition[D]
	mutex   sync.Mutex
	values  []D
	numbers map[D]degree.Degree
}

func (o *order[D]) encode(value D) degree.Degree {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	d, seen := o.numbers[value]
	if !seen {
		d = degree.Degree{A: uint64(len(o.values))}
		o.numbers[value] = d
		o.values = append(o.values, value)
	}
	return d
}

func (o *order[D]) decode(d degree.Degree) D {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	return o.values[d.A]
}

func (o *order[D]) Member(t ast.Term) (degree.Degree, bool) {
	value, ok := o.def.Read(t)
	if !ok {
		return degree.Degree{}, false
	}
	return o.encode(value), true
}

func (o *order[D]) Term(d degree.Degree) ast.Term { return o.def.Write(o.decode(d)) }

func (o *order[D]) Leq(a, b degree.Degree) bool {
	high := o.decode(b)
	return o.def.Sup(o.decode(a), high) == high
}

func (o *order[D]) Sup(a, b degree.Degree) (degree.Degree, error) {
	return o.encode(o.def.Sup(o.decode(a), o.decode(b))), nil
}

func (o *order[D]) Inf(a, b degree.Degree) (degree.Degree, error) {
	return o.encode(o.def.Inf(o.decode(a), o.decode(b))), nil
}

func (o *order[D]) distance() func(a, b degree.Degree) float64 {
	if o.def.Distance == nil {
		return nil
	}
	return func(a, b degree.Degree) float64 { return o.def.Distance(o.decode(a), o.decode(b)) }
}

func (o *order[D]) connective(name string, c Connective[D]) *degree.Connective {
	apply := func(args []degree.Degree) (degree.Degree, error) {
		values := make([]D, len(args))
		for i, d := range args {
			values[i] = o.decode(d)
		}
		return o.encode(c.Apply(values)), nil
	}
	return degree.NewConnective(name, c.Arity, apply)
}

// Package compiler compiles Prolog predicates over numbers to decision trees.
//
// The compiler runs a predicate on inputs of which it knows only that they are
// numbers, or else given terms such as pos_inf. Calls, cuts and backtracking happen at compile time; each test on an
// input becomes a branch, and each first solution a leaf that holds an
// expression. Where the predicate does something else, the leaf says so, and the
// caller asks an interpreter. A tree is thus never a guess: what it answers,
// Prolog answers too, unless Prolog trips over a value that is never used.
package compiler

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// An Outcome is how a call ends.
type Outcome uint8

// The outcomes of a call.
const (
	Unknown Outcome = iota // the tree cannot tell
	Succeeds
	Fails
	Raises
)

// A Tree is a compiled predicate. It is safe for concurrent use.
type Tree struct {
	// A branch has a test.
	test            *test
	then, otherwise *Tree
	// A leaf has an outcome, and a value if it is a function's success: a number,
	// or else a bound.
	outcome Outcome
	value   *expr
	bound   *degree.Degree
}

type testKind uint8

const (
	comparison testKind = iota
	identical           // equal, and both integers or both floats
	isFloat
	isInteger
)

type test struct {
	kind        testKind
	relation    arith.Comparison
	left, right *expr
}

// Run returns the outcome of the call, and a function's value if it succeeds.
func (t *Tree) Run(inputs []degree.Degree) (degree.Degree, Outcome) {
	for t.test != nil {
		holds, known := t.test.holds(inputs)
		switch {
		case !known:
			return degree.Degree{}, Unknown
		case holds:
			t = t.then
		default:
			t = t.otherwise
		}
	}
	switch {
	case t.bound != nil:
		return *t.bound, Succeeds
	case t.value == nil:
		return degree.Degree{}, t.outcome
	}
	value := t.value.eval(inputs)
	if isNaN(value) {
		return value, Unknown
	}
	return value, Succeeds
}

// AlwaysSucceeds reports whether a test holds of all its inputs.
func (t *Tree) AlwaysSucceeds() bool { return t.test == nil && t.outcome == Succeeds }

// NeverSucceeds reports whether a call is known to fail, or to raise an error, on all inputs.
func (t *Tree) NeverSucceeds() bool {
	if t.test != nil {
		return t.then.NeverSucceeds() && t.otherwise.NeverSucceeds()
	}
	return t.outcome == Fails || t.outcome == Raises
}

// ByValue returns the tree in which 1 unifies with 1.0, or nil if the predicate
// asks outright whether a number is an integer or a float.
func (t *Tree) ByValue() *Tree {
	if t.test == nil {
		return t
	}
	then, otherwise := t.then.ByValue(), t.otherwise.ByValue()
	if t.test.right == nil || then == nil || otherwise == nil {
		return nil
	}
	return &Tree{test: &test{comparison, t.test.relation, t.test.left, t.test.right}, then: then, otherwise: otherwise}
}

func (t *test) holds(inputs []degree.Degree) (holds, known bool) {
	a := t.left.operand(inputs)
	if t.right == nil {
		return (a.B == SpeltAsFloat) == (t.kind == isFloat), !isNaN(a)
	}
	b := t.right.operand(inputs)
	var outcome arith.Comparison
	switch x, y := a.Float(), b.Float(); {
	case x < y:
		outcome = arith.Less
	case x > y:
		outcome = arith.Greater
	case x == y:
		outcome = arith.Equal
	}
	return t.relation&outcome != 0 && (t.kind == comparison || a.B == b.B), outcome != 0
}

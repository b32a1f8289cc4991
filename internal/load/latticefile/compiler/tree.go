// Package compiler compiles Prolog predicates over numbers to decision trees.
//
// The compiler runs a predicate on inputs of which it knows only that they are
// numbers. Calls, cuts and backtracking happen at compile time; each test on an
// input becomes a branch, and each first solution a leaf that holds an
// expression. Where the predicate does something else, the leaf says so, and the
// caller asks an interpreter. A tree is thus never a guess: what it answers,
// Prolog answers too, unless Prolog trips over a value that is never used.
package compiler

import "github.com/fuzzpe/fuzzpe/internal/lang/arith"

// An Outcome is how a call ends.
type Outcome uint8

// The outcomes of a call.
const (
	Unknown Outcome = iota // the tree cannot tell, or the call raises an error
	Succeeds
	Fails
)

// A Tree is a compiled predicate. It is safe for concurrent use.
type Tree struct {
	// A branch has a test.
	test            *test
	then, otherwise *Tree
	// A leaf has an outcome, and a value if it is a function's success.
	outcome Outcome
	value   *expr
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

// An expr is a function applied, an input, or else a constant.
type expr struct {
	unary       func(x arith.Number) (arith.Number, error)
	binary      func(x, y arith.Number) (arith.Number, error)
	left, right *expr
	input       int // from 1
	constant    arith.Number

	functor string
	size    int
}

// Run returns the outcome of the call, and a function's value if it succeeds.
func (t *Tree) Run(inputs []arith.Number) (arith.Number, Outcome) {
	for t.test != nil {
		holds, err := t.test.holds(inputs)
		switch {
		case err != nil:
			return arith.Number{}, Unknown
		case holds:
			t = t.then
		default:
			t = t.otherwise
		}
	}
	if t.value == nil {
		return arith.Number{}, t.outcome
	}
	value, err := t.value.eval(inputs)
	if err != nil {
		return value, Unknown
	}
	return value, Succeeds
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

func (t *test) holds(inputs []arith.Number) (bool, error) {
	x, err := t.left.eval(inputs)
	if err != nil || t.right == nil {
		return x.IsFloat() == (t.kind == isFloat), err
	}
	y, err := t.right.eval(inputs)
	return t.relation.Holds(x, y) && (t.kind == comparison || x.IsFloat() == y.IsFloat()), err
}

func (e *expr) isConstant() bool { return e.input == 0 && e.left == nil }

func (e *expr) eval(inputs []arith.Number) (arith.Number, error) {
	switch {
	case e.input > 0:
		return inputs[e.input-1], nil
	case e.left == nil:
		return e.constant, nil
	}
	x, err := e.left.eval(inputs)
	if err != nil {
		return x, err
	}
	if e.unary != nil {
		return e.unary(x)
	}
	y, err := e.right.eval(inputs)
	if err != nil {
		return y, err
	}
	return e.binary(x, y)
}

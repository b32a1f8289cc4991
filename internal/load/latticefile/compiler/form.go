package compiler

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
)

// Form returns a canonical text for a function that is one expression, or for a
// test that is a conjunction of comparisons; and "" for any other tree. Trees of
// the same form agree but for rounding and the spelling of whole numbers.
// The inputs are x1, x2 and so on: the Łukasiewicz t-norm is
// "max(0,sum(-1,x1,x2))", and membership of [0,1] is "0=<x1 & x1=<1".
func (t *Tree) Form() string {
	if e := t.expression(); e != nil {
		return e.form()
	}
	var conditions []string
	for ; t.test != nil && t.test.kind == comparison && t.otherwise.outcome == Fails; t = t.then {
		conditions = append(conditions, t.test.form())
	}
	if t.outcome != Succeeds || t.value != nil || t.bound != nil {
		return ""
	}
	slices.Sort(conditions)
	return strings.Join(conditions, " & ")
}

// expression reads each choice between two compared values as a min or a max.
func (t *Tree) expression() *expr {
	if t.test == nil || t.test.kind != comparison {
		return t.value
	}
	then, otherwise := t.then.expression(), t.otherwise.expression()
	if then == nil || otherwise == nil {
		return nil
	}
	chosen, other := then.form(), otherwise.form()
	left := t.test.left.form()
	right := t.test.right.form()
	relation := t.test.relation
	if chosen == right {
		left, right, relation = right, left, relation.Mirrored()
	}
	if chosen == left && other == right {
		switch relation &^ arith.Equal {
		case arith.Less:
			return &expr{functor: "min", left: then, right: otherwise}
		case arith.Greater:
			return &expr{functor: "max", left: then, right: otherwise}
		}
	}
	return nil
}

func (t *test) form() string {
	switch t.relation {
	case arith.Less | arith.Equal:
		return t.left.form() + "=<" + t.right.form()
	case arith.Greater | arith.Equal:
		return t.right.form() + "=<" + t.left.form()
	}
	return t.left.form() + "?" + strconv.Itoa(int(t.relation)) + "?" + t.right.form()
}

func (e *expr) form() string {
	switch {
	case e.input > 0:
		return "x" + strconv.Itoa(e.input)
	case e.left == nil:
		return strconv.FormatFloat(e.constant.Float64(), 'g', -1, 64)
	case e.right == nil:
		return e.functor + "(" + e.left.form() + ")"
	case e.sign() != 0:
		return unordered("sum", e.summands(1)...)
	}
	left, right := e.left.form(), e.right.form()
	switch {
	case e.functor == "min" || e.functor == "max" || e.functor == "*":
		return unordered(e.functor, left, right)
	case e.functor == "/" && right == "2":
		return unordered("*", "0.5", left)
	case (e.functor == "**" || e.functor == "^") && right == "2":
		return unordered("*", left, left)
	}
	return e.functor + "(" + left + "," + right + ")"
}

func unordered(functor string, args ...string) string {
	slices.Sort(args)
	return functor + "(" + strings.Join(args, ",") + ")"
}

// sign is 1 for an addition, -1 for a subtraction and otherwise 0.
func (e *expr) sign() int {
	switch {
	case e.right == nil:
	case e.functor == "+" || e.functor == arith.TolerantSum:
		return 1
	case e.functor == "-" || e.functor == arith.TolerantDifference:
		return -1
	}
	return 0
}

func (e *expr) summands(sign int) []string {
	switch {
	case e.sign() != 0:
		return append(e.left.summands(sign), e.right.summands(sign*e.sign())...)
	case sign < 0:
		return []string{"-" + e.form()}
	}
	return []string{e.form()}
}

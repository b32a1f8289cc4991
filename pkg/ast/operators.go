package ast

import (
	"fmt"
	"maps"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

// An Operator says how tightly a name binds. A lower priority binds tighter.
type Operator struct {
	Priority int
	// Left and Right are the highest priorities that its operands may have.
	Left, Right int
	// Fuzzy marks a standard operator that Prolog does not have.
	Fuzzy bool
}

// Operators is an immutable table of operators. Nil and the zero value are the
// standard table: Prolog's, and those of fuzzy programs.
type Operators struct {
	// declared overrides the standard table; priority 0 removes an operator.
	declared map[operatorKey]Operator
}

type operatorKey struct {
	name   string
	fixity fixity
}

type fixity int

const (
	prefix fixity = iota
	infix
	postfix
)

const (
	argumentPriority = 999
	clausePriority   = 1200
	withPriority     = 1300
)

// With returns the table as op(priority, kind, name) leaves it. Kind is one of
// xfx, xfy, yfx, fy, fx, xf and yf; priority 0 removes the operator. What is
// declared of "|", which must be infix and at least 1000, holds for every "|label".
func (o *Operators) With(priority int, kind, name string) (*Operators, error) {
	op, fixity, ok := operatorOf(priority, kind)
	switch {
	case !ok:
		return nil, fmt.Errorf("got the operator type %s, want xfx, xfy, yfx, fy, fx, xf or yf", quoteAtom(kind))
	case priority < 0 || priority > clausePriority:
		return nil, fmt.Errorf("got the operator priority %d, want 0 to %d", priority, clausePriority)
	case name == "|" && (fixity != infix || priority <= argumentPriority),
		name == "," || name == "[]" || name == "{}" || name == Cons || name == "":
		return nil, fmt.Errorf("%s cannot be declared an operator", quoteAtom(name))
	}
	declared := map[operatorKey]Operator{}
	if o != nil {
		maps.Copy(declared, o.declared)
	}
	op.Fuzzy = name == "|"
	declared[operatorKey{name, fixity}] = op
	return &Operators{declared}, nil
}

// Prefix looks up a prefix operator.
func (o *Operators) Prefix(name string) (Operator, bool) {
	return o.lookup(operatorKey{name, prefix}, standardPrefix(name))
}

// Infix looks up an infix operator, which may be a connective such as "&prod".
func (o *Operators) Infix(name string) (Operator, bool) {
	if o != nil && chars.IsConnective(name) && strings.TrimPrefix(name, "#")[0] == '|' {
		bar, _ := o.lookup(operatorKey{"|", infix}, standardInfix(name))
		return o.lookup(operatorKey{name, infix}, fuzzy(bar))
	}
	return o.lookup(operatorKey{name, infix}, standardInfix(name))
}

// Postfix looks up a postfix operator. The standard table has none.
func (o *Operators) Postfix(name string) (Operator, bool) {
	return o.lookup(operatorKey{name, postfix}, Operator{})
}

func (o *Operators) lookup(key operatorKey, op Operator) (Operator, bool) {
	if o != nil {
		if declared, ok := o.declared[key]; ok {
			op = declared
		}
	}
	return op, op.Priority > 0
}

func (o *Operators) has(name string) bool {
	_, isPrefix := o.Prefix(name)
	_, isInfix := o.Infix(name)
	_, isPostfix := o.Postfix(name)
	return isPrefix || isInfix || isPostfix
}

func operatorOf(priority int, kind string) (Operator, fixity, bool) {
	switch kind {
	case "xfx":
		return xfx(priority), infix, true
	case "xfy":
		return xfy(priority), infix, true
	case "yfx":
		return yfx(priority), infix, true
	case "fx":
		return xfx(priority), prefix, true
	case "fy":
		return xfy(priority), prefix, true
	case "xf":
		return xfx(priority), postfix, true
	case "yf":
		return yfx(priority), postfix, true
	}
	return Operator{}, infix, false
}

func xfx(p int) Operator { return Operator{Priority: p, Left: p - 1, Right: p - 1} }
func xfy(p int) Operator { return Operator{Priority: p, Left: p - 1, Right: p} }
func yfx(p int) Operator { return Operator{Priority: p, Left: p, Right: p - 1} }

func fuzzy(op Operator) Operator {
	op.Fuzzy = true
	return op
}

func standardPrefix(name string) Operator {
	switch name {
	case ":-", "?-":
		return xfx(clausePriority)
	case "dynamic", "discontiguous", "initialization", "multifile", "table":
		return xfx(1150)
	case `\+`:
		return xfy(900)
	case "-", "+", `\`:
		return xfy(200)
	}
	return Operator{}
}

func standardInfix(name string) Operator {
	switch name {
	case "with":
		return fuzzy(xfx(withPriority))
	case "<-":
		return fuzzy(xfx(clausePriority))
	case ":-", "-->":
		return xfx(clausePriority)
	case ";":
		return xfy(1100)
	case "->", "*->":
		return xfy(1050)
	case ",":
		return xfy(1000)
	case "~", `\~`, "on":
		return fuzzy(xfx(700))
	case "=", `\=`, "==", `\==`, "@<", "@>", "@=<", "@>=", "=..", "=@=", `\=@=`,
		"is", "=:=", `=\=`, "<", ">", "=<", ">=":
		return xfx(700)
	case "+", "-", `/\`, `\/`, "xor":
		return yfx(500)
	case "*", "/", "//", "mod", "rem", "div", "<<", ">>":
		return yfx(400)
	case "**":
		return xfx(200)
	case "^", ":":
		return xfy(200)
	}
	if !chars.IsConnective(name) {
		return Operator{}
	}
	switch strings.TrimPrefix(name, "#")[0] {
	case '&':
		return fuzzy(xfy(1000))
	case '|':
		return fuzzy(xfy(1100))
	}
	return Operator{}
}

package modes

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Op is the operation of an [Expr].
type Op uint8

const (
	// Variable is a value that a step or a parameter defines. Name suggests its name.
	Variable Op = iota
	// Constant is the ground term Value or, by its type, the degree Degree.
	Constant
	// Convert is its argument in a wider representation, a number as a Float, or
	// a Float that is known to be a degree as one.
	Convert
	// Cons is the list with the given head and tail.
	Cons
	// Compound is the term Name(Args...).
	Compound
	// Select is argument Index of a compound or a list cell, from 0.
	Select
	// Column is column Index of a row. The one after the arguments is the degree.
	Column
	// HasFunctor tests for a compound or a list cell with that Name and Index arguments.
	HasFunctor
	// Equal tests whether two values of one type are the same term.
	Equal
	// Compare tests whether two values of one type stand in one of Outcomes: by
	// value for numbers, and by the standard order for atoms and terms.
	Compare
	Not
	// And is true if all its arguments are, and so if it has none.
	And
	// Arithmetic is the evaluable function Name, on arguments of one numeric type.
	Arithmetic
	// Primitive is the function Name of the generated code's support.
	Primitive
	// Combine applies Connective to degrees.
	Combine
	// Truth is top if its argument is true, and else bottom.
	Truth
	// Viable tests whether a degree is above bottom or, given a second argument, above that cutoff.
	Viable
	// Narrow is the cutoff for the variable Args[0], under which the degree Args[1]
	// would not be above bottom or, if there is one, above the cutoff Args[2].
	Narrow
)

// An Expr is a ground value that is computed at run time. Expressions have no
// effect, except that some raise an error.
type Expr struct {
	Op   Op
	Type Type
	Args []*Expr

	Name       string
	Index      int
	Value      ast.Term
	Degree     degree.Degree
	Outcomes   arith.Comparison
	Connective *Connective

	// Raises says that the operation itself, whatever its arguments do, may raise an error.
	Raises bool
	// isDegree marks a number that is known to be from 0 to 1.
	isDegree bool
	// definition is the value of a variable that a [Let] defines.
	definition *Expr
}

// MayRaise reports whether evaluating e may raise an error.
func (e *Expr) MayRaise() bool { return e.Raises || slices.ContainsFunc(e.Args, (*Expr).MayRaise) }

// Mentions reports whether the variable v occurs in e.
func (e *Expr) Mentions(v *Expr) bool {
	return e == v || slices.ContainsFunc(e.Args, func(arg *Expr) bool { return arg.Mentions(v) })
}

// Each visits e and the expressions inside it.
func (e *Expr) Each(visit func(*Expr)) {
	visit(e)
	for _, arg := range e.Args {
		arg.Each(visit)
	}
}

// defined looks through the variables that stand for other expressions.
func (e *Expr) defined() *Expr {
	for e.definition != nil {
		e = e.definition
	}
	return e
}

// Same reports whether a and b are sure to have one value.
func Same(a, b *Expr) bool {
	a, b = a.defined(), b.defined()
	switch {
	case a == b:
		return true
	case a.Op != b.Op || a.Op == Variable:
		return false
	case a.Op == Constant && a.Value != nil && b.Value != nil:
		return ast.Equal(a.Value, b.Value)
	}
	return a.Type.SameRepresentation(b.Type) && a.Name == b.Name && a.Index == b.Index && a.Degree == b.Degree &&
		a.Outcomes == b.Outcomes && a.Connective == b.Connective && slices.EqualFunc(a.Args, b.Args, Same)
}

func variable(name string, t Type) *Expr { return &Expr{Op: Variable, Type: t, Name: name} }

// let returns the step that gives a value a name.
func let(name string, value *Expr) *Let {
	v := variable(name, value.Type)
	v.definition = value
	return &Let{v, value}
}

// constant returns a ground term without big integers.
func constant(t ast.Term) *Expr { return &Expr{Op: Constant, Type: typeOf(t), Value: t} }

func typeOf(t ast.Term) Type {
	switch t.(type) {
	case ast.Int:
		return Type{Kind: Int}
	case ast.Float:
		return Type{Kind: Float}
	}
	if items, tail := ast.Items(t); tail == ast.Nil {
		var item Type
		for _, t := range items {
			item = join(item, typeOf(t))
		}
		return ListOf(item)
	}
	if _, isAtom := t.(ast.Atom); isAtom {
		return Type{Kind: Atom}
	}
	return Type{Kind: Term}
}

// As returns e as a value of a type that has all of its own.
func (e *Expr) As(t Type) *Expr {
	switch {
	case e.Type.SameRepresentation(t):
		return e
	case e.Op == Constant:
		return &Expr{Op: Constant, Type: t, Value: e.Value}
	case e.Op == Cons && t.IsList():
		return &Expr{Op: Cons, Type: t, Args: []*Expr{e.Args[0].As(t.Item()), e.Args[1].As(t)}}
	}
	return &Expr{Op: Convert, Type: t, Args: []*Expr{e}}
}

func (e *Expr) asTerm() *Expr { return e.As(Type{Kind: Term}) }

// compound returns the term with that functor, as a list if its tail is one.
func compound(functor string, args []*Expr) *Expr {
	if functor == openList && len(args) == 2 {
		return concatenation(args[0], args[1])
	}
	if functor == ast.Cons && len(args) == 2 && args[1].Type.IsList() {
		t := join(ListOf(args[0].Type), args[1].Type)
		return &Expr{Op: Cons, Type: t, Args: []*Expr{args[0].As(t.Item()), args[1].As(t)}}
	}
	terms := make([]*Expr, len(args))
	for i, arg := range args {
		terms[i] = arg.asTerm()
	}
	return &Expr{Op: Compound, Type: Type{Kind: Term}, Name: functor, Args: terms}
}

// argument selects from a value that is known to be a compound or a list cell.
func argument(e *Expr, i int) *Expr {
	t := Type{Kind: Term}
	switch {
	case e.Type.IsList() && i == 0:
		t = e.Type.Item()
	case e.Type.IsList():
		t = e.Type
	}
	return &Expr{Op: Select, Type: t, Index: i, Args: []*Expr{e}}
}

func primitive(name string, result Type, args ...*Expr) *Expr {
	e := &Expr{Op: Primitive, Type: result, Name: name}
	for _, arg := range args {
		e.Args = append(e.Args, arg.unnumbered())
	}
	return e
}

// unnumbered returns an atom as its name, and any other value as it is.
func (e *Expr) unnumbered() *Expr {
	if e.Type.Numbered {
		return e.As(Type{Kind: Atom})
	}
	return e
}

// raising marks an operation that may raise an error.
func raising(e *Expr) *Expr {
	e.Raises = true
	return e
}

func condition(op Op, args ...*Expr) *Expr { return &Expr{Op: op, Type: Type{Kind: Bool}, Args: args} }

func boolean(value bool) *Expr {
	if value {
		return condition(And)
	}
	return condition(Not, condition(And))
}

func (e *Expr) isTrue() bool { return e.Op == And && len(e.Args) == 0 }

// IsFalse reports whether e is the condition that never holds.
func (e *Expr) IsFalse() bool { return e.Op == Not && e.Args[0].isTrue() }

// Negated returns the opposite of a condition.
func (e *Expr) Negated() *Expr {
	if e.Op == Not {
		return e.Args[0]
	}
	return condition(Not, e)
}

// Conjunction returns the condition that holds where all do, tested left to right.
func Conjunction(conditions ...*Expr) *Expr {
	var parts []*Expr
	for _, c := range conditions {
		if c.IsFalse() && !slices.ContainsFunc(parts, (*Expr).MayRaise) {
			return c
		}
		parts = append(parts, c.conjuncts()...)
	}
	if len(parts) == 1 {
		return parts[0]
	}
	return condition(And, parts...)
}

func (e *Expr) conjuncts() []*Expr {
	if e.Op == And {
		return e.Args
	}
	return []*Expr{e}
}

// hasFunctor tests the root of a value.
func hasFunctor(e *Expr, symbol ast.Symbol) *Expr {
	isCell := symbol == ast.Symbol{Name: ast.Cons, Arity: 2} && e.Type.IsList() && !e.Type.Item().Is(None)
	if !isCell && !e.Type.Is(Term) {
		return boolean(false)
	}
	test := condition(HasFunctor, e)
	test.Name, test.Index = symbol.Name, symbol.Arity
	return test
}

// equal tests whether two values are the same term. A constant stands on the right.
func equal(a, b *Expr) *Expr {
	if a.Op == Constant {
		a, b = b, a
	}
	switch {
	case a.Op == Constant:
		return boolean(ast.Equal(a.Value, b.Value))
	case disjoint(a.Type, b.Type):
		return boolean(false)
	case Same(a, b) && !a.MayRaise():
		return boolean(true)
	case a.Type.IsList() && b.Value == ast.Nil:
		return hasFunctor(a, ast.Symbol{Name: ast.Cons, Arity: 2}).Negated()
	case b.Op == Constant && !a.Type.Is(Term) && a.Type.IsList() != b.Type.IsList() && b.Value != ast.Nil:
		return boolean(false)
	case a.Type.Is(Atom) && b.Op == Constant && ast.Args(b.Value) != nil:
		return boolean(false)
	case a.Type.Is(Atom) && b.Op == Constant:
		return condition(Equal, a, b.As(a.Type))
	}
	t := join(a.Type, b.Type)
	return condition(Equal, a.As(t), b.As(t))
}

func compare(outcomes arith.Comparison, a, b *Expr) *Expr {
	test := condition(Compare, a.unnumbered(), b.unnumbered())
	test.Outcomes = outcomes
	return test
}

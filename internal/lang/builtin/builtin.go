// Package builtin is the one table of built-in predicates.
//
// Each entry says how the predicate runs and what a transformation may assume
// of it. The code is generic over a [Store], an engine's own representation of
// terms, so that every engine runs the same definitions. Control constructs
// are only described here: they need a search, which is the engine's business.
//
// Every built-in ends on cyclic terms, takes time in proportion to the size of
// a term with shared parts, and keeps its stack on the heap.
package builtin

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Kind is a sort of term.
type Kind uint8

// The sorts of term.
const (
	Variable Kind = iota
	Integer
	Float
	Atom
	Compound
)

// A Store holds an engine's terms and bindings. T is its handle on a term.
type Store[T comparable] interface {
	// Deref follows bindings. The other readers take dereferenced handles,
	// and two such handles of one unbound variable are ==.
	Deref(t T) T
	Kind(t T) Kind
	// Symbol returns the symbol of an atom or a compound.
	Symbol(t T) ast.Symbol
	// Arg returns argument i, from 0, not dereferenced.
	Arg(t T, i int) T
	Number(t T) arith.Number
	// Older gives the standard order of two unbound variables.
	Older(a, b T) bool

	NewVar() T
	NewNumber(arith.Number) T
	// NewTerm returns a compound, or an atom if there are no arguments.
	// It may keep args.
	NewTerm(functor string, args []T) T

	// Unify is syntactic, obeys the occurs_check flag and ends on cyclic terms.
	// When a built-in fails, the engine undoes all its bindings.
	Unify(a, b T) bool
	// Unifiable reports whether Unify would succeed, and binds nothing.
	Unifiable(a, b T) bool
	UnifyWithOccursCheck(a, b T) bool

	// Export returns a finite copy of t, for errors.
	Export(t T) ast.Term
}

// A Control names a construct that each engine runs itself.
type Control uint8

// The control constructs.
const (
	None        Control = iota
	Cut                 // !
	Or                  // ;/2, which is if-then-else when its left side is ->/2
	IfThen              // ->/2
	Call                // call/N
	Once                // once/1
	Not                 // \+/1 and not/1
	Plus                // +/1
	Catch               // catch/3
	Findall             // findall/3 and findall/4
	TruthDegree         // truth_degree/2 and on/2
	Similar             // ~/2
	NotSimilar          // \~/2
)

// Info describes a built-in.
type Info struct {
	Control Control
	// ISO says that a program may not define the predicate.
	ISO bool
	// GoalArgs lists the arguments that are goals, from 0. It must not be changed.
	GoalArgs []int
	// Binds says that a call may bind variables, and Raises that it may raise an error.
	Binds, Raises bool

	decided func(args []ast.Term) bool
}

// Decided reports whether a call is instantiated enough to run ahead of time.
// If so, and running it now fails or raises an error, so does every instance;
// if it succeeds, an instance succeeds just where it unifies with the result.
// No control construct is decided, nor is throw/1.
func (i Info) Decided(args []ast.Term) bool { return i.decided != nil && i.decided(args) }

// A Builtin has exactly one of Run, Solutions and Control set. Arguments need
// not be dereferenced and are not kept. Errors are of type *[Thrown].
type Builtin[T comparable] struct {
	Info
	// Run runs a predicate that has at most one solution.
	Run func(s Store[T], args []T) (ok bool, err error)
	// Solutions returns tuples for the engine to unify with args, one after another.
	Solutions func(s Store[T], args []T) (alternatives [][]T, err error)
}

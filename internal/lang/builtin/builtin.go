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

// A Charger is a [Store] that limits memory. A built-in that may build much more
// than it reads tells it first how many arguments of compounds that will be.
type Charger interface {
	ChargeArguments(count int) error
}

// Metered returns s as a [Charger] that asks charge for the bytes of syntax trees.
func Metered[T comparable](s Store[T], charge func(bytes int64) error) Store[T] {
	return metered[T]{s, charge}
}

type metered[T comparable] struct {
	Store[T]
	charge func(bytes int64) error
}

func (m metered[T]) ChargeArguments(count int) error {
	const argumentBytes = 64
	return m.charge(int64(count) * argumentBytes)
}

func charge[T comparable](s Store[T], arguments int) error {
	if c, limits := s.(Charger); limits {
		return c.ChargeArguments(arguments)
	}
	return nil
}

// A FastStore is a [Store] with its own code for what list predicates spend their time on.
type FastStore[T comparable] interface {
	// Compare is [Compare] of dereferenced terms.
	Compare(a, b T) int
	// NewList returns the list of items that ends in tail.
	NewList(items []T, tail T) T
	// Scratch returns room for so many terms, and Items fills it with dereferenced
	// items of a list. It is good until the next call of either.
	Scratch(length int) []T
	Items(list T, length int) []T
	// Skip returns the number of items that a list starts with, and the
	// dereferenced rest. If the list is cyclic, that is a list too.
	Skip(list T) (length int, rest T)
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
	// Library marks a predicate of the Prolog library. A program may define it, or one similar to it.
	Library bool
	// Enumerates says that a call may have several solutions, and even endlessly many.
	Enumerates bool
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
// not be dereferenced and are not kept. An error is a *[Thrown], or that of a [Charger].
type Builtin[T comparable] struct {
	Info
	// Run runs a predicate that has at most one solution.
	Run func(s Store[T], args []T) (ok bool, err error)
	// Solutions tries the candidate solution at a cursor, and moves the cursor on.
	// While there are more, the engine undoes the bindings and calls it again. Each
	// call after the first counts towards the total steps, but not a derivation's.
	Solutions func(s Store[T], args []T, at *Cursor) (ok, more bool, err error)
}

// A Cursor is how far a built-in has come among its solutions. It starts at zero,
// and each number stays below 2^47.
type Cursor [4]int64

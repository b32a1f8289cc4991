package builtin

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

type indicator struct {
	name  string
	arity int
}

// table is never written to. A generic function cannot be stored in it, so
// [Find] adds the code.
var table = map[indicator]Info{
	{"!", 0}:            {Control: Cut, ISO: true},
	{";", 2}:            {Control: Or, ISO: true, GoalArgs: []int{0, 1}, Binds: true, Raises: true},
	{"->", 2}:           {Control: IfThen, ISO: true, GoalArgs: []int{0, 1}, Binds: true, Raises: true},
	{"call", 1}:         {Control: Call, ISO: true, GoalArgs: []int{0}, Binds: true, Raises: true},
	{"once", 1}:         {Control: Once, ISO: true, GoalArgs: []int{0}, Binds: true, Raises: true},
	{`\+`, 1}:           {Control: Not, ISO: true, GoalArgs: []int{0}, Raises: true},
	{"not", 1}:          {Control: Not, GoalArgs: []int{0}, Raises: true},
	{"+", 1}:            {Control: Plus, GoalArgs: []int{0}, Binds: true, Raises: true},
	{"catch", 3}:        {Control: Catch, ISO: true, GoalArgs: []int{0, 2}, Binds: true, Raises: true},
	{"findall", 3}:      {Control: Findall, ISO: true, GoalArgs: []int{1}, Binds: true, Raises: true},
	{"findall", 4}:      {Control: Findall, GoalArgs: []int{1}, Binds: true, Raises: true},
	{"truth_degree", 2}: {Control: TruthDegree, GoalArgs: []int{0}, Binds: true, Raises: true},
	{"on", 2}:           {Control: TruthDegree, GoalArgs: []int{0}, Binds: true, Raises: true},
	{"~", 2}:            {Control: Similar, Binds: true},
	{`\~`, 2}:           {Control: NotSimilar},

	{"true", 0}:  {ISO: true, decided: always},
	{"fail", 0}:  {ISO: true, decided: always},
	{"false", 0}: {ISO: true, decided: always},
	{"throw", 1}: {ISO: true, Raises: true},

	{"=", 2}:                       {ISO: true, Binds: true, decided: always},
	{"unify_with_occurs_check", 2}: {ISO: true, Binds: true, decided: noCyclePossible},
	{`\=`, 2}:                      {ISO: true, decided: identicalOrApart},
	{"==", 2}:                      {ISO: true, decided: identicalOrApart},
	{`\==`, 2}:                     {ISO: true, decided: identicalOrApart},
	{"@<", 2}:                      {ISO: true, decided: orderFixed},
	{"@>", 2}:                      {ISO: true, decided: orderFixed},
	{"@=<", 2}:                     {ISO: true, decided: orderFixed},
	{"@>=", 2}:                     {ISO: true, decided: orderFixed},

	{"var", 1}:      {ISO: true, decided: firstBound},
	{"nonvar", 1}:   {ISO: true, decided: firstBound},
	{"atom", 1}:     {ISO: true, decided: firstBound},
	{"atomic", 1}:   {ISO: true, decided: firstBound},
	{"number", 1}:   {ISO: true, decided: firstBound},
	{"integer", 1}:  {ISO: true, decided: firstBound},
	{"float", 1}:    {ISO: true, decided: firstBound},
	{"compound", 1}: {ISO: true, decided: firstBound},
	{"ground", 1}:   {ISO: true, decided: firstGround},

	{"is", 2}:  {ISO: true, Binds: true, Raises: true, decided: secondGround},
	{"<", 2}:   {ISO: true, Raises: true, decided: bothGround},
	{">", 2}:   {ISO: true, Raises: true, decided: bothGround},
	{"=<", 2}:  {ISO: true, Raises: true, decided: bothGround},
	{">=", 2}:  {ISO: true, Raises: true, decided: bothGround},
	{"=:=", 2}: {ISO: true, Raises: true, decided: bothGround},
	{`=\=`, 2}: {ISO: true, Raises: true, decided: bothGround},

	{"functor", 3}:     {ISO: true, Binds: true, Raises: true, decided: functorKnown},
	{"arg", 3}:         {ISO: true, Binds: true, Raises: true, decided: bothBound},
	{"=..", 2}:         {ISO: true, Binds: true, Raises: true, decided: shapeKnown},
	{"copy_term", 2}:   {ISO: true, Binds: true, decided: firstGround},
	{"atom_length", 2}: {ISO: true, Binds: true, Raises: true, decided: firstBound},
	{"atom_concat", 3}: {ISO: true, Binds: true, Raises: true, decided: partsKnown},

	{"$codes", 2}:  {ISO: true, Binds: true, Raises: true, decided: firstBound},
	{"$atom", 2}:   {ISO: true, Binds: true, Raises: true, decided: firstGround},
	{"$number", 2}: {ISO: true, Binds: true, Raises: true, decided: firstGround},
}

// Describe returns the description of a built-in. The first argument of call/N
// is listed as a goal although it lacks its last N-1 arguments.
func Describe(s ast.Symbol) (Info, bool) {
	if s.Name == "call" {
		s.Arity = min(s.Arity, 1)
	}
	info, ok := table[indicator{s.Name, s.Arity}]
	return info, ok
}

// Symbols returns the public built-ins by name and arity, with call/1 for call/N.
func Symbols() []ast.Symbol {
	var symbols []ast.Symbol
	for key := range table {
		if key.name[0] != '$' {
			symbols = append(symbols, ast.Symbol{Name: key.name, Arity: key.arity})
		}
	}
	slices.SortFunc(symbols, func(a, b ast.Symbol) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Arity, b.Arity))
	})
	return symbols
}

// Find returns a built-in, ready to run on stores with handles of type T.
func Find[T comparable](s ast.Symbol) (Builtin[T], bool) {
	info, ok := Describe(s)
	b := Builtin[T]{Info: info}
	switch {
	case !ok || info.Control != None:
	case s.Name == "atom_concat":
		b.Solutions = atomConcat[T]
	default:
		b.Run = code[T](s)
	}
	return b, ok
}

type run[T comparable] = func(s Store[T], args []T) (bool, error)

func code[T comparable](symbol ast.Symbol) run[T] {
	switch symbol.Name {
	case "true":
		return func(Store[T], []T) (bool, error) { return true, nil }
	case "fail", "false":
		return func(Store[T], []T) (bool, error) { return false, nil }
	case "throw":
		return throw[T]
	case "=":
		return func(s Store[T], args []T) (bool, error) { return s.Unify(args[0], args[1]), nil }
	case `\=`:
		return func(s Store[T], args []T) (bool, error) { return !s.Unifiable(args[0], args[1]), nil }
	case "unify_with_occurs_check":
		return func(s Store[T], args []T) (bool, error) { return s.UnifyWithOccursCheck(args[0], args[1]), nil }
	case "==":
		return ordered[T](arith.Equal)
	case `\==`:
		return ordered[T](arith.Less | arith.Greater)
	case "@<":
		return ordered[T](arith.Less)
	case "@>":
		return ordered[T](arith.Greater)
	case "@=<":
		return ordered[T](arith.Less | arith.Equal)
	case "@>=":
		return ordered[T](arith.Greater | arith.Equal)
	case "ground":
		return func(s Store[T], args []T) (bool, error) { return Ground(s, args[0]), nil }
	case "is":
		return is[T]
	case "functor":
		return functor[T]
	case "arg":
		return arg[T]
	case "=..":
		return univ[T]
	case "copy_term":
		return func(s Store[T], args []T) (bool, error) { return s.Unify(Copy(s, args[0]), args[1]), nil }
	case "atom_length":
		return atomLength[T]
	case "$codes":
		return codesOf[T]
	case "$atom":
		return atomOf[T]
	case "$number":
		return numberOf[T]
	}
	if test, ok := arith.LookupComparison(symbol.Name); ok {
		return compared[T](symbol, test)
	}
	kinds, _ := TypeTest(symbol)
	return func(s Store[T], args []T) (bool, error) { return kinds.Has(s.Kind(s.Deref(args[0]))), nil }
}

// Kinds is a set of sorts of term.
type Kinds uint8

// Has reports whether kind is in the set.
func (k Kinds) Has(kind Kind) bool { return k&(1<<kind) != 0 }

// TypeTest returns the sorts that a test such as atomic/1 accepts.
func TypeTest(s ast.Symbol) (Kinds, bool) {
	const number = 1<<Integer | 1<<Float
	var kinds Kinds
	switch s.Name {
	case "var":
		kinds = 1 << Variable
	case "nonvar":
		kinds = number | 1<<Atom | 1<<Compound
	case "atom":
		kinds = 1 << Atom
	case "atomic":
		kinds = number | 1<<Atom
	case "number":
		kinds = number
	case "integer":
		kinds = 1 << Integer
	case "float":
		kinds = 1 << Float
	case "compound":
		kinds = 1 << Compound
	}
	return kinds, kinds != 0 && s.Arity == 1
}

package builtin

import (
	"cmp"
	"slices"
	"strings"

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
	{String, 2}:  {ISO: true, Binds: true},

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
	{"atom_concat", 3}: {ISO: true, Enumerates: true, Binds: true, Raises: true, decided: partsKnown},

	{"callable", 1}:       {Library: true, decided: firstBound},
	{"acyclic_term", 1}:   {Library: true, decided: firstGround},
	{"is_list", 1}:        {Library: true, decided: spineKnown},
	{"compare", 3}:        {Library: true, Binds: true, Raises: true, decided: lastTwoInOrder},
	{"term_variables", 2}: {Library: true, Binds: true, decided: firstGround},
	{"term_variables", 3}: {Library: true, Binds: true, decided: firstGround},
	{"subsumes_term", 2}:  {Library: true, decided: bothGround},
	{"=@=", 2}:            {Library: true, decided: bothGround},
	{`\=@=`, 2}:           {Library: true, decided: bothGround},
	{"numbervars", 3}:     {Library: true, Binds: true, Raises: true, decided: bothGround},

	{"length", 2}:  {Library: true, Enumerates: true, Binds: true, Raises: true, decided: lengthKnown},
	{"sort", 2}:    {Library: true, Binds: true, Raises: true, decided: firstGround},
	{"msort", 2}:   {Library: true, Binds: true, Raises: true, decided: firstGround},
	{"keysort", 2}: {Library: true, Binds: true, Raises: true, decided: keysKnown},
	{"sort", 4}:    {Library: true, Binds: true, Raises: true, decided: groundUpTo(3)},

	{"between", 3}: {Library: true, Enumerates: true, Binds: true, Raises: true, decided: bothGround},
	{"succ", 2}:    {Library: true, Binds: true, Raises: true, decided: firstGround},
	{"plus", 3}:    {Library: true, Binds: true, Raises: true, decided: bothGround},

	{"atom_codes", 2}:         {Library: true, Binds: true, Raises: true, decided: firstBound},
	{"atom_chars", 2}:         {Library: true, Binds: true, Raises: true, decided: firstBound},
	{"char_code", 2}:          {Library: true, Binds: true, Raises: true, decided: eitherBound},
	{"number_codes", 2}:       {Library: true, Binds: true, Raises: true, decided: firstBound},
	{"number_chars", 2}:       {Library: true, Binds: true, Raises: true, decided: firstBound},
	{"atom_number", 2}:        {Library: true, Binds: true, Raises: true, decided: firstBound},
	{"name", 2}:               {Library: true, Binds: true, Raises: true, decided: firstBound},
	{"upcase_atom", 2}:        {Library: true, Binds: true, Raises: true, decided: firstBound},
	{"downcase_atom", 2}:      {Library: true, Binds: true, Raises: true, decided: firstBound},
	{"atomic_list_concat", 2}: {Library: true, Binds: true, Raises: true, decided: firstGround},
	{"atomic_list_concat", 3}: {Library: true, Binds: true, Raises: true, decided: bothGround},
	{"sub_atom", 5}:           {Library: true, Enumerates: true, Binds: true, Raises: true, decided: subAtomKnown},
	{"char_type", 2}:          {Library: true, Enumerates: true, Binds: true, Raises: true, decided: bothGround},
	{"code_type", 2}:          {Library: true, Enumerates: true, Binds: true, Raises: true, decided: bothGround},
}

// Private starts the names by which the rules of the library call one another and
// the [Info.Library] built-ins, so that a program's own sort/2 does not change setof/3.
const Private = "$"

// Public returns the symbol that a [Private] one stands for, and any other as it is.
func Public(s ast.Symbol) ast.Symbol {
	if name, isPrivate := strings.CutPrefix(s.Name, Private); isPrivate && table[indicator{name, s.Arity}].Library {
		s.Name = name
	}
	return s
}

// OrdersTerms reports whether a built-in of this name puts terms in the standard order.
func OrdersTerms(name string) bool {
	switch strings.TrimPrefix(name, Private) {
	case "@<", "@>", "@=<", "@>=", "compare", "sort", "msort", "keysort":
		return true
	}
	return false
}

// Describe returns the description of a built-in. The first argument of call/N
// is listed as a goal although it lacks its last N-1 arguments. Whether a program
// has the built-in is for that program to say.
func Describe(s ast.Symbol) (Info, bool) {
	if s.Name == "call" {
		s.Arity = min(s.Arity, 1)
	}
	s = Public(s)
	info, ok := table[indicator{s.Name, s.Arity}]
	return info, ok
}

// Symbols returns the built-ins by name and arity, with call/1 for call/N.
func Symbols() []ast.Symbol {
	var symbols []ast.Symbol
	for key := range table {
		symbols = append(symbols, ast.Symbol{Name: key.name, Arity: key.arity})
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
	case info.Enumerates:
		b.Solutions = enumerator[T](Public(s))
	case info.Library:
		b.Run = libraryCode[T](Public(s))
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
	case String:
		return stringValue[T]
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
	}
	if test, ok := arith.LookupComparison(symbol.Name); ok {
		return compared[T](symbol, test)
	}
	kinds, _ := TypeTest(symbol)
	return func(s Store[T], args []T) (bool, error) { return kinds.Has(s.Kind(s.Deref(args[0]))), nil }
}

type solutions[T comparable] = func(s Store[T], args []T, at *Cursor) (ok, more bool, err error)

func enumerator[T comparable](symbol ast.Symbol) solutions[T] {
	switch symbol.Name {
	case "atom_concat":
		return atomConcat[T]
	case "length":
		return length[T]
	case "between":
		return between[T]
	case "sub_atom":
		return subAtom[T]
	case "char_type":
		return characterType[T](symbol, asChars)
	}
	return characterType[T](symbol, asCodes)
}

func libraryCode[T comparable](symbol ast.Symbol) run[T] {
	switch symbol.Name {
	case "callable":
		return func(s Store[T], args []T) (bool, error) { return s.Kind(s.Deref(args[0])) >= Atom, nil }
	case "acyclic_term":
		return acyclic[T]
	case "is_list":
		return isList[T]
	case "compare":
		return compare[T]
	case "term_variables":
		return termVariables[T]
	case "subsumes_term":
		return func(s Store[T], args []T) (bool, error) { return subsumes(s, args[0], args[1]) }
	case "=@=", `\=@=`:
		return func(s Store[T], args []T) (bool, error) {
			same, err := variants(s, args[0], args[1])
			return err == nil && same == (symbol.Name == "=@="), err
		}
	case "numbervars":
		return numberVariables[T]
	case "sort", "msort", "keysort":
		return sorter[T](symbol)
	case "succ":
		return successor[T]
	case "plus":
		return plus[T]
	case "atom_codes":
		return atomText[T](symbol, asCodes)
	case "atom_chars":
		return atomText[T](symbol, asChars)
	case "char_code":
		return charCode[T]
	case "number_codes":
		return numberText[T](symbol, asCodes)
	case "number_chars":
		return numberText[T](symbol, asChars)
	case "atom_number":
		return atomNumber[T]
	case "name":
		return nameText[T]
	case "upcase_atom":
		return mappedAtom[T](symbol, strings.ToUpper)
	case "downcase_atom":
		return mappedAtom[T](symbol, strings.ToLower)
	}
	return atomicListConcat[T]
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

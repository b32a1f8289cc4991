package support

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

func typeError(want string, got Term) abort {
	return abort{programError("type error: got " + showTerm(got) + ", want " + want)}
}

// properItems returns the items of what must be a list.
func properItems(t Term) []Term {
	items, end := itemsOf(t)
	if end != emptyList {
		panic(typeError("list", t))
	}
	return items
}

// rootOf returns the functor of a compound, and any other term itself.
func rootOf(t Term) Term { return indexKey(t) }

func arityOf(t Term) int64 { return int64(len(argsOf(t))) }

// hasArg reports whether the compound t has an argument n, from 1.
func hasArg(n, t Term) bool {
	if !isInteger(n) {
		panic(typeError("integer", n))
	}
	if !isCompound(t) {
		panic(typeError("compound", t))
	}
	return 1 <= n.(Int) && int64(n.(Int)) <= arityOf(t)
}

func nthArg(n, t Term) Term { return arg(t, int(n.(Int)-1)) }

// takeApart is =.. from left to right.
func takeApart(t Term) *list[Term] { return &list[Term]{rootOf(t), listOf(argsOf(t)...)} }

// putTogether is =.. from right to left.
func putTogether(parts Term) Term {
	items := properItems(parts)
	switch {
	case len(items) == 0:
		panic(abort{programError("domain error: got [], want non empty list")})
	case len(items) == 1 && !isCompound(items[0]):
		return items[0]
	case !isAtom(items[0]):
		panic(typeError("atom", items[0]))
	}
	return compound(nameOf(items[0]), items[1:]...)
}

// textOf returns the characters of an atom or a number.
func textOf(t Term) string {
	if isCompound(t) {
		panic(typeError("atom", t))
	}
	if isNumber(t) {
		return strings.Replace(strings.Replace(t.String(), "e", "e+", 1), "e+-", "e-", 1)
	}
	return nameOf(t)
}

func atomLength(name string) int64 { return int64(utf8.RuneCountInString(name)) }

func concatAtoms(a, b string) string {
	if len(a)+len(b) > 1<<22 {
		raise(programError("resource error: the result would pass the atom length limit of 4194304 bytes"))
	}
	return a + b
}

func joinAtoms(parts Term, separator string) string {
	return concatAtoms(strings.Join(mapSlice(properItems(parts), textOf), separator), "")
}

func upcase(name string) string { return strings.ToUpper(name) }

func downcase(name string) string { return strings.ToLower(name) }

func charsOf(name string) *list[string] { return listOf(strings.Split(name, "")...) }

func codesOf(name string) *list[int64] {
	return listOf(mapSlice([]rune(name), func(r rune) int64 { return int64(r) })...)
}

func isList(t Term) bool {
	_, end := itemsOf(t)
	return end == emptyList
}

func properList(t Term) *list[Term] { return listOf(properItems(t)...) }

func properInteger(t Term) int64 {
	if !isInteger(t) {
		panic(typeError("integer", t))
	}
	return int64(t.(Int))
}

func notNegative(n int64) int64 {
	if n < 0 {
		raise(programError("domain error: got " + Int(n).String() + ", want not less than zero"))
	}
	return n
}

// upperLimit reads the second argument of between/3.
func upperLimit(t Term) int64 {
	if t == Atom("inf") || t == Atom("infinite") {
		return math.MaxInt64
	}
	return properInteger(t)
}

func orderSign(a, b Term) string { return [...]string{"<", "=", ">"}[1+compareTerms(a, b)] }

func onlyPairs(l *list[Term]) *list[Term] {
	for _, item := range l.slice() {
		if !hasFunctor(item, "-", 2) {
			panic(typeError("pair", item))
		}
	}
	return l
}

func sortPlain[T cmp.Ordered](l *list[T], descending, unique bool) *list[T] {
	return sortItems(l.slice(), cmp.Compare[T], descending, unique)
}

// sortTerms sorts by argument key of the items, from 1, or by the items if key is 0.
func sortTerms(l *list[Term], key int, descending, unique bool) *list[Term] {
	items := l.slice()
	if key == 0 {
		return sortItems(items, compareTerms, descending, unique)
	}
	for _, item := range items {
		if !hasArg(Int(key), item) {
			raise(programError("existence error: " + showTerm(item) + " has no argument to sort by"))
		}
	}
	return sortItems(items, func(a, b Term) int { return compareTerms(arg(a, key-1), arg(b, key-1)) }, descending, unique)
}

// sortItems is stable. If unique is set, it keeps only the first of equal items.
func sortItems[T any](items []T, compare func(a, b T) int, descending, unique bool) *list[T] {
	slices.SortStableFunc(items, func(a, b T) int {
		if descending {
			return compare(b, a)
		}
		return compare(a, b)
	})
	if unique {
		items = slices.CompactFunc(items, func(a, b T) bool { return compare(a, b) == 0 })
	}
	return listOf(items...)
}

// attempt runs a goal of catch/3, and returns the exception that it raised while it was active.
func attempt(active *bool, goal func()) error {
	err := errorOf(active, goal)
	switch err.(type) {
	case nil, programError, thrown:
		return err
	}
	panic(abort{err})
}

func errorOf(active *bool, goal func()) (err error) {
	defer func() {
		if !*active {
			return
		}
		switch cause := recover().(type) {
		case nil:
		case abort:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	goal()
	return nil
}

// ballOf returns the term of an exception. No catcher reads the parts of a built-in's error.
func ballOf(caught error) Term {
	if exception, ok := caught.(thrown); ok {
		return exception.ball
	}
	return compound("error", Atom("_"), Atom("_"))
}

package builtin

import (
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A subAtomCall is what a call of sub_atom/5 knows. The counts may be [unknown].
type subAtomCall struct {
	whole, part           string
	hasPart               bool
	before, length, after int
}

// A span is a candidate for sub_atom/5: so many characters of the whole, which has
// total, after so many others. It starts at a byte offset.
type span struct{ before, offset, length, total int }

// subAtom is sub_atom/5. The cursor is the next span, with one more than its total.
func subAtom[T comparable](s Store[T], args []T, at *Cursor) (ok, more bool, err error) {
	c, err := readSubAtom(s, args)
	if err != nil {
		return false, false, err
	}
	here := span{int(at[0]), int(at[1]), int(at[2]), int(at[3]) - 1}
	if *at == (Cursor{}) {
		here, ok = c.first()
		if !ok {
			return false, false, nil
		}
	}
	next, more := c.next(here)
	*at = Cursor{int64(next.before), int64(next.offset), int64(next.length), int64(next.total) + 1}
	ok = s.Unify(args[1], newInt(s, here.before)) && s.Unify(args[2], newInt(s, here.length)) &&
		s.Unify(args[3], newInt(s, here.total-here.before-here.length))
	if ok && !c.hasPart {
		ok = s.Unify(args[4], newAtom(s, c.whole[here.offset:skipCharacters(c.whole, here.offset, here.length)]))
	}
	return ok, more, nil
}

func readSubAtom[T comparable](s Store[T], args []T) (c subAtomCall, err error) {
	context := ast.Symbol{Name: "sub_atom", Arity: 5}
	c.whole, err = text(s, args[0], context)
	if err != nil {
		return c, err
	}
	var counts [3]int
	for i := range counts {
		counts[i], err = count(s, args[1+i], context)
		if err != nil {
			return c, err
		}
	}
	c.before, c.length, c.after = counts[0], counts[1], counts[2]
	c.part, c.hasPart, err = optionalText(s, args[4], context)
	if c.hasPart {
		c.length = utf8.RuneCountInString(c.part)
	}
	return c, err
}

// startIsKnown reports whether all solutions start at the same character.
func (c subAtomCall) startIsKnown() bool {
	return c.before != unknown || c.length != unknown && c.after != unknown
}

func (c subAtomCall) first() (first span, found bool) {
	first.total = utf8.RuneCountInString(c.whole)
	switch {
	case c.before != unknown:
		first.before = c.before
	case c.startIsKnown():
		first.before = first.total - c.length - c.after
	}
	if first.before < 0 || first.before > first.total {
		return first, false
	}
	first.offset = first.before
	if first.total < len(c.whole) {
		first.offset = skipCharacters(c.whole, 0, first.before)
	}
	return c.from(first)
}

// from returns the shortest span that starts where one does, or at the next occurrence of the part.
func (c subAtomCall) from(start span) (_ span, found bool) {
	if rest := c.whole[start.offset:]; c.hasPart && !strings.HasPrefix(rest, c.part) {
		if c.startIsKnown() {
			return start, false
		}
		passed, _, occurs := strings.Cut(rest, c.part)
		if !occurs {
			return start, false
		}
		start.before += utf8.RuneCountInString(passed)
		start.offset += len(passed)
	}
	start.length = max(c.length, 0)
	if c.length == unknown && c.after != unknown {
		start.length = start.total - start.before - c.after
	}
	return start, start.length >= 0 && start.before+start.length <= start.total
}

func (c subAtomCall) next(last span) (_ span, found bool) {
	if c.length == unknown && c.after == unknown && last.before+last.length < last.total {
		last.length++
		return last, true
	}
	if c.startIsKnown() || last.before == last.total {
		return last, false
	}
	last.before++
	last.offset = skipCharacters(c.whole, last.offset, 1)
	return c.from(last)
}

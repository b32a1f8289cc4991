package parser

import "github.com/fuzzpe/fuzzpe/pkg/ast"

// constants lets equal constants share memory. It knows them by source text,
// and packs a short text into an integer, which is much quicker to look up.
type constants struct {
	short map[uint64]ast.Term
	long  map[string]ast.Term
}

// maxConstants keeps a file in which nothing repeats from paying for the table.
const maxConstants = 1 << 17

func newConstants() constants { return constants{map[uint64]ast.Term{}, map[string]ast.Term{}} }

// pack is one to one, since no constant starts with a zero byte.
func pack(text string) (key uint64, fits bool) {
	if len(text) > 8 {
		return 0, false
	}
	for i := range len(text) {
		key = key<<8 | uint64(text[i])
	}
	return key, true
}

// find returns the constant written so, or nil.
func (c constants) find(text string) ast.Term {
	if key, fits := pack(text); fits {
		return c.short[key]
	}
	return c.long[text]
}

// add remembers t and returns it.
func (c constants) add(text string, t ast.Term) ast.Term {
	switch key, fits := pack(text); {
	case len(c.short)+len(c.long) >= maxConstants:
	case fits:
		c.short[key] = t
	default:
		c.long[text] = t
	}
	return t
}

// A slab hands out parts of ever larger blocks, to spare the allocator.
type slab[T any] struct {
	free []T
	size int
}

func (s *slab[T]) take(n int) []T {
	const smallest, largest = 16, 4096
	if len(s.free) < n {
		s.size = min(max(2*s.size, smallest), largest)
		s.free = make([]T, max(s.size, n))
	}
	part := s.free[:n:n]
	s.free = s.free[n:]
	return part
}

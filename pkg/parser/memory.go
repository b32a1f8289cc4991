package parser

import (
	"math/bits"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// constants lets equal constants share memory. It knows them by source text.
// A short text is packed into an integer and has one slot, which it takes over
// from any other: a table that stays in the processor's cache is worth some misses.
type constants struct {
	short []shortConstant
	long  map[string]ast.Term
}

type shortConstant struct {
	key  uint64
	term ast.Term
}

const (
	// maxShort slots take less than a megabyte.
	maxShort = 1 << 15
	// maxLong keeps a file in which nothing repeats from paying for the map.
	maxLong = 1 << 17
)

// newConstants returns a table for a text of that many bytes.
func newConstants(size int) constants {
	return constants{make([]shortConstant, min(1<<bits.Len(uint(size/16)), maxShort)), map[string]ast.Term{}}
}

func (c constants) slot(key uint64) *shortConstant {
	const golden = 0x9e3779b97f4a7c15
	return &c.short[int(key*golden>>48)&(len(c.short)-1)]
}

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
	key, fits := pack(text)
	if !fits {
		return c.long[text]
	}
	if slot := c.slot(key); slot.key == key {
		return slot.term
	}
	return nil
}

// add remembers t and returns it.
func (c constants) add(text string, t ast.Term) ast.Term {
	if key, fits := pack(text); fits {
		*c.slot(key) = shortConstant{key, t}
	} else if len(c.long) < maxLong {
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

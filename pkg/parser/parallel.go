package parser

import (
	"runtime"
	"slices"
	"strings"
	"sync"
)

// shareBytes is the least text that is worth a goroutine.
const shareBytes = 64 << 10

// readAll reads the whole file, a large one in shares side by side.
//
// A share starts after a line that ends in a dot, with the operators declared at
// the top of the file. Both are guesses: the dot may be in a comment, and an op/3
// may come later. So a share counts only if the reader before it arrives at its
// start with those operators, and is read again otherwise.
func (r *reader) readAll() {
	r.reserve(len(r.src))
	r.readUntil(min(shareBytes/8, len(r.src)))
	options := r.Options
	starts := r.shareStarts()
	readers := make([]*reader, len(starts)-1)
	var group sync.WaitGroup
	for i := range readers {
		readers[i] = newReader(r.file, options, starts[i])
		group.Go(func() {
			readers[i].reserve(starts[i+1])
			readers[i].readUntil(starts[i+1])
		})
	}
	r.readUntil(starts[0])
	group.Wait()
	for i, next := range readers {
		if r.offset == starts[i] && r.Options == options && next.Options == options {
			r.clauses = append(r.clauses, next.clauses...)
			r.errors = append(r.errors, next.errors...)
			r.offset = next.offset
		}
		r.readUntil(starts[i+1])
	}
}

// reserve makes room for the clauses before limit, at one a line.
func (r *reader) reserve(limit int) {
	const shortestClause = len("p(a).\n")
	share := r.src[r.offset:limit]
	r.clauses = slices.Grow(r.clauses, min(strings.Count(share, "\n"), len(share)/shortestClause))
}

// shareStarts returns where the shares of other readers start, then the end of the file.
func (r *reader) shareStarts() (starts []int) {
	size := max(len(r.rest())/runtime.GOMAXPROCS(0), shareBytes)
	for s := r.scanner; len(s.rest()) >= size+size/2; {
		dot := strings.Index(s.rest()[size:], ".\n")
		if dot < 0 {
			break
		}
		s.offset += size + dot + len(".\n")
		s.skipLayout()
		starts = append(starts, s.offset)
	}
	return append(starts, len(r.src))
}

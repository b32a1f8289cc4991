package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An error inside the Prolog library is to point at the user's call, of which a
// last call leaves no trace. So each call in a program gets its own copy of the
// library's code, compiled with the place of the call. A call that is made at run
// time uses the shared code, which has no places, and leaves its own with the machine.

// maxLibraryCopies bounds the compile time of a generated program.
const maxLibraryCopies = 4096

type librarySite struct {
	pred *program.Predicate
	pos  ast.Pos
}

// libraryCopies are those that a compiler has made, and those that it has still to.
type libraryCopies struct {
	bySite  map[librarySite]*procedure
	pending []librarySite
}

// callee returns the procedure for an atom, or nil if it is to be called as a term.
func (c *compiler) callee(symbol ast.Symbol, pos ast.Pos) *procedure {
	site := librarySite{c.image.source.Predicate(symbol), pos}
	switch {
	case !site.pred.InLibrary() || pos.File == nil:
		return c.procedure(symbol)
	case c.copies.bySite[site] == nil && c.shares && len(c.copies.bySite) < maxLibraryCopies:
		c.copies.bySite[site] = &procedure{symbol: symbol}
		c.copies.pending = append(c.copies.pending, site)
	}
	return c.copies.bySite[site]
}

func (c *compiler) compileLibraryCopies() {
	for i := 0; i < len(c.copies.pending); i++ {
		site := c.copies.pending[i]
		c.copies.bySite[site].copied = c.predicate(site.pred, site.pos)
	}
}

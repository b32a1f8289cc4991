package safety

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Printable reports whether f, written as the body of a rule, loads and means
// the same. A binding may have put a cut or a number where a goal belongs, and a
// degree may be spelt like an atom of the program.
func Printable(p *program.Program, f program.Formula) bool {
	read, err := p.Formula(p.Term(f), ast.Place{})
	return err == nil && sameShape(f, read) && p.Validate(read) == nil
}

func sameShape(f, read program.Formula) bool {
	switch f := f.(type) {
	case *program.Apply:
		other, ok := read.(*program.Apply)
		return ok && slices.EqualFunc(f.Args(), other.Args(), sameShape)
	case *program.Goal:
		other, ok := read.(*program.Goal)
		return ok && f.Late == other.Late
	}
	// A degree that is a formula over symbolic constants is read as that formula.
	_, ok := read.(program.Const)
	return ok || program.Applications(read) > 0
}

// maxNesting keeps a generated term within what the parser reads.
const maxNesting = 2000

// Size returns the number of symbols that terms have when printed, and whether
// that is at most limit and none is nested too deeply to be read back. It takes
// no longer than the limit, however much the terms share.
func Size(limit int, terms ...ast.Term) (size int, fits bool) {
	var count func(t ast.Term, depth int) bool
	count = func(t ast.Term, depth int) bool {
		for {
			size++
			if size > limit || depth > maxNesting {
				return false
			}
			c, ok := t.(*ast.Compound)
			if !ok {
				return true
			}
			last := len(c.Args) - 1
			for _, arg := range c.Args[:last] {
				if !count(arg, depth+1) {
					return false
				}
			}
			t = c.Args[last]
			if !continues(c, t) {
				depth++
			}
		}
	}
	fits = !slices.ContainsFunc(terms, func(t ast.Term) bool { return !count(t, 0) })
	return size, fits
}

// continues reports whether next, the last argument of c, is printed without a
// bracket of its own: as the rest of a list or of a conjunction.
func continues(c *ast.Compound, next ast.Term) bool {
	_, same := ast.Match(next, c.Functor, 2)
	return same && len(c.Args) == 2 && (c.Functor == ast.Cons || c.Functor == "," || strings.HasPrefix(c.Functor, "&"))
}

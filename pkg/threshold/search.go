package threshold

import (
	"context"
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A search that takes too many steps counts as lost. Each one that is cuts the
// patience with the rest of its predicate, so that a loop costs little per atom.
// A completed program has no such search, and so is judged the same way again.
const (
	patience = 1_000_000
	// Deep in a recursion, a step may take time in proportion to the depth.
	patienceWithLoops = 2000
	leastPatience     = 500
)

// A searcher runs atoms as "fuzzpe run" does.
type searcher struct {
	program *checked.Program
	engine  *machine.Program
	memory  int64
	// lost counts, by predicate, the searches that ran out of patience.
	lost map[ast.Symbol]int
}

func newSearcher(p *checked.Program, limits limit.Limits) *searcher {
	return &searcher{p, machine.Compile(p), limits.Memory, map[ast.Symbol]int{}}
}

// reaches reports whether a search finds an answer with the degree of t. Unless that
// comes early, the search has to end as well: nobody would wait for it otherwise.
func (s *searcher) reaches(ctx context.Context, t *target) (bool, error) {
	symbol, _ := ast.SymbolOf(t.atom)
	steps := int64(patience)
	if t.loops {
		steps = patienceWithLoops
	}
	limits := limit.Limits{Steps: max(steps>>s.lost[symbol], leastPatience), Memory: s.memory}
	atom := generic(t.atom)
	search := s.engine.Query(ctx, &checked.Query{Term: atom, Formula: &checked.Goal{Term: atom}}, machine.Options{Limits: limits})
	reached := false
	for {
		d, found, err := search.Next()
		switch {
		case errors.Is(err, limit.ErrSteps):
			s.lost[symbol]++
			return false, nil
		case errors.Is(err, limit.ErrMemory):
			return false, err
		case !found:
			return reached, ctx.Err()
		}
		reached = reached || s.program.Lattice.Equal(d, t.degree)
		if reached && search.TotalSteps() <= leastPatience {
			return true, nil
		}
	}
}

package threshold

import (
	"context"
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A search that takes too many steps counts as lost. Each one that is halves the
// limit for the rest of its predicate, so that a loop costs little per atom.
// A completed program has no such search, and so is judged the same way again.
const (
	maxSteps = 1_000_000
	// Deep in a recursion, a step may take time in proportion to the depth.
	maxStepsWithLoops = 2000
	minSteps          = 500
)

// Allowances keep the time of a pass in proportion to the program and its model.
// When one runs out, an atom may get a reductant that it could have done without.
const (
	baseSteps, stepsPerModelStep   = 5_000_000, 100
	baseRules, compilationsPerRule = 100_000, 10
)

// A searcher runs atoms as "fuzzpe run" does.
type searcher struct {
	program *checked.Program
	engine  *machine.Program
	memory  int64
	// lost counts, by predicate, the searches that reached their limit.
	lost map[ast.Symbol]int
	// steps and rules are how many may still be taken, and compiled.
	steps int64
	rules int
}

func newSearcher(p *checked.Program, limits limit.Limits, modelSteps int64) *searcher {
	return &searcher{
		program: p, engine: machine.Compile(p), memory: limits.Memory, lost: map[ast.Symbol]int{},
		steps: baseSteps + stepsPerModelStep*modelSteps, rules: baseRules + compilationsPerRule*len(p.Rules),
	}
}

// update takes in the reductants that have been added, while the allowance lasts.
func (s *searcher) update(b *blocks) {
	if s.rules > 0 {
		s.program = b.program()
		s.engine = machine.Compile(s.program)
		s.rules -= len(s.program.Rules)
		clear(s.lost)
	}
}

// reaches reports whether a search finds an answer with the degree of t. Unless that
// comes early, the search has to end as well: nobody would wait for it otherwise.
func (s *searcher) reaches(ctx context.Context, t *target) (bool, error) {
	symbol, _ := ast.SymbolOf(t.atom)
	steps := int64(maxSteps)
	if t.loops {
		steps = maxStepsWithLoops
	}
	limits := limit.Limits{Steps: max(min(steps>>s.lost[symbol], s.steps/8), minSteps), Memory: s.memory}
	atom := generic(t.atom)
	search := s.engine.Query(ctx, &checked.Query{Term: atom, Formula: &checked.Goal{Term: atom}}, machine.Options{Limits: limits})
	defer func() {
		s.steps -= search.TotalSteps()
		search.Release()
	}()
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
		if reached && search.TotalSteps() <= minSteps {
			return true, nil
		}
	}
}

package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A goal that has no open variable does the same for every instance, so it is run
// instead of unfolded. The run stops at whatever [safety.Analysis.Admit] refuses.

const (
	// maxAnswers is the most answers of a search that are written out as moves.
	maxAnswers = 64
	// readsPerStep bounds a search whose steps walk large terms.
	readsPerStep = 50
	// slowSearchSteps is the most for a goal whose steps take ever longer.
	slowSearchSteps = 400
	// A search of more than longSearch steps is remembered, whatever comes of it.
	longSearch = 200
	// maxMisses is how many long searches of one predicate may come to nothing.
	maxMisses = 8
)

// search runs work on the first state of c, within the steps that the fuel allows.
func (u *Unfolder) search(c call, work func(*reference.Stepper, reference.State) ([]reference.Move, error)) (moves []reference.Move, steps int64, ok bool) {
	if u.fuel.Spent() {
		return nil, 0, false
	}
	limits := u.fuel.searchLimits()
	if u.Traits(c.Goal)&safety.Slow != 0 {
		limits.Steps = min(limits.Steps, slowSearchSteps)
	}
	m := &reference.Stepper{Program: u.Program, Meter: budget.New(u.fuel.ctx, limits), Admit: u.Admit}
	allowed := readsPerStep*int(limits.Steps) + u.maxSize
	effort := allowed
	c.store.Effort = &effort
	moves, err := work(m, m.Start(c.Goal, c.store))
	steps = m.Meter.Steps() + int64(allowed-effort)/(2*stepCost)
	u.fuel.spendSearch(steps, limits.Steps, budget.Exhausted(err))
	for i := range moves {
		moves[i].Store.Effort = nil
	}
	return moves, steps, err == nil && len(moves) <= maxAnswers
}

// An answer is an instance of a goal, its degree, and the length of its derivation.
type answer struct {
	instance ast.Term
	degree   program.Const
	steps    int
}

// An answerList is all the answers of a goal, if it is complete.
type answerList struct {
	answers  []answer
	complete bool
}

// answers runs an atom, and makes a move of each answer.
func (u *Unfolder) answers(c call) ([]move, bool) {
	atom, runs := u.runnable(c)
	if !runs {
		return nil, false
	}
	list := u.run(atom, c)
	var moves []move
	for _, found := range list.answers {
		store := c.store
		if !store.Unify(c.Term, store.Renaming()(found.instance)) {
			continue
		}
		made, ok := u.withPatterns(c, []reference.Move{{Body: found.degree, Store: store}})
		if !ok {
			return nil, false
		}
		made[0].saves = found.steps
		moves = append(moves, made[0])
	}
	return moves, list.complete
}

// runnable returns the atom whose answers give those of c: c itself if it has no
// open variable, or else a library call whose result is unified afterwards.
func (u *Unfolder) runnable(c call) (ast.Term, bool) {
	symbol := symbolOf(c.Term)
	hidesBottom := c.Exposure == 0 || c.Exposure == safety.Caught && u.TwoValued
	if !hidesBottom || u.misses[symbol] >= maxMisses || u.Admit(c.Goal, &c.store) != nil {
		return nil, false
	}
	if len(c.open) == 0 {
		return c.Term, true
	}
	if !u.Program.Predicate(symbol).InLibrary() || !unifiesResultLast(symbol) || u.Program.Similarity != nil {
		return nil, false
	}
	args := slices.Clone(ast.Args(c.Term))
	args[len(args)-1] = c.store.Fresh("Result")
	atom := ast.New(symbol.Name, args...)
	return atom, !safety.Mentions(atom, c.open)
}

func (u *Unfolder) run(atom ast.Term, c call) answerList {
	key := Key(atom)
	if list, known := u.searches[key]; known {
		return list
	}
	c.Goal = &program.Goal{Term: atom, Place: c.Place}
	c.store.Next = max(c.store.Next, subst.Width(atom))
	var lengths []int
	moves, steps, ok := u.search(c, func(m *reference.Stepper, start reference.State) (moves []reference.Move, err error) {
		search := m.Search(start, reference.Options{})
		for len(moves) <= maxAnswers {
			next, found, err := search.Next()
			if !found {
				return moves, err
			}
			moves = append(moves, reference.Move{Body: program.Const(next.Degree), Store: next.State.Store})
			lengths = append(lengths, next.State.Steps)
		}
		return moves, nil
	})
	list := answerList{complete: ok && u.printable(c, moves)}
	for i := 0; list.complete && i < len(moves); i++ {
		r := resolver{store: &moves[i].Store}
		list.answers = append(list.answers, answer{r.resolve(atom), moves[i].Body.(program.Const), lengths[i]})
	}
	if steps > longSearch {
		u.remember(key, atom, list)
	}
	return list
}

// remember keeps the outcome of a long search. Its results, such as the syntax tree
// of a known text, are static data from then on.
func (u *Unfolder) remember(key string, atom ast.Term, list answerList) {
	u.searches[key] = list
	if symbol := symbolOf(atom); !list.complete {
		u.misses[symbol]++
	}
	for _, found := range list.answers {
		u.Order.AddStatic(found.instance)
	}
}

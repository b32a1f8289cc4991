package local

import (
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A call is a goal, with what is known when it runs.
type call struct {
	safety.Site
	store subst.Store
	// open are the goal's variables that may be bound by then.
	open []ast.Var
	// known are tests that hold then.
	known []ast.Term
}

// A move is one way to rewrite a call. An instance of the call takes just those
// moves whose pattern its open variables unify with, and fails if there is none.
type move struct {
	body    program.Formula
	store   subst.Store
	pattern safety.Pattern
	// rule is the one that is applied, if any.
	rule *program.Rule
}

func (m move) binds() bool { return !m.pattern.General() }

// maxAnswers is the most answers of a search that are written out as moves.
const maxAnswers = 64

// moves returns the moves of c, if they are the same for all its instances.
func (u *Unfolder) moves(c call) ([]move, bool) {
	symbol, _ := ast.SymbolOf(c.Term)
	if info, isBuiltin := u.Program.Builtin(symbol); isBuiltin && !c.Late {
		return u.builtinMoves(c, info)
	}
	if !c.Late && len(c.open) == 0 && c.Exposure == 0 && u.Traits(c.Goal)&safety.Varies == 0 && u.misses[symbol] < maxMisses {
		if moves, ok := u.answers(c); ok {
			return moves, true
		}
		u.misses[symbol]++
	}
	return u.ruleMoves(c)
}

func (u *Unfolder) ruleMoves(c call) ([]move, bool) {
	if !u.Unfoldable(c.Goal) || !u.steady(c) {
		return nil, false
	}
	return u.resolvents(c)
}

func (u *Unfolder) resolvents(c call) ([]move, bool) {
	steps := u.stepper.Resolvents(c.Term, c.store)
	u.fuel.Spend(stepCost * (1 + len(steps) + len(u.Program.Candidates(c.Term, &c.store))) / 2)
	return u.withPatterns(c, steps)
}

func (u *Unfolder) withPatterns(c call, steps []reference.Move) ([]move, bool) {
	moves := make([]move, len(steps))
	for i, s := range steps {
		r := resolver{store: &s.Store}
		pattern := make(safety.Pattern, len(c.open))
		for j, v := range c.open {
			pattern[j] = r.value(v)
		}
		if _, fits := safety.Size(u.maxSize, pattern...); !fits || r.cyclic {
			return nil, false
		}
		moves[i] = move{s.Body, s.Store, pattern, s.Rule}
	}
	return moves, true
}

// searching runs work on the first state of c, with few steps to spend.
func (u *Unfolder) searching(c call, work func(*reference.Stepper, reference.State) ([]reference.Move, error)) ([]reference.Move, bool) {
	if u.fuel.Spent() {
		return nil, false
	}
	limits := limit.Limits{Steps: u.fuel.searchSteps}
	if u.Traits(c.Goal)&safety.Slow != 0 {
		limits.Steps = min(limits.Steps, slowSearchSteps)
	}
	m := &reference.Stepper{Program: u.Program, Meter: budget.New(u.fuel.ctx, limits)}
	allowed := readsPerStep*int(limits.Steps) + u.maxSize
	effort := allowed
	c.store.Effort = &effort
	steps, err := work(m, m.Start(c.Goal, c.store))
	u.fuel.Spend(2*stepCost*int(1+m.Meter.Steps()) + allowed - effort)
	if budget.Exhausted(err) {
		u.fuel.searchSteps = max(limits.Steps/4, leastSearchSteps)
	}
	for i := range steps {
		steps[i].Store.Effort = nil
	}
	return steps, err == nil && len(steps) <= maxAnswers
}

// answers runs an atom that has no open variable, and makes a move of each answer.
func (u *Unfolder) answers(c call) ([]move, bool) {
	steps, ok := u.searching(c, func(m *reference.Stepper, start reference.State) (steps []reference.Move, err error) {
		search := m.Search(start, reference.Options{})
		for len(steps) <= maxAnswers {
			answer, found, err := search.Next()
			if !found {
				return steps, err
			}
			steps = append(steps, reference.Move{Body: program.Const(answer.Degree), Store: answer.State.Store})
		}
		return steps, nil
	})
	if !ok || !u.printable(c, steps) {
		return nil, false
	}
	return u.withPatterns(c, steps)
}

func (u *Unfolder) builtinMoves(c call, info builtin.Info) ([]move, bool) {
	if test, ok := simplerTest(c.Term, info); ok {
		return u.withPatterns(c, []reference.Move{{Body: &program.Goal{Term: test, Place: c.Place}, Store: c.store}})
	}
	if holds, ok := verdict(c); ok && !holds {
		return nil, true
	} else if ok {
		return u.withPatterns(c, []reference.Move{{Body: program.Const(u.Program.Lattice.Top), Store: c.store}})
	}
	if !u.decided(c, info) {
		return nil, false
	}
	steps, ok := u.builtinSteps(c, info)
	switch {
	case !ok || len(steps) == 0 && !u.Fatal(c.Exposure):
		// +(G) without an answer takes no failure step, which no clause can say.
		return nil, false
	case len(steps) > 1 && info.Control == builtin.None:
		// As clauses, the solutions of a built-in would cost a step each.
		return nil, false
	case slices.ContainsFunc(steps, func(s reference.Move) bool { return readsLate(s.Body) }):
		return nil, false
	case len(steps) == 1 && steps[0].Kind == reference.ByFailure:
		return nil, true
	}
	if info.Binds && !u.printable(c, steps) {
		return nil, false
	}
	moves, ok := u.withPatterns(c, steps)
	// A built-in unifies as written, while a head would match by similarity.
	return moves, ok && !slices.ContainsFunc(moves, func(m move) bool { return !safety.Crisp(u.Program, m.pattern) })
}

func (u *Unfolder) builtinSteps(c call, info builtin.Info) ([]reference.Move, bool) {
	run := func(m *reference.Stepper, start reference.State) (steps []reference.Move, err error) {
		successors := m.Successors(start)
		for len(steps) <= maxAnswers {
			next, found, err := successors.Next()
			if !found {
				return steps, err
			}
			steps = append(steps, next.Move)
		}
		return steps, nil
	}
	if info.Control != builtin.None {
		return u.searching(c, run)
	}
	u.fuel.Spend(stepCost)
	steps, err := run(&u.stepper, u.stepper.Start(c.Goal, c.store))
	return steps, err == nil
}

// simplerTest returns a test that does the work of t with less: one built-in in
// place of a negation, or a comparison of just the parts that may differ.
func simplerTest(t ast.Term, info builtin.Info) (ast.Term, bool) {
	symbol, _ := ast.SymbolOf(t)
	args := ast.Args(t)
	switch {
	case info.Control == builtin.Not:
		for _, opposite := range [][2]string{{"=", `\=`}, {"==", `\==`}, {`\==`, "=="}} {
			if sides, ok := ast.Match(args[0], opposite[0], 2); ok {
				return ast.New(opposite[1], sides...), true
			}
		}
	case symbol.Name == "==" || symbol.Name == `\==` || symbol.Name == `\=`:
		if left, right, ok := soleDifference(args[0], args[1]); ok {
			return ast.New(symbol.Name, left, right), true
		}
	}
	return nil, false
}

// soleDifference returns the one argument in which two compounds differ.
func soleDifference(a, b ast.Term) (left, right ast.Term, ok bool) {
	root, _ := ast.SymbolOf(a)
	others, sameRoot := ast.Match(b, root.Name, root.Arity)
	for i := 0; sameRoot && i < len(others); i++ {
		if arg := ast.Args(a)[i]; !ast.Equal(arg, others[i]) {
			if left != nil {
				return nil, nil, false
			}
			left, right = arg, others[i]
		}
	}
	return left, right, left != nil
}

// printable reports whether what the steps computed is fit to stand in a program.
func (u *Unfolder) printable(c call, steps []reference.Move) bool {
	vars := ast.Vars(c.Term)
	for _, s := range steps {
		r := resolver{store: &s.Store}
		for _, v := range vars {
			value := r.value(v)
			if _, fits := safety.Size(u.maxSize, value); !fits || r.cyclic {
				return false
			}
			for t := range ast.Subterms(value) {
				if !Readable(t) {
					return false
				}
			}
		}
	}
	return true
}

// The longest constants that are better written out than computed.
const maxIntegerBits, maxAtomBytes = 1024, 1024

// Readable reports whether a computed constant may be written into a program.
func Readable(t ast.Term) bool {
	switch t := t.(type) {
	case ast.Float:
		return !math.IsInf(float64(t), 0) && !math.IsNaN(float64(t))
	case ast.BigInt:
		return t.Value().BitLen() <= maxIntegerBits
	case ast.Atom:
		return len(t) <= maxAtomBytes
	}
	return true
}

// A resolver applies a store to terms. Unlike [subst.Store.Resolve] it shares
// what does not change, so static data is never copied.
type resolver struct {
	store *subst.Store
	// values holds nil for a variable whose value is being built.
	values map[int]ast.Term
	cyclic bool
	// names holds new names for unbound variables.
	names map[int]string
}

func (r *resolver) resolve(t ast.Term) ast.Term { return ast.Substitute(t, r.value) }

func (r *resolver) value(v ast.Var) ast.Term {
	bound := r.store.Lookup(v)
	if bound == nil {
		if name, renamed := r.names[v.ID]; renamed {
			v.Name = name
		}
		return v
	}
	if _, isCompound := bound.(*ast.Compound); !isCompound {
		return r.resolve(bound)
	}
	value, seen := r.values[v.ID]
	if seen && value == nil {
		r.cyclic = true
		return v
	}
	if !seen {
		if r.values == nil {
			r.values = map[int]ast.Term{}
		}
		r.values[v.ID] = nil
		value = r.resolve(bound)
		r.values[v.ID] = value
	}
	return value
}

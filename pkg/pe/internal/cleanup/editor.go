package cleanup

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// A rewrite looks at the first of the conjuncts that are left in a conjunction. It
// returns what takes the place of them all, or nil if it has nothing to change.
// The position is that of them all.
type rewrite func(e *editor, rest conjunction, at position) []program.Formula

// An editor applies a rewrite to the body of one clause, from left to right and
// from the inside out, also inside control constructs.
type editor struct {
	*cleaning
	pred    *Predicate
	clause  *local.Clause
	rewrite rewrite
	// given holds what every call says of the variables of the head.
	given map[int]fact
	// variables gives new ones.
	variables subst.Store
	// goals is the size of the body, or more.
	goals int
	edits int
}

// A rewrite takes time in proportion to its clause, so larger ones are left alone.
const maxEditedGoals, maxEditedSymbols = 500, 50_000

// Editors visit at most maxEdited symbols in the repeated passes, and as many in the final
// ones. That is apart from the fuel, since they are cheap and unfolding may use all of it.
const maxEdited, costOfEditor = 600_000, 10

// editAll applies r to every clause, callees before their callers.
func (p *cleaning) editAll(r rewrite) (changed bool) {
	for _, pred := range slices.Backward(p.Predicates) {
		for i := range pred.Clauses {
			if e, ok := p.editor(pred, &pred.Clauses[i], r); ok {
				changed = e.edit() || changed
			}
		}
	}
	return changed
}

func (p *cleaning) editor(pred *Predicate, clause *local.Clause, r rewrite) (*editor, bool) {
	terms := termsOf(clause.Body)
	if len(terms) == 0 || p.edited > maxEdited && !p.mustEditAll {
		return nil, false
	}
	symbols, fits := safety.Size(maxEditedSymbols, terms...)
	p.edited += symbols + costOfEditor
	if !fits {
		return nil, false
	}
	e := &editor{cleaning: p, pred: pred, clause: clause, rewrite: r, goals: p.size(clause.Body)}
	e.variables.Next = subst.Width(append(terms, clause.Head)...)
	return e, e.goals <= maxEditedGoals
}

func (e *editor) start() position {
	return position{exposure: e.clause.Exposure}.beside(e.clause.Head)
}

func (e *editor) edit() (changed bool) {
	body := e.formula(e.clause.Body, e.start())
	if e.edits > 0 {
		e.clause.Body = body
	}
	return e.edits > 0
}

func (e *editor) formula(f program.Formula, at position) program.Formula {
	whole, edits := at.exposure, e.edits
	rest := conjunctionOf(f)
	var done []program.Formula
	for len(rest.conjuncts) > 0 {
		rest.conjuncts[0] = e.inside(rest.conjuncts[0], at.before(rest.conjuncts[1:]...))
		if changed := e.rewrite(e, rest, at); changed != nil {
			e.edits++
			rest.conjuncts = changed
			continue
		}
		done = append(done, rest.conjuncts[0])
		at = at.after(rest.conjuncts[0])
		rest.conjuncts = rest.conjuncts[1:]
	}
	if e.edits == edits {
		return f
	}
	return safety.Fold(e.Original, e.conjoin(rest.and, done...), whole)
}

// inside edits the parts of f.
func (e *editor) inside(f program.Formula, at position) program.Formula {
	edits := e.edits
	var changed program.Formula
	switch f := f.(type) {
	case *program.Apply:
		changed = e.insideConnective(f, at)
	case *program.Goal:
		changed = e.insideConstruct(f, at)
	}
	if changed == nil || e.edits == edits {
		e.edits = edits
		return f
	}
	return changed
}

func (e *editor) insideConnective(a *program.Apply, at position) program.Formula {
	at.exposure = at.exposure.Under(a)
	args := slices.Clone(a.Args())
	for i := range args {
		args[i] = e.formula(args[i], at.before(args[i+1:]...))
		at = at.after(args[i])
	}
	return a.With(args...)
}

// insideConstruct returns nil if g is no control construct that can be edited.
func (e *editor) insideConstruct(g *program.Goal, at position) program.Formula {
	control := e.control(g)
	switch control {
	case builtin.None:
		return nil
	case builtin.Or, builtin.IfThen:
		return e.insideBranching(g, at)
	}
	symbol, _ := ast.SymbolOf(g.Term)
	if control == builtin.Call && symbol.Arity > 1 {
		return nil
	}
	info, _ := e.Original.Builtin(symbol)
	args := slices.Clone(ast.Args(g.Term))
	for n, i := range info.GoalArgs {
		parts, ok := e.parts(args[i])
		if !ok {
			return nil
		}
		inner := at.beside(slices.Delete(slices.Clone(args), i, i+1)...).inPart(e.Original, control, n)
		inner.inValue = control == builtin.TruthDegree && e.isClosedValue(parts[0], inner)
		args[i] = e.term(e.formula(parts[0], inner))
	}
	return &program.Goal{Term: ast.New(symbol.Name, args...), Place: g.Place}
}

func (e *editor) insideBranching(g *program.Goal, at position) program.Formula {
	b, ok := e.branching(g)
	if !ok {
		return nil
	}
	first, second := at.inPart(e.Original, builtin.Or, 0), at.inPart(e.Original, builtin.Or, 1)
	if b.test != nil {
		test := at.before(b.first).inPart(e.Original, builtin.IfThen, 0)
		b.test = e.formula(b.test, test)
		second = at.afterFailing(b.test).inPart(e.Original, builtin.Or, 1)
		first = at
		first.earlier = test.after(b.test).earlier
		first = first.inPart(e.Original, builtin.IfThen, 1)
	}
	b.first = e.formula(b.first, first)
	if b.second != nil {
		b.second = e.formula(b.second, second)
	}
	changed, ok := e.branch(b)
	if !ok {
		return nil
	}
	changed.Place = g.Place
	return changed
}

// replacing returns rest with others in the place of its first conjunct.
func (rest conjunction) replacing(others ...program.Formula) []program.Formula {
	return append(slices.Clone(others), rest.conjuncts[1:]...)
}

func (e *editor) knowledge(at position) *knowledge {
	k := &knowledge{code: e.Code, facts: map[int]fact{}}
	for id, f := range e.given {
		k.facts[id] = f
	}
	k.learnFrom(at.earlier)
	return k
}

// save notes that each derivation through a position is shorter by some steps.
func (e *editor) save(steps int, at position) {
	mayBeSkipped := e.Original.Flags.SimplificationSteps && at.exposure.Has(safety.Visible)
	if at.construct == nil && !mayBeSkipped {
		e.clause.Saved += steps
	}
}

// spend reports whether a derivation may take more steps at a position, and still
// be no longer than in the original. If so, it notes them. They may be negative.
func (e *editor) spend(steps int, at position) bool {
	switch {
	case steps <= 0:
		e.save(-steps, at)
	case at.inSearch:
	case steps <= e.clause.Saved:
		e.clause.Saved -= steps
	default:
		return false
	}
	return true
}

// allowsEarlierBounds reports whether it cannot show if a derivation is abandoned sooner.
func (e *editor) allowsEarlierBounds(at position) bool {
	return at.exposure.AllowsEarlierBounds(e.Original) || at.inValue && !at.exposure.Has(safety.Caught)
}

// mayRegroup reports whether the brackets between nested uses of a t-norm may move.
func (e *editor) mayRegroup(and *program.Apply, at position) bool {
	return at.exposure.AllowsEarlierBounds(e.Original) && (!at.exposure.Has(safety.Measured) || and.Connective().Has(degree.Idempotent))
}

// mayReplaceGoal reports whether f may stand where a goal did, as far as bounds go.
func (e *editor) mayReplaceGoal(f program.Formula, at position) bool {
	return e.allowsEarlierBounds(at) || safety.SameBounds(e.Original, e.failure(), f)
}

// readsBound reports whether f runs a variable that may be bound beforehand. Moving
// f into or out of a control construct then changes when the variable is read.
func readsBound(f program.Formula, earlier *neighbours) bool {
	for g := range program.Goals(f) {
		if g.Late && slices.ContainsFunc(ast.Vars(g.Term), earlier.mention) {
			return true
		}
	}
	return false
}

// isQuiet reports whether running f leaves no trace but its answers and errors.
func (e *editor) isQuiet(f program.Formula) bool {
	return !e.Original.HasCut(f) && e.analysis().Traits(f)&(safety.Effects|safety.CallsUnknown) == 0
}

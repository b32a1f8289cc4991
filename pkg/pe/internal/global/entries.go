package global

import (
	"cmp"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/cleanup"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/reach"
)

// An entry is an atom whose instances the residual answers under their own name.
type entry struct {
	atom      ast.Term
	exposure  safety.Exposure
	treatment treatment
	// alias, if not nil, is the call of its new predicate, which a [dispatch] makes.
	alias ast.Term
	// reserved is the number of steps that the dispatch adds to each derivation.
	reserved int
	// why says what kept it from being specialized just as it was given.
	why string
}

type treatment uint8

const (
	// specialized: its rules serve its instances alone.
	specialized treatment = iota
	// replacing: its rules serve every call that the original's did, anywhere.
	replacing
	// verbatim: the original's rules stay.
	verbatim
	// dispatched: its rules have another name, and its own tells its instances from other calls.
	dispatched
	// otherCalls: it is a most general atom that gets those other calls, under another name.
	otherCalls
)

func (e entry) symbol() ast.Symbol {
	symbol, _ := ast.SymbolOf(e.atom)
	return symbol
}

// call returns the atom by which the rules of e are called.
func (e entry) call() ast.Term { return cmp.Or(e.alias, e.atom) }

// An entryPlan is entries of which no goal can match two.
type entryPlan []entry

func planEntries(u *local.Unfolder, atoms []ast.Term) (plan entryPlan) {
	exposure := u.EntryExposure()
	for _, atom := range atoms {
		plan = plan.with(u, entry{atom: atom, exposure: exposure})
	}
	for i, e := range plan {
		similar := func(other entry) bool {
			_, found := u.Program.Similarity.Between(e.symbol(), other.symbol())
			return found && other.symbol() != e.symbol()
		}
		switch {
		case u.Opaque() != "":
			plan[i].why = "the program " + u.Opaque()
		case u.Program.Flags.DepthLimit > 0:
			plan[i].why = "under depth_limit a shorter derivation would be a new answer"
		case slices.ContainsFunc(plan, similar):
			plan[i].why = "it is similar to another entry, whose rules it would match"
		default:
			continue
		}
		plan[i].treatment = verbatim
	}
	return plan
}

// with adds e, generalized until a first step on it is safe and it overlaps no other.
func (plan entryPlan) with(u *local.Unfolder, e entry) entryPlan {
	goal := &program.Goal{Term: e.atom}
	if !u.Unfoldable(goal) || safety.IsLibrary(u.Program.Predicate(e.symbol())) {
		e.treatment = verbatim
		return append(plan, e)
	}
	if u.Program.Similarity != nil && !safety.Linear(e.atom) {
		e.atom = linearized(e.atom)
		e.why = "a head would match a repeated argument by similarity twice"
	}
	if !startable(u, e.atom, e.exposure) {
		general, ok := safeGeneralization(u, e.atom, e.exposure)
		if !ok {
			e.treatment = verbatim
			e.why = whyNotUnfolded(u, u.Program.Predicate(e.symbol()))
			return append(plan, e)
		}
		e.atom = general
		e.why = "some of its arguments cannot be matched ahead of time"
	}
	for i, other := range plan {
		if other.symbol() == e.symbol() && !safety.Clash(u.Program, other.atom, e.atom) {
			e.atom = embedding.Generalize(other.atom, e.atom)
			e.why = "entries overlap"
			return slices.Delete(plan, i, i+1).with(u, e)
		}
	}
	return append(plan, e)
}

func (plan entryPlan) symbols(f treatment) (symbols []ast.Symbol) {
	for _, e := range plan {
		if e.treatment == f {
			symbols = append(symbols, e.symbol())
		}
	}
	return symbols
}

func (plan entryPlan) needs(u *local.Unfolder, code *cleanup.Code) *cleanup.Needs {
	kept := plan.symbols(verbatim)
	if u.TwoValued {
		kept = append(kept, plan.symbols(dispatched)...)
	}
	if u.Opaque() != "" {
		for _, pred := range u.Program.Predicates {
			kept = append(kept, pred.Symbol)
		}
	}
	return code.Needs(kept, slices.Concat(plan.symbols(replacing), plan.symbols(otherCalls)))
}

// revise changes the entries that the code which stays may call with other arguments,
// or in other surroundings. unpaid are those that cannot be dispatched to.
func (plan entryPlan) revise(u *local.Unfolder, needs *cleanup.Needs, unpaid map[ast.Symbol]bool) (revised entryPlan, changed bool) {
	for i, e := range plan {
		isOther := func(other entry) bool { return other.symbol() != e.symbol() }
		if slices.ContainsFunc(plan[:i], func(other entry) bool { return !isOther(other) }) {
			continue
		}
		own := slices.DeleteFunc(slices.Clone(plan), isOther)
		if len(own.symbols(specialized)) > 0 && needs.Meets(e.symbol()) || len(own.symbols(dispatched)) > 0 && unpaid[e.symbol()] {
			own = own.shared(u, needs, !unpaid[e.symbol()])
			changed = true
		}
		revised = append(revised, own...)
	}
	return revised, changed
}

// shared returns what takes the place of the entries of one predicate, if that has other callers.
func (plan entryPlan) shared(u *local.Unfolder, needs *cleanup.Needs, mayDispatch bool) entryPlan {
	first := plan[0]
	pred := u.Program.Predicate(first.symbol())
	general := entry{atom: mostGeneral(first.atom), exposure: sharedExposure(u, needs, first.symbol()), treatment: replacing}
	reason, isKept := needs.Kept[pred]
	switch {
	case pred != nil && u.WhyVerbatim(pred) != "":
		general.why = "it " + u.WhyVerbatim(pred)
	case isKept && reason.Cause == reach.Inspected:
		general.why = whyNeeded(u.Program, reason)
	case !u.Program.Similarity.Rigid(first.symbol()) || !startable(u, general.atom, general.exposure) || len(plan.symbols(verbatim)) > 0:
		general.why = "code that stays as it is may call it, or a predicate similar to it"
	case safety.Pattern(ast.Args(first.atom)).General():
		return entryPlan{general}
	case mayDispatch && !slices.ContainsFunc(plan, func(e entry) bool { return !startable(u, e.atom, general.exposure) }):
		return plan.dispatching(u, general)
	default:
		general.why = "code that stays as it is may call it with other arguments, and telling those apart would lengthen a derivation"
		return entryPlan{general}
	}
	general.treatment = verbatim
	return entryPlan{general}
}

// sharedExposure returns the exposure of a predicate that the code which stays may call.
func sharedExposure(u *local.Unfolder, needs *cleanup.Needs, symbol ast.Symbol) safety.Exposure {
	written := safety.FindExposures(u.Program).Of(symbol)
	switch {
	case u.TwoValued && !written.Has(safety.Counted):
		return safety.Caught
	case needs.Unknown != nil:
		return safety.Exact
	}
	return written | u.EntryExposure()
}

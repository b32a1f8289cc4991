package global

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/cleanup"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// An entry is an atom whose instances the residual answers under their own name.
type entry struct {
	atom      ast.Term
	exposure  safety.Exposure
	treatment treatment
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
)

func (e entry) symbol() ast.Symbol {
	symbol, _ := ast.SymbolOf(e.atom)
	return symbol
}

// An entryPlan is entries of which no goal can match two.
type entryPlan []entry

func planEntries(u *local.Unfolder, atoms []ast.Term) (plan entryPlan) {
	exposure := u.GoalExposure()
	for _, atom := range atoms {
		plan = plan.with(u, entry{atom: atom, exposure: exposure})
	}
	for i, e := range plan {
		similar := func(other entry) bool {
			_, found := u.Program.Similarity.Between(e.symbol(), other.symbol())
			return found && other.symbol() != e.symbol()
		}
		switch {
		case u.Program.Flags.DepthLimit > 0:
			plan[i].treatment, plan[i].why = verbatim, "under depth_limit a shorter derivation would be a new answer"
		case slices.ContainsFunc(plan, similar):
			plan[i].treatment, plan[i].why = verbatim, "it is similar to another entry, whose rules it would match"
		}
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
			e.treatment, e.why = verbatim, "its rules cannot be written in another form"
			return append(plan, e)
		}
		e.atom, e.why = general, "some of its arguments cannot be matched ahead of time"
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

func (plan entryPlan) needs(code *cleanup.Code) *cleanup.Needs {
	return code.Needs(plan.symbols(verbatim), plan.symbols(replacing))
}

// revise gives up specializing the entries that the code which stays may call
// with other arguments, or in other surroundings.
func (plan entryPlan) revise(u *local.Unfolder, needs *cleanup.Needs) (revised entryPlan, changed bool) {
	for _, e := range plan {
		if e.treatment == specialized && needs.Meets(e.symbol()) {
			changed = true
			if slices.ContainsFunc(revised, func(other entry) bool { return other.symbol() == e.symbol() }) {
				continue
			}
			e.atom = mostGeneral(e.atom)
			e.exposure = local.Exact
			e.treatment = replacing
			e.why = "code that stays as it is may call it"
			if !u.Program.Similarity.Rigid(e.symbol()) || !startable(u, e.atom, e.exposure) || slices.Contains(plan.symbols(verbatim), e.symbol()) {
				e.treatment, e.why = verbatim, "code that stays as it is may call it, or a predicate similar to it"
			}
		}
		revised = append(revised, e)
	}
	return revised, changed
}

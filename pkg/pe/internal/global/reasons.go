package global

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/cleanup"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/reach"
)

// keptNotes says of each predicate that stays as it is why it does.
func (plan entryPlan) keptNotes(u *local.Unfolder, needs *cleanup.Needs) (notes []Note) {
	for _, pred := range u.Program.Predicates {
		reason, kept := needs.Kept[pred]
		explained := slices.ContainsFunc(plan, func(e entry) bool { return e.symbol() == pred.Symbol && (e.why != "" || e.alias != nil) })
		if !kept || explained || len(pred.Rules) > 0 && pred.Rules[0].Hidden {
			continue
		}
		var why string
		switch {
		case u.WhyFixed(pred) != "":
			why = "it " + u.WhyFixed(pred)
		case u.Opaque() != "":
			why = "the program " + u.Opaque()
		case reason.Cause == reach.Asked || reason.Cause == reach.Called && !staysItself(u, reason):
			why = whyNotUnfolded(u, pred)
		default:
			why = whyNeeded(u.Program, reason)
		}
		notes = append(notes, Note{pred.Symbol, fmt.Sprintf("%v stays as it is: %s.", pred.Symbol, why)})
	}
	return notes
}

// staysItself reports whether the call that needs a predicate is in code that is not specialized.
func staysItself(u *local.Unfolder, reason reach.Reason) bool {
	symbol, _ := ast.SymbolOf(reason.Goal.Term)
	return reason.Caller != nil || safety.Roles(u.Program, symbol) != ""
}

// whyNotUnfolded says why specialized code, or the user, calls the original pred.
func whyNotUnfolded(u *local.Unfolder, pred *program.Predicate) string {
	if pred == nil || !u.Program.Similarity.Rigid(pred.Symbol) {
		return "it is matched together with a similar predicate"
	}
	for _, rule := range pred.Rules {
		if why := u.WhyNotCopied(rule); why != "" {
			return "its rule" + atLine(rule.Source.Pos) + " " + why
		}
	}
	if isFacts(u.Program, pred) && len(pred.Rules) > fewLeaves {
		return "it is a table of facts, and is called with nothing known"
	}
	return "its rules could not be written out for a call without changing an answer or lengthening a derivation"
}

// whyNeeded says what needs a predicate.
func whyNeeded(p *program.Program, reason reach.Reason) string {
	if reason.Cause == reach.Hook {
		return "SWI-Prolog may call it by itself"
	}
	symbol, _ := ast.SymbolOf(reason.Goal.Term)
	if reason.Cause == reach.Declared {
		return "the directive" + atLine(reason.Goal.Place.Pos) + " needs it"
	}
	line := atLine(written(p, reason.Goal))
	switch {
	case reason.Cause == reach.Computed && reason.Goal.Late:
		return "the goal" + line + " is only known at run time, and may call it"
	case reason.Cause == reach.Computed:
		return fmt.Sprintf("%v%s runs a goal that is only known at run time, and may call it", symbol, line)
	case reason.Cause == reach.Passed:
		return fmt.Sprintf("%v%s cannot run here, and may call it", symbol, line)
	case reason.Cause == reach.Inspected:
		return fmt.Sprintf("%v%s may read or change its rules", symbol, line)
	case reason.Caller != nil:
		return fmt.Sprintf("%v, which stays, calls it%s", reason.Caller.Symbol, line)
	}
	return fmt.Sprintf("it is passed to %v%s", symbol, line)
}

// written returns the position of the goal of p that g has come from. The clean-up may have
// left g with the position of a construct around it, so this is the next one of its kind.
func written(p *program.Program, g *program.Goal) (pos ast.Pos) {
	symbol, _ := ast.SymbolOf(g.Term)
	own := g.Place.Pos
	distance := func(other ast.Pos) uint { return uint(other.Offset - own.Offset) }
	for _, rule := range p.Rules {
		for other := range p.Calls(rule.Body) {
			alike := other.Late && g.Late || hasName(other.Term, symbol.Name) && !other.Late && !g.Late
			at := other.Place.Pos
			if alike && !rule.Library && (own.File == nil || at.File == own.File) && (pos.File == nil || distance(at) < distance(pos)) {
				pos = at
			}
		}
	}
	return cmp.Or(pos, own)
}

func atLine(pos ast.Pos) string {
	if pos.File == nil {
		return ""
	}
	line, _ := pos.LineColumn()
	return fmt.Sprintf(" at line %d", line)
}

package global

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/cleanup"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// A Note says, in a sentence, how a predicate of the residual came about.
type Note struct {
	Predicate ast.Symbol
	Text      string
}

func (plan entryPlan) notes(p *program.Program) (notes []Note) {
	for _, e := range plan {
		shown := tidy(p, e.atom)[0]
		switch {
		case e.treatment == verbatim && e.why != "":
			notes = append(notes, Note{e.symbol(), fmt.Sprintf("The entry %s is not specialized: %s.", shown, e.why)})
		case e.treatment == verbatim:
		case e.why != "":
			notes = append(notes, Note{e.symbol(), fmt.Sprintf("The entry is widened to %s: %s.", shown, e.why)})
		default:
			notes = append(notes, Note{e.symbol(), fmt.Sprintf("The entry %s.", shown)})
		}
	}
	return notes
}

func definitionNotes(p *program.Program, definitions []local.Clause) (notes []Note) {
	for _, definition := range definitions {
		symbol, _ := ast.SymbolOf(definition.Head)
		shown := tidy(p, append([]ast.Term{definition.Head, p.Term(definition.Body)}, definition.Known...)...)
		text := shown[0] + " stands for " + shown[1]
		if shown[0] == shown[1] {
			text = shown[0] + " stands for any call of the original " + symbol.String()
		}
		if len(shown) > 2 {
			text += ", given " + strings.Join(shown[2:], " and ")
		}
		switch {
		case definition.Exposure.Has(safety.Counted | safety.Caught):
			text += ".\nIt is unfolded only from the left, since its callers may see errors and abandoned derivations"
		case definition.Exposure.Has(safety.Visible) && p.Flags.FailureSteps:
			text += ".\nIt keeps its failure steps, since bottom does not absorb where it is called"
		}
		notes = append(notes, Note{symbol, text + "."})
	}
	return notes
}

// tidy prints terms with readable variables, named alike in all of them.
func tidy(p *program.Program, terms ...ast.Term) (shown []string) {
	// A variable that occurs only once keeps its name this way.
	rule := ast.Tidy(&ast.Rule{Head: ast.New("terms", terms...), Body: terms[0]}).(*ast.Rule)
	for _, t := range ast.Args(rule.Head) {
		shown = append(shown, p.Printer().Term(abridged(t)))
	}
	return shown
}

// longestData is the most symbols of a ground term that a note spells out.
const longestData = 40

// abridged returns t with dots for its long ground arguments.
func abridged(t ast.Term) ast.Term {
	symbol, isAtom := ast.SymbolOf(t)
	args := slices.Clone(ast.Args(t))
	for i, arg := range args {
		if _, short := safety.Size(longestData, arg); !short && ast.Ground(arg) {
			args[i] = ast.Atom("...")
		} else {
			args[i] = abridged(arg)
		}
	}
	if !isAtom {
		return t
	}
	return ast.New(symbol.Name, args...)
}

func (plan entryPlan) keptNotes(u *local.Unfolder, needs *cleanup.Needs) (notes []Note) {
	for _, pred := range u.Program.Predicates {
		caller, kept := needs.Callers[pred]
		explained := slices.ContainsFunc(plan, func(e entry) bool { return e.symbol() == pred.Symbol && e.why != "" })
		if !kept || explained || safety.IsLibrary(pred) {
			continue
		}
		why := u.WhyFixed(pred)
		switch {
		case why != "":
			why = "it " + why
		case caller != nil && caller != pred:
			why = fmt.Sprintf("%v, which stays, calls it", caller.Symbol)
		case needs.Unknown != nil:
			why = "a goal that is only known at run time may call it"
			if pos := needs.Unknown.Place.Pos; pos.File != nil {
				line, _ := pos.LineColumn()
				why += fmt.Sprintf(" (line %d)", line)
			}
		case !u.Program.Similarity.Rigid(pred.Symbol):
			why = "it is matched together with a similar predicate"
		default:
			why = "specializing it would gain nothing, or is not safe"
		}
		notes = append(notes, Note{pred.Symbol, fmt.Sprintf("%v stays as it is: %s.", pred.Symbol, why)})
	}
	return notes
}

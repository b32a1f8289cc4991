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

func (plan entryPlan) notes(p *program.Program, code *cleanup.Code) (notes []Note) {
	for _, e := range plan {
		shown := tidy(p, e.atom)[0]
		switch {
		case e.treatment == verbatim && e.why != "":
			notes = append(notes, Note{e.symbol(), fmt.Sprintf("The entry %s is not specialized: %s.", shown, e.why)})
		case e.treatment == verbatim:
		case e.alias != nil:
			notes = append(notes, e.dispatchNotes(p)...)
		case e.why != "":
			notes = append(notes, Note{e.symbol(), fmt.Sprintf("The entry is widened to %s: %s.", shown, e.why)})
		default:
			notes = append(notes, Note{e.symbol(), fmt.Sprintf("The entry %s.", shown)})
		}
	}
	for _, pred := range code.Predicates {
		if pred.Entry != nil && plan.entryOf(pred) == nil {
			notes = append(notes, standsFor(p, pred.Entry, p.Term(pred.Definition.Body)))
		}
	}
	return notes
}

func standsFor(p *program.Program, atom, goal ast.Term) Note {
	symbol, _ := ast.SymbolOf(atom)
	shown := tidy(p, atom, goal)
	return Note{symbol, shown[0] + " stands for " + shown[1] + "."}
}

func (e entry) dispatchNotes(p *program.Program) []Note {
	notes := []Note{standsFor(p, e.alias, e.atom)}
	if e.treatment == dispatched {
		text := fmt.Sprintf("The entry %s is told from other calls, which code that stays as it is may make.", tidy(p, e.atom)[0])
		notes = append(notes, Note{e.symbol(), text})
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
		case definition.Exposure == safety.Exact:
			text += ".\nIt keeps the order of its steps, since a cut or an unknown caller may tell when a derivation is abandoned"
		case definition.Exposure.Has(safety.Caught):
			text += ".\nIt keeps its errors in their order, since a caller may catch them"
		case definition.Exposure.Has(safety.Counted):
			text += ".\nIt keeps the digits of its degrees, since a caller reads them"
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

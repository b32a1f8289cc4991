package sheet

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Experiment finds the cell that caused an error, by running again with other
// values in the cells. So the engines need not track where a value came from.
type Experiment struct {
	// Raised is the error of the run with Values.
	Raised *ast.Diagnostic
	Values []ast.Term
	// SameColumn reports whether two of Values, by index, are of one column.
	SameColumn func(i, j int) bool
	// Run returns the error of a run with other values, or nil.
	Run func(values []ast.Term) error
}

// Culprit returns the index of the value that caused the error, or -1.
func (e Experiment) Culprit() int {
	var quoted, outOfDomain []int
	for i, value := range e.Values {
		if quotes(e.Raised.Message, value) {
			quoted = append(quoted, i)
		} else if mayBeOutOfDomain(e.Raised.Message, value) {
			outOfDomain = append(outOfDomain, i)
		}
	}
	if quoted != nil {
		culprit, changed := e.tag(quoted, tagged)
		if culprit < 0 && changed {
			return quoted[0]
		}
		return culprit
	}
	for len(outOfDomain) > 0 {
		var cells, others []int
		for _, i := range outOfDomain {
			if e.SameColumn(i, outOfDomain[0]) {
				cells = append(cells, i)
			} else {
				others = append(others, i)
			}
		}
		if culprit := e.outOfDomain(cells); culprit >= 0 {
			return culprit
		}
		outOfDomain = others
	}
	return -1
}

// quotes reports whether a message complains of a value.
func quotes(message string, value ast.Term) bool {
	if atom, isAtom := value.(ast.Atom); isAtom && strings.Contains(message+" ", " "+string(atom)+"/0 ") {
		return true
	}
	if !strings.Contains(message, "got ") && !strings.Contains(message, " is not ") {
		return false
	}
	text := ast.Format(value)
	return strings.Contains(message, "got "+text+",") || strings.Contains(" "+message, " "+text+" is not ")
}

const evaluationError = "evaluation error"

// mayBeOutOfDomain reports whether a value may be the operand of an operation that
// has no result, as in a division by zero or the root of a negative number.
func mayBeOutOfDomain(message string, value ast.Term) bool {
	_, isAtom := value.(ast.Atom)
	if isAtom || !strings.Contains(message, evaluationError) {
		return false
	}
	number, isNumber := numericValue(value)
	return isNumber && (number == 0 || number < 0 && !strings.Contains(message, "zero"))
}

// tagged returns a value of the same type that is a little different for each tag.
func tagged(value ast.Term, tag int) ast.Term {
	if atom, isAtom := value.(ast.Atom); isAtom {
		return atom + ast.Atom("#"+strconv.Itoa(tag))
	}
	number, _ := numericValue(value)
	return ast.Float(degree.RoundFloat(number*(1+float64(tag+1)*1e-12), degree.ProgramDigits))
}

func (e Experiment) replaced(cells []int, replace func(value ast.Term, tag int) ast.Term) []ast.Term {
	values := slices.Clone(e.Values)
	for _, i := range cells {
		values[i] = replace(values[i], i)
	}
	return values
}

// tag gives each of the cells a value of its own, and returns the one that the error then quotes, or -1.
func (e Experiment) tag(cells []int, replace func(value ast.Term, tag int) ast.Term) (culprit int, changed bool) {
	values := e.replaced(cells, replace)
	raised, isRaised := errors.AsType[*ast.Diagnostic](e.Run(values))
	if !isRaised {
		return -1, true
	}
	for _, i := range cells {
		if quotes(raised.Message, values[i]) {
			return i, true
		}
	}
	return -1, raised.Message != e.Raised.Message
}

// outOfDomain returns the one of a column's cells that an operation had no result for, or -1.
func (e Experiment) outOfDomain(cells []int) int {
	// A small number passes the same comparisons as zero, nearly all.
	small := func(ast.Term, int) ast.Term { return ast.Float(1e-9) }
	raised, isRaised := errors.AsType[*ast.Diagnostic](e.Run(e.replaced(cells, small)))
	if isRaised && raised.Pos.String() == e.Raised.Pos.String() && strings.Contains(raised.Message, evaluationError) {
		return -1
	}
	culprit, _ := e.tag(cells, func(_ ast.Term, tag int) ast.Term { return tagged(ast.Atom(""), tag) })
	return culprit
}

// CellBehind describes the cell that caused an error that p raised, or returns nil if
// none did. It calls run to repeat the search on changed programs.
func CellBehind(p *program.Program, err error, run func(*program.Program) error) *ast.Diagnostic {
	raised, isRaised := errors.AsType[*ast.Diagnostic](err)
	if !isRaised {
		return nil
	}
	type cell struct{ rule, argument int }
	var cells []cell
	var values []ast.Term
	for i, rule := range p.Rules {
		if p.Data.Finder(rule) == nil {
			continue
		}
		for argument, value := range ast.Args(rule.Head) {
			if quotes(raised.Message, value) || mayBeOutOfDomain(raised.Message, value) {
				cells = append(cells, cell{i, argument})
				values = append(values, value)
			}
		}
	}
	culprit := Experiment{
		Raised: raised, Values: values,
		SameColumn: func(i, j int) bool {
			return cells[i].argument == cells[j].argument && p.Rules[cells[i].rule].Source.Pos.File == p.Rules[cells[j].rule].Source.Pos.File
		},
		Run: func(values []ast.Term) error {
			rules := slices.Clone(p.Rules)
			for i, c := range cells {
				rules[c.rule] = withArgument(rules[c.rule], c.argument, values[i])
			}
			return run(p.WithRules(rules))
		},
	}.Culprit()
	if culprit < 0 {
		return nil
	}
	rule := p.Rules[cells[culprit].rule]
	return p.Data.Finder(rule)(rule.Source, cells[culprit].argument)
}

func withArgument(fact *program.Rule, argument int, value ast.Term) *program.Rule {
	symbol, _ := ast.SymbolOf(fact.Head)
	args := slices.Clone(ast.Args(fact.Head))
	args[argument] = value
	changed := *fact
	changed.Head = ast.New(symbol.Name, args...)
	return &changed
}

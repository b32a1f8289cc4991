package narrow

import (
	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Answer is the end of one derivation.
type Answer struct {
	Value ast.Term
	// Bindings are in the goal's order. A variable that stays unbound, or whose
	// name starts with "_", is left out.
	Bindings []ast.Binding
	// Degree is a term of the program's lattice: an [ast.Float] by default.
	Degree ast.Term
	// Steps is the number of narrowing steps in the derivation.
	Steps int
	// Trace holds those steps, if [Options.Trace] asked for them.
	Trace []Step

	program *program.Program
}

// A Step is one narrowing step. The variables that steps bring in are called
// _1, _2 and so on, the same all along a derivation.
type Step struct {
	// Position is the path to the call that was rewritten, with arguments counted
	// from 1. It is empty for the root.
	Position []int
	// Rule is the number of the rule, from 1.
	Rule int
	// Bindings and Matcher are the step's substitution: the first for variables
	// of the term, the second for those of the rule.
	Bindings, Matcher []ast.Binding
	// Degree is the similarity that this step used.
	Degree ast.Term
	// Term is the whole term after the step.
	Term ast.Term
}

// String returns the degree, the value and the bindings: "<0.8, red, {X/car}>".
func (a Answer) String() string {
	if a.program == nil {
		return "<no answer>"
	}
	return narrowing.Triple(a.program, a.Degree, a.Value, a.Bindings)
}

func (s *Search) describe(final narrowing.Answer) (Answer, error) {
	value, bindings, err := s.search.Result(final.State)
	if err != nil {
		return Answer{}, err
	}
	answer := Answer{Value: value, Bindings: bindings, Degree: s.degree(final.Degree), Steps: final.Steps, program: s.program}
	for _, step := range final.Derivation() {
		d, err := s.search.Describe(step)
		if err != nil {
			return Answer{}, err
		}
		answer.Trace = append(answer.Trace, Step{d.Position, step.Rule.Number, d.Bindings, d.Matcher, s.degree(step.Degree), d.Term})
	}
	return answer, nil
}

func (s *Search) degree(d degree.Degree) ast.Term { return s.program.Lattice.Source(d) }

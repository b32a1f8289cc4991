package eval

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Answer is the end of one derivation.
type Answer struct {
	// Degree is a term of the program's lattice: an [ast.Float] by default.
	Degree ast.Term
	// Bindings are in the goal's order. A variable that stays unbound, or whose
	// name starts with "_", is left out.
	Bindings []ast.Binding
	// Steps counts rule applications, failure steps and calls of built-ins.
	// A control construct is one step, whatever runs inside it.
	Steps int
	// InterpretiveSteps counts applications of connectives.
	InterpretiveSteps int
	// Trace is the derivation from the goal on, if [Options.Trace] asked for it.
	Trace []State

	program *program.Program
}

// A State is one line of a derivation.
type State struct {
	// By is the step that led here: "R3" for rule 3, "failure", "interpretive",
	// "variable", or a built-in such as "is/2". It is empty for the goal itself.
	By       string
	Goal     ast.Term
	Bindings []ast.Binding
}

// Value returns what the answer binds the named variable to, or nil.
func (a Answer) Value(name string) ast.Term {
	for _, binding := range a.Bindings {
		if binding.Name == name {
			return binding.Value
		}
	}
	return nil
}

// Float returns the degree, if it is a number.
func (a Answer) Float() (degree float64, isNumber bool) {
	n, isNumber := arith.FromTerm(a.Degree)
	return n.Float64(), isNumber
}

// String returns the answer as FASILL prints it: "<0.504, {X/a}>".
func (a Answer) String() string {
	if a.program == nil {
		return "<no answer>"
	}
	return a.program.Pair(a.Degree, a.Bindings)
}

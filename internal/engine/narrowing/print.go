package narrowing

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Triple prints a state or an answer: "<0.8, red, {X/car}>".
func Triple(p *program.Program, degree, t ast.Term, bindings []ast.Binding) string {
	printer := p.AnswerPrinter()
	return "<" + printer.Term(degree) + ", " + printer.Term(t) + ", " + p.Substitution(bindings) + ">"
}

// Substitution prints that of a step: "{X/s(_1), M'/_1}". The variables of the
// matcher are primed, since they are the rule's and not the term's.
func Substitution(p *program.Program, bindings, matcher []ast.Binding) string {
	shown := slices.Clone(bindings)
	for _, binding := range matcher {
		shown = append(shown, ast.Binding{Name: binding.Name + "'", Value: binding.Value})
	}
	return p.Substitution(shown)
}

package narrowing

import (
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Triple prints a state or an answer: "<0.8, red, {X/car}>".
func Triple(p *program.Program, degree, t ast.Term, bindings []ast.Binding) string {
	printer := p.AnswerPrinter()
	return "<" + printer.Term(degree) + ", " + printer.Term(t) + ", " + Substitution(p, bindings, nil) + ">"
}

// Substitution prints that of a step: "{X/s(_1), M'/_1}". The variables of the
// matcher are primed, since they are the rule's and not the term's.
func Substitution(p *program.Program, bindings, matcher []ast.Binding) string {
	printer := p.AnswerPrinter()
	var shown []string
	for _, binding := range bindings {
		shown = append(shown, binding.Name+"/"+printer.Term(binding.Value))
	}
	for _, binding := range matcher {
		shown = append(shown, binding.Name+"'/"+printer.Term(binding.Value))
	}
	return "{" + strings.Join(shown, ", ") + "}"
}

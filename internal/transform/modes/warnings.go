package modes

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Warnings returns the signs that the inputs of an entry are not the ones meant:
// arithmetic on an input that is no number, or on a variable that nothing binds.
func (p *Program) Warnings() (warnings []*ast.Diagnostic) {
	warn := func(warning *ast.Diagnostic) {
		if !slices.ContainsFunc(warnings, func(other *ast.Diagnostic) bool { return other.Message == warning.Message }) {
			warnings = append(warnings, warning)
		}
	}
	for _, entry := range p.Entries {
		entry.Proc.Body.EachExpr(func(whole *Expr) {
			whole.Each(func(e *Expr) {
				if e.Op != Primitive || e.Name != "evaluate" || e.Args[0].Op != Convert {
					return
				}
				if i := slices.Index(entry.Proc.Params, e.Args[0].Args[0]); i >= 0 {
					warn(program.Fault(ast.Place{}, "the input "+entry.Args[i].Name+" is used in arithmetic, but its type is not float or int"))
				}
			})
		})
		if len(entry.Proc.Exits) > 0 {
			continue
		}
		for _, proc := range slices.Concat((&Program{Entries: []*Call{entry}}).Components()...) {
			proc.Body.EachStep(func(step Step) {
				if raised, ok := step.(*Raise); ok && raised.unbound != nil {
					warn(raised.unbound)
				}
			})
		}
	}
	return warnings
}

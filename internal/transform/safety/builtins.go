package safety

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// IsArithmetic reports whether symbol is is/2 or a comparison of numbers.
func IsArithmetic(symbol ast.Symbol) bool {
	_, compares := arith.LookupComparison(symbol.Name)
	return symbol.Arity == 2 && (compares || symbol.Name == "is")
}

// IsTest reports whether g is a built-in that binds nothing and runs no goal.
func IsTest(p *program.Program, g *program.Goal) (builtin.Info, bool) {
	symbol, _ := ast.SymbolOf(g.Term)
	info, isBuiltin := p.Builtin(symbol)
	return info, isBuiltin && !g.Late && !info.Binds && info.Control == builtin.None
}

// Determinate reports whether g has at most one outcome and runs no rule, as a
// comparison or a guard does. Running it once for each of several rules is then
// cheap, and keeps their order.
func Determinate(p *program.Program, g *program.Goal) bool {
	for call := range p.Calls(g) {
		symbol, _ := ast.SymbolOf(call.Term)
		info, isBuiltin := p.Builtin(symbol)
		if !isBuiltin || call.Late {
			return false
		}
		switch info.Control {
		case builtin.None:
			if entry, _ := builtin.Find[ast.Term](symbol); entry.Run == nil {
				return false
			}
		case builtin.Plus, builtin.Not, builtin.Once, builtin.Similar, builtin.NotSimilar:
		default:
			return false
		}
	}
	return true
}

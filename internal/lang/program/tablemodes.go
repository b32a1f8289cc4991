package program

import (
	"fmt"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// warnOfTableModes finds each path(_, _, min) among what a table directive names.
// Prolog then keeps one answer for each value of the other arguments.
func (c *checker) warnOfTableModes(t ast.Term, place ast.Place) {
	symbol, _ := ast.SymbolOf(t)
	args := ast.Args(t)
	switch symbol.String() {
	case ",/2", "./2":
		c.warnOfTableModes(args[0], place.Arg(0))
		c.warnOfTableModes(args[1], place.Arg(1))
	case "as/2":
		c.warnOfTableModes(args[0], place.Arg(0))
	case ":/2":
		c.warnOfTableModes(args[1], place.Arg(1))
	case "//2", "///2":
	default:
		for i, mode := range args {
			if _, isVar := mode.(ast.Var); !isVar && mode != ast.Atom("index") && mode != ast.Atom("+") {
				c.warn(place.Arg(i), fmt.Sprintf("the table mode %s is ignored: %v keeps all its answers here, also under best", c.Show(mode), symbol))
			}
		}
	}
}

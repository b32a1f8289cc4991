package program

import (
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// obeyForeign takes a directive of another tool, and reports whether it did.
// In Prolog and in FASILL any goal may stand as a directive; none is run.
func (c *checker) obeyForeign(symbol ast.Symbol, args []ast.Term, place ast.Place) bool {
	switch symbol.Name {
	case "discontiguous", "multifile", "mode", "public", "meta_predicate", "module_transparent", "volatile", "det", "style_check", "encoding":
		// These ask for what holds here anyway.
	case "set_prolog_flag":
		c.setPrologFlag(args, place)
	case "thread_local":
		c.declareDynamic(args, place)
	case "module":
		c.warn(place, "there are no modules here: all files of a program share their predicates")
	case "use_module", "ensure_loaded", "autoload", "reexport", "include", "consult", "import", ast.Cons:
		c.warn(place, "this directive loads nothing: name each file of the program on the command line")
	case "table":
		c.warn(place, "run does not table; best tables every predicate")
		for i, arg := range args {
			c.warnOfTableModes(arg, place.Arg(i))
		}
	case "initialization":
		c.warn(place, "this goal is not run: give it with --goal")
	case "filtering", "weak_unification", "ext_block_equs":
		c.warn(place, fmt.Sprintf("the directive %v of Bousi~Prolog has no effect here", symbol))
	default:
		if !c.LikeProlog() && !c.Dialect.Has(dialect.FasillFlags) && !isQuery(place) {
			return false
		}
		c.warn(place, "this directive is not run; if it is a goal, give it with --goal")
	}
	return true
}

func (c *checker) setPrologFlag(args []ast.Term, place ast.Place) {
	var setting string
	if len(args) == 2 {
		setting = c.Show(args[0]) + " " + c.Show(args[1])
	}
	switch setting {
	case "occurs_check true", "occurs_check false", "unknown error", "unknown fail", "unknown warning":
		c.setFlag(args, place)
	case "double_quotes codes", "double_quotes chars", "double_quotes atom", "double_quotes string":
		c.doubleQuotes = c.Show(args[1]) // the parser has obeyed it; this is for goals
	default:
		c.warn(place, "this setting of a Prolog flag has no effect here")
	}
}

// isQuery reports whether the goal at a place stands behind "?-".
func isQuery(goal ast.Place) bool {
	file := goal.Pos.File
	if file == nil {
		return false
	}
	before := file.Text[:goal.Pos.Offset]
	return strings.LastIndex(before, "?-") > strings.LastIndex(before, ":-")
}

// setTransitivity obeys ":- transitivity(Value)." outside Bousi~Prolog's dialect, where a
// t-norm that it names is also the default &.
func (c *checker) setTransitivity(value ast.Term, place ast.Place) {
	choice := c.choice(value, place, "yes", "no", "min", "product", "luka")
	c.closure.Proximity = choice == "no"
	if label, ok := map[string]ast.Atom{"min": "godel", "product": "prod", "luka": "luka"}[choice]; ok {
		c.settings = append(c.settings, &ast.Setting{Place: place, Name: "tnorm", Value: label})
	}
}

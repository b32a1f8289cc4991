package program

import (
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// obeyForeign takes a directive of another tool, and reports whether it did.
// In a Prolog file any goal may stand as a directive; none is run.
func (c *checker) obeyForeign(symbol ast.Symbol, args []ast.Term, place ast.Place) bool {
	switch symbol.Name {
	case "discontiguous", "multifile", "mode", "public", "meta_predicate", "style_check", "encoding":
		// These ask for what holds here anyway.
	case "set_prolog_flag":
		if len(args) == 2 && (args[0] == ast.Atom("occurs_check") || args[0] == ast.Atom("unknown")) {
			c.setFlag(args, place)
		} else {
			c.warn(place, "this Prolog flag has no effect here")
		}
	case "module":
		c.warn(place, "there are no modules here: all files of a program share their predicates")
	case "use_module", "ensure_loaded", "include", "consult", "import", ast.Cons:
		c.warn(place, "this directive loads nothing: name each file of the program on the command line")
	case "table":
		c.warn(place, "run does not table; best tables every predicate")
	case "initialization":
		c.warn(place, "this goal is not run: give it with --goal")
	case "filtering", "weak_unification", "ext_block_equs":
		c.warn(place, fmt.Sprintf("the directive %v of Bousi~Prolog has no effect here", symbol))
	default:
		if c.Dialect == Fuzzy && !isQuery(place) {
			return false
		}
		c.warn(place, "this directive is not run; if it is a goal, give it with --goal")
	}
	return true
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

// readBars returns t with each "A | B" as "A ; B", which is what plain Prolog
// means by it. In the other dialects the bar is the fuzzy disjunction.
func (p *Program) readBars(t ast.Term) ast.Term {
	if p.Dialect == Prolog {
		for sub := range ast.Subterms(t) {
			if _, isBar := ast.Match(sub, "|", 2); isBar {
				return barsAsChoices(t)
			}
		}
	}
	return t
}

func barsAsChoices(t ast.Term) ast.Term {
	c, ok := t.(*ast.Compound)
	if !ok {
		return t
	}
	args := make([]ast.Term, len(c.Args))
	for i, arg := range c.Args {
		args[i] = barsAsChoices(arg)
	}
	if c.Functor == "|" && len(args) == 2 {
		return ast.New(";", args...)
	}
	return ast.New(c.Functor, args...)
}

// setTransitivity obeys ":- transitivity(Value)." Bousi~Prolog also lets it name a t-norm.
func (c *checker) setTransitivity(value ast.Term, place ast.Place) {
	choice := c.choice(value, place, "yes", "no", "min", "product", "luka")
	c.closure.Proximity = choice == "no"
	if label, ok := map[string]ast.Atom{"min": "godel", "product": "prod", "luka": "luka"}[choice]; ok {
		c.settings = append(c.settings, &ast.Setting{Place: place, Name: "tnorm", Value: label})
	}
}

package program

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Flags are the switches of set_fasill_flag/2 that change derivations.
type Flags struct {
	// FailureSteps turns a goal that nothing matches into bottom. Without them
	// it fails, as in Prolog.
	FailureSteps bool
	OccursCheck  bool
	// SimplificationSteps makes an & with a bottom argument bottom at once.
	SimplificationSteps bool
	// DepthLimit, if above 0, drops the derivations that have more steps.
	DepthLimit int
	// UnknownIsError makes a call of an undefined predicate raise an error.
	UnknownIsError bool
}

// setFlag obeys ":- set_fasill_flag(Name, Value)."
func (c *checker) setFlag(args []ast.Term, place ast.Place) {
	flags := &c.Flags
	value := args[1]
	valuePlace := place.Arg(1)
	name, _ := args[0].(ast.Atom)
	switch name {
	case "failure_steps":
		flags.FailureSteps = c.choice(value, valuePlace, "true", "false") == "true"
	case "occurs_check":
		flags.OccursCheck = c.choice(value, valuePlace, "true", "false") == "true"
	case "simplification_steps":
		flags.SimplificationSteps = c.choice(value, valuePlace, "true", "false") == "true"
	case "weak_unification":
		c.crisp = c.choice(value, valuePlace, "true", "false") == "false"
	case "unknown":
		if c.Dialect.Has(dialect.FasillFlags) {
			c.warnIgnored(place.Arg(0), "the flag unknown")
		} else {
			flags.UnknownIsError = c.choice(value, valuePlace, "error", "fail", "warning") == "error"
		}
	case "lambda_unification":
		if _, isDegree := c.Lattice.Read(value); isDegree || value != ast.Atom("false") {
			c.setCut(value, valuePlace)
		} else {
			c.closure.Cut = nil
		}
	case substitutionFlag:
		// Obeyed before all else, by giveValues.
	case "depth_limit":
		depth, isInt := value.(ast.Int)
		flags.DepthLimit = int(depth)
		if depth < 0 || !isInt && value != ast.Atom("false") {
			c.fail(valuePlace, fmt.Sprintf("got %s, want a number of steps, or false", c.Show(value)))
		}
	default:
		known := []string{"failure_steps", "occurs_check", "simplification_steps", "weak_unification", "unknown", "lambda_unification", "depth_limit"}
		c.warn(place.Arg(0), fmt.Sprintf("the flag %s has no effect here%s", c.Show(args[0]), spell.Hint(string(name), known)))
	}
}

// choice returns value if it is one of the allowed atoms, and else reports it.
func (c *checker) choice(value ast.Term, place ast.Place, allowed ...string) string {
	if atom, _ := value.(ast.Atom); slices.Contains(allowed, string(atom)) {
		return string(atom)
	}
	c.fail(place, fmt.Sprintf("got %s, want %s", c.Show(value), strings.Join(allowed, " or ")))
	return ""
}

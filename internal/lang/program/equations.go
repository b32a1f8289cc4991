package program

import (
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// obeySettings obeys "~tnorm = label." and its like.
func (c *checker) obeySettings() {
	c.chooseFloperDefaults()
	earlier := map[string]*ast.Setting{}
	for _, setting := range c.settings {
		if first := earlier[setting.Name]; first != nil && !ast.Equal(first.Value, setting.Value) {
			c.fail(setting.Place, fmt.Sprintf("~%s is already %s, at %v; keep one of the two", setting.Name, c.Show(first.Value), first.Pos))
			continue
		}
		earlier[setting.Name] = setting
		if setting.Name == "tconorm" && c.Dialect.Has(dialect.FasillFlags) || setting.Name == "lcut" && c.Dialect.Has(dialect.FloperDefaults) {
			c.warnIgnored(setting.Place, "~"+setting.Name)
			continue
		}
		switch setting.Name {
		case "tnorm":
			c.setDefault(&c.Lattice.And, "&", setting)
		case "tconorm":
			c.setDefault(&c.Lattice.Or, "|", setting)
		case "lcut":
			c.setCut(setting.Value, setting.Arg(0))
		default:
			c.fail(setting.Place, "unknown setting ~"+setting.Name+spell.Hint(setting.Name, []string{"tnorm", "tconorm", "lcut"}))
		}
	}
	c.obeyLogic()
	c.lift()
	var err error
	c.And, err = c.Lattice.Connective(c.Lattice.And, 2)
	if err != nil {
		c.fail(ast.Place{}, err.Error())
	}
}

// chooseFloperDefaults makes godel the default label, whatever the lattice file says.
func (c *checker) chooseFloperDefaults() {
	if !c.Dialect.Has(dialect.FloperDefaults) {
		return
	}
	if and, err := c.Lattice.Connective("&godel", 2); err == nil {
		c.Lattice.And = and.Name
	}
	if or, err := c.Lattice.Connective("|godel", 2); err == nil {
		c.Lattice.Or = or.Name
	}
}

func (c *checker) warnIgnored(place ast.Place, what string) {
	c.warn(place, fmt.Sprintf("%s has no effect in the dialect %v", what, c.Dialect))
}

func (c *checker) setDefault(spelling *string, sigil string, setting *ast.Setting) {
	label, ok := setting.Value.(ast.Atom)
	if symbol, isSymbolic := symbolic.OfSetting(setting); isSymbolic {
		*spelling = symbol.Name
	} else if !ok {
		c.fail(setting.Arg(0), fmt.Sprintf("got %s, want the label of a connective, such as godel", c.Show(setting.Value)))
	} else if _, err := c.Lattice.Connective(sigil+string(label), 2); err != nil {
		c.fail(setting.Arg(0), err.Error())
	} else {
		*spelling = sigil + string(label)
	}
}

func (c *checker) setCut(value ast.Term, place ast.Place) {
	cut, err := c.Degree(value, place)
	c.report(err)
	c.closure.Cut = &cut
}

// closeEquations builds the similarity relation.
func (c *checker) closeEquations() {
	type stated struct {
		similarity.Pair
		pos ast.Pos
	}
	var pairs []similarity.Pair
	earlier := map[similarity.Pair]stated{}
	for _, equation := range c.Stated {
		pair, err := c.pair(equation)
		if err != nil {
			c.report(err)
			continue
		}
		key := similarity.Pair{Left: min(pair.Left, pair.Right), Right: max(pair.Left, pair.Right), Arity: pair.Arity}
		// The relation takes the greater of two degrees, as FLOPER does.
		if first, seen := earlier[key]; !seen || c.Dialect.Has(dialect.FloperDefaults) {
			earlier[key] = stated{pair, equation.Pos}
			pairs = append(pairs, pair)
		} else if !c.Lattice.Equal(first.Degree, pair.Degree) {
			c.fail(equation.Place, fmt.Sprintf("conflicting equations: %s ~ %s is %s here and %s at %v; keep one of the two",
				pair.Left, pair.Right, c.Show(equation.Degree), c.Show(c.Lattice.Source(first.Degree)), first.pos))
		}
	}
	if c.crisp && c.Dialect.Has(dialect.FasillFlags) {
		return
	}
	c.Equations = similarity.New(c.Lattice, c.And, pairs, c.closure)
	inUse := c.Equations
	if c.vocabulary != nil {
		used := c.collectLinguistic()
		c.closure.Families = c.vocabulary.families(c.Lattice)
		c.Equations = similarity.New(c.Lattice, c.And, pairs, c.closure)
		if used {
			inUse = c.Equations
		}
	}
	c.warnOfBlocks(inUse)
	if !c.crisp {
		c.Similarity = c.Equations
	}
}

func (c *checker) pair(equation *ast.Equation) (similarity.Pair, error) {
	left, right := equation.Left, equation.Right
	pair := similarity.Pair{Left: left.Name, Right: right.Name, Arity: max(left.Arity, right.Arity)}
	if left.Arity != right.Arity && pair.Arity > 0 {
		left.Arity, right.Arity = max(left.Arity, 0), max(right.Arity, 0)
		return pair, Fault(equation.Place, fmt.Sprintf("%v and %v cannot be similar: their arities differ", left, right))
	}
	if pair.Arity == ast.NoArity && !c.Dialect.Has(dialect.Proximity) && len(c.Rewrites) == 0 {
		pair.Arity = 0
	}
	var err error
	pair.Degree, err = c.Degree(equation.Degree, equation.Arg(2))
	if err != nil {
		return pair, err
	}
	if pair.Left == pair.Right && !c.Lattice.IsTop(pair.Degree) {
		return pair, Fault(equation.Place, fmt.Sprintf("conflicting equations: %s is similar to itself to the top degree", pair.Left))
	}
	return pair, nil
}

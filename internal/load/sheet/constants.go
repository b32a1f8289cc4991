package sheet

import (
	"cmp"
	"strings"

	"golang.org/x/text/width"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Constants are the atoms and numbers of a program that a cell may be meant to match.
type Constants struct {
	exact map[ast.Term]bool
	// byLetters has the atoms by their [letters]. byValue has the numbers,
	// and the atoms that spell one.
	byLetters map[string]ast.Term
	byValue   map[float64]ast.Term
}

// NewConstants returns an empty set.
func NewConstants() *Constants {
	return &Constants{exact: map[ast.Term]bool{}, byLetters: map[string]ast.Term{}, byValue: map[float64]ast.Term{}}
}

// AddClause adds the constants of a rule or an equation.
func (c *Constants) AddClause(clause ast.Clause) {
	switch clause := clause.(type) {
	case *ast.Rule:
		c.AddGoal(clause.Head)
		c.AddGoal(clause.Body)
	case *ast.Equation:
		c.addAtom(ast.Atom(clause.Left.Name))
		c.addAtom(ast.Atom(clause.Right.Name))
	}
}

// AddGoal adds the constants in the arguments of a formula, which may be nil.
func (c *Constants) AddGoal(goal ast.Term) {
	if _, isCompound := goal.(*ast.Compound); isCompound {
		c.addTerm(goal, true, true)
	}
}

// addTerm leaves out degrees and the operands of arithmetic, which are not matched.
// Unless withNumbers, it leaves out all numbers.
func (c *Constants) addTerm(t ast.Term, withNumbers, isGoal bool) {
	for {
		compound, isCompound := t.(*ast.Compound)
		if !isCompound {
			c.addLeaf(t, withNumbers)
			return
		}
		if _, compares := arith.LookupComparison(compound.Functor); compares || compound.Functor == "is" {
			return
		}
		if degree.IsConnective(compound.Functor) || compound.Functor == ";" || compound.Functor == "->" {
			for _, arg := range compound.Args {
				c.AddGoal(arg)
			}
			return
		}
		// The numbers in a ground record, such as rising(income, 1000, 4000), are for computing with.
		withNumbers = withNumbers && (isGoal || compound.Functor == ast.Cons || !ast.Ground(compound))
		isGoal = false
		last := len(compound.Args) - 1
		for _, arg := range compound.Args[:last] {
			c.addTerm(arg, withNumbers, false)
		}
		t = compound.Args[last]
	}
}

func (c *Constants) addLeaf(t ast.Term, withNumbers bool) {
	if atom, isAtom := t.(ast.Atom); isAtom {
		c.addAtom(atom)
	} else if value, isNumber := numericValue(t); isNumber && withNumbers {
		c.exact[t] = true
		c.byValue[value] = t
	}
}

func (c *Constants) addAtom(atom ast.Atom) {
	if c.exact[atom] {
		return
	}
	c.exact[atom] = true
	c.byLetters[letters(atom)] = atom
	if value, isNumber := numericValue(atom); isNumber {
		c.byValue[value] = atom
	}
}

// letters returns an atom without letter case, full-width forms or a final period.
func letters(atom ast.Atom) string {
	text := strings.ToLower(width.Fold.String(string(atom)))
	return cmp.Or(strings.TrimSuffix(text, "."), text)
}

// numericValue returns the value of a number that a float holds exactly, or of an atom that spells one.
func numericValue(t ast.Term) (float64, bool) {
	const maxExact = 1 << 53
	switch t := t.(type) {
	case ast.Int:
		return float64(t), -maxExact < t && t < maxExact
	case ast.Float:
		return float64(t), true
	case ast.Atom:
		if n, ok := readNumeral(string(t)); ok && !n.isDotted() {
			number, _ := n.value(n.asFraction())
			return numericValue(number)
		}
	}
	return 0, false
}

// near returns a constant that differs from a value only in letter case or in its
// spelling as a number, or nil if there is none or the value itself is a constant.
func (c *Constants) near(value ast.Term) (constant ast.Term) {
	if atom, isAtom := value.(ast.Atom); isAtom {
		constant = c.byLetters[letters(atom)]
	}
	if constant == nil && len(c.byValue) > 0 {
		if number, isNumber := numericValue(value); isNumber {
			constant = c.byValue[number]
		}
	}
	if constant == nil || c.exact[value] {
		return nil
	}
	return constant
}

// boolean returns true for TRUE and false for FALSE, unless the program spells
// either in capitals. True and False count if the program has only true or false.
func (c *Constants) boolean(atom ast.Atom) ast.Atom {
	has := func(yes, no ast.Atom) bool { return c.exact[yes] || c.exact[no] }
	switch atom {
	case "TRUE", "FALSE":
		if has("TRUE", "FALSE") {
			return atom
		}
	case "True", "False":
		if has("True", "False") || !has("true", "false") {
			return atom
		}
	default:
		return atom
	}
	return ast.Atom(strings.ToLower(string(atom)))
}

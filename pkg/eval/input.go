package eval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// maxValueDepth bounds the nesting of an input, the tails of lists aside. With the
// bound on its size, it also catches a value that contains itself.
const maxValueDepth = 1_000_000

var errTooLarge = errors.New("its value contains itself, or is too large")

// checkValues returns the values of the named variables, with their atoms
// normalized. It changes nothing in place. It also reports whether they have a
// name that watched, which may be nil, accepts.
func (g parsedGoal) checkValues(names []string, values []ast.Term, watched func(string) bool) (_ []ast.Term, seen bool, err error) {
	copied := false
	for i, value := range values {
		c := valueChecker{room: subst.MaxAnswerSize, watched: watched}
		if err := c.check(value, 0); err != nil {
			return nil, false, g.cannotBind(names[i], err)
		}
		seen = seen || c.seen
		if !c.denormal {
			continue
		}
		if !copied {
			values = slices.Clone(values)
			copied = true
		}
		values[i] = normalized(value)
	}
	return values, seen, nil
}

func (g parsedGoal) cannotBind(name string, cause error) error {
	return checked.Fault(g.place, fmt.Sprintf("cannot bind %s: %v", name, cause))
}

// A valueChecker checks that a term from a caller is whole, finite and ground.
type valueChecker struct {
	// room counts the compounds that may still come.
	room int
	// denormal says that some name is not normalized.
	denormal bool
	// seen says that watched has accepted some name.
	watched func(name string) bool
	seen    bool
}

func (c *valueChecker) check(t ast.Term, depth int) error {
	for {
		switch t := t.(type) {
		case ast.Int, ast.Float:
			return nil
		case ast.Atom:
			c.checkName(string(t))
			return nil
		case ast.Var:
			return fmt.Errorf("its value has the variable %v, and must be ground", t)
		}
		if isNil(t) {
			return errors.New("its value is nil")
		}
		compound, isCompound := t.(*ast.Compound)
		if !isCompound {
			return nil
		}
		if err := c.checkRoot(compound, depth); err != nil {
			return err
		}
		last := len(compound.Args) - 1
		for _, arg := range compound.Args[:last] {
			if err := c.check(arg, depth+1); err != nil {
				return err
			}
		}
		t = compound.Args[last]
	}
}

func (c *valueChecker) checkRoot(t *ast.Compound, depth int) error {
	c.room--
	c.checkName(t.Functor)
	symbol := ast.Symbol{Name: t.Functor, Arity: len(t.Args)}
	switch at := slices.IndexFunc(t.Args, isNil); {
	case c.room < 0 || depth > maxValueDepth || symbol.Arity > builtin.MaxArity:
		return errTooLarge
	case symbol.Arity == 0:
		return fmt.Errorf("the compound %v has no arguments; ast.New makes an atom of it", symbol)
	case at == 0 && symbol == ast.Symbol{Name: ast.Cons, Arity: 2}:
		return errors.New("an item of a list is nil")
	case at >= 0:
		return fmt.Errorf("argument %d of %v is nil", at+1, symbol)
	}
	return nil
}

func (c *valueChecker) checkName(name string) {
	c.denormal = c.denormal || source.Normalize(name) != name
	c.seen = c.seen || c.watched != nil && c.watched(name)
}

// isNil reports whether t is nil, holds a nil, or is none of the kinds of term.
func isNil(t ast.Term) bool {
	switch t := t.(type) {
	case ast.Atom, ast.Int, ast.Float, ast.Var:
		return false
	case ast.BigInt:
		return t.Value() == nil
	case *ast.Compound:
		return t == nil
	}
	return true
}

// normalized returns a copy of t with every name normalized.
func normalized(t ast.Term) (whole ast.Term) {
	for hole := &whole; ; {
		*hole = t
		symbol, named := ast.SymbolOf(t)
		if !named {
			return whole
		}
		args := slices.Clone(ast.Args(t))
		*hole = ast.New(source.Normalize(symbol.Name), args...)
		last := len(args) - 1
		if last < 0 {
			return whole
		}
		for i, arg := range args[:last] {
			args[i] = normalized(arg)
		}
		hole = &args[last]
		t = args[last]
	}
}

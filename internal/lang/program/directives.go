package program

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/translate"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// chooseLattice settles the lattice, on which all other clauses depend.
func (c *checker) chooseLattice() {
	if c.Lattice == nil {
		c.Lattice = c.declaredLattice()
	}
	if c.Lattice == nil {
		return
	}
	c.Lattice = c.Lattice.Extend()
	for _, d := range c.Lattice.Samples {
		if symbol, _ := ast.SymbolOf(c.Lattice.Term(d)); symbol.Arity > 0 && !slices.Contains(c.degreeShapes, symbol) {
			c.degreeShapes = append(c.degreeShapes, symbol)
		}
	}
}

func (c *checker) declaredLattice() *degree.Lattice {
	var name ast.Term = ast.Atom("unit")
	var place ast.Place
	declared := false
	for _, directive := range c.directives {
		args, ok := ast.Match(directive.Goal, "lattice", 1)
		switch {
		case !ok || c.definesInProlog(directive.Goal):
		case !declared:
			name = args[0]
			place = directive.Arg(0).Arg(0)
			declared = true
		case !ast.Equal(name, args[0]):
			c.fail(directive.Arg(0), fmt.Sprintf("a program has one lattice, and %v declares %s", place.Pos, c.Show(name)))
		}
	}
	lattice, err := degree.Named(name)
	if err != nil {
		c.fail(place, err.Error())
	}
	return lattice
}

func (c *checker) obeyDirectives() {
	for _, directive := range c.directives {
		c.obey(directive.Goal, directive.Arg(0))
	}
	c.obeySettings()
}

func (c *checker) obey(goal ast.Term, place ast.Place) {
	symbol, _ := ast.SymbolOf(goal)
	args := ast.Args(goal)
	if slices.Contains(ownDirectives(), symbol.Name) && c.definesInProlog(goal) {
		c.obeyForeign(symbol, args, place)
		return
	}
	if c.obeyBousi(symbol, args, place) {
		return
	}
	switch symbol.String() {
	case "lattice/1", "op/3":
		// Obeyed before the others: by chooseLattice, and by the parser.
	case "dialect/1":
		c.checkDialect(args[0], place.Arg(0))
	case ":/2":
		c.obey(args[1], place.Arg(1))
	case "connective/1":
		c.declareConnective(args[0], place.Arg(0))
	case "set_fasill_flag/2":
		c.setFlag(args, place)
	case "transitivity/1":
		c.setTransitivity(args[0], place.Arg(0))
	case "domain/3", "domain/4":
		c.domains = append(c.domains, &ast.Directive{Place: place, Goal: goal})
	case "domain/1":
		// Older files write domain(age(0, 100, years)).
		name, _ := ast.SymbolOf(args[0])
		c.domains = append(c.domains, &ast.Directive{Place: place, Goal: ast.New("domain", append([]ast.Term{ast.Atom(name.Name)}, ast.Args(args[0])...)...)})
	case "fuzzy_set/2":
		c.fuzzySets = append(c.fuzzySets, &ast.Directive{Place: place, Goal: goal})
	case ",/2":
		c.obey(args[0], place.Arg(0))
		c.obey(args[1], place.Arg(1))
	case "lambda_cut/1":
		c.setCut(args[0], place.Arg(0))
	default:
		if symbol.Name == "dynamic" {
			c.declareDynamic(args, place)
			return
		}
		if c.obeyForeign(symbol, args, place) {
			return
		}
		if symbol.Name == "fuzzy_logic" || symbol.Name == "fuzzy_rel" {
			c.fail(place, fmt.Sprintf("%v is a directive of Bousi~Prolog: %s", symbol, dialect.Bousi.Advice()))
			return
		}
		c.fail(place, fmt.Sprintf("unknown directive %v%s", symbol, spell.Hint(symbol.Name, append(ownDirectives(), "op", "dynamic"))))
	}
}

// checkDialect checks a dialect directive, which was obeyed when the files were read.
func (c *checker) checkDialect(name ast.Term, place ast.Place) {
	if d, err := dialect.Named(c.Show(name)); err != nil {
		c.leaveOut(place, err.Error())
	} else if d != c.Dialect {
		c.fail(place, fmt.Sprintf("a program has one dialect, and this one is read as %v", c.Dialect))
	}
}

// ownDirectives returns the names of the directives that Prolog does not have.
func ownDirectives() []string {
	return []string{"dialect", "lattice", "connective", "set_fasill_flag", "transitivity", "lambda_cut", "domain", "fuzzy_set"}
}

// declareDynamic reads the arguments of a dynamic directive.
func (c *checker) declareDynamic(args []ast.Term, place ast.Place) {
	for i, arg := range args {
		symbols, err := translate.Indicators(arg, place.Arg(i))
		if fault, ok := errors.AsType[*ast.Diagnostic](err); ok {
			c.leaveOut(ast.Place{Pos: fault.Pos}, fault.Message)
		}
		for _, symbol := range symbols {
			if info, ok := c.Builtin(symbol); ok && !c.mayDefine(symbol, info) {
				c.leaveOut(place.Arg(i), fmt.Sprintf("%v is built in and cannot be dynamic", symbol))
			} else {
				c.dynamic = append(c.dynamic, symbol)
			}
		}
	}
}

package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A domain is the constants that a variable ranges over when nothing binds it.
type domain struct {
	universe []intern.Term
	listed   bool
	// ranging counts the variables that are now ranging over it, and ranged says that one has.
	ranging  int
	ranged   bool
	warned   []*node
	warnings []*ast.Diagnostic
}

// Constants returns the constants of a program and of further goals, in order of
// appearance, then those that only its similarity equations name. It also says
// whether any argument is a compound, which makes the Herbrand universe infinite.
func Constants(p *program.Program, goals ...program.Formula) (constants []ast.Term, functions bool) {
	c := collector{Space: intern.NewSpace(nil), program: p, seen: map[intern.Term]bool{}}
	for _, rule := range p.Rules {
		if _, isFact := groundFact(rule); !rule.Hidden || isFact && !rule.Library {
			c.addArguments(rule.Head, true)
			c.addFormula(rule.Body)
		}
	}
	for _, goal := range goals {
		c.addFormula(goal)
	}
	for _, symbol := range p.Equations.Symbols() {
		if symbol.Arity == 0 && len(p.Matching(symbol)) == 0 {
			c.add(ast.Atom(symbol.Name))
		}
	}
	for _, constant := range c.constants {
		if name, isAtom := constant.(ast.Atom); isAtom {
			for _, neighbour := range p.Equations.Neighbours(ast.Symbol{Name: string(name)}) {
				c.add(ast.Atom(neighbour.Name))
			}
		}
	}
	return c.constants, c.functions
}

type collector struct {
	*intern.Space
	program   *program.Program
	constants []ast.Term
	seen      map[intern.Term]bool
	functions bool
}

func (c *collector) addFormula(f program.Formula) {
	if _, isConst := f.(program.Const); isConst || f == nil {
		return
	}
	for g := range c.program.Calls(f) {
		symbol, _ := ast.SymbolOf(g.Term)
		if info, _ := c.program.Builtin(symbol); !g.Late && info.GoalArgs == nil {
			// The compounds of a built-in that may raise an error are expressions.
			c.addArguments(g.Term, !info.Raises && info.Control == builtin.None)
		}
	}
}

func (c *collector) addArguments(atom ast.Term, data bool) {
	for _, arg := range ast.Args(atom) {
		for t := range ast.Subterms(arg) {
			switch t.(type) {
			case ast.Var:
			case *ast.Compound:
				c.functions = c.functions || data
			default:
				c.add(t)
			}
		}
	}
}

func (c *collector) add(constant ast.Term) {
	if t := c.Import(constant); !c.seen[t] {
		c.seen[t] = true
		c.constants = append(c.constants, constant)
	}
}

func (e *engine) constants() []intern.Term {
	if !e.listed {
		constants, _ := Constants(e.program, e.goal)
		e.universe = e.importAll(constants)
		e.listed = true
	}
	return e.universe
}

// rangeOver runs a test for each constant in place of v. A built-in that needs a
// value raises its error instead, unless it may be the engine that left v open.
func (e *engine) rangeOver(o *op, v intern.Term) {
	if o.node.searchesIfOpen() {
		if _, open := e.trySearch(o); !open {
			return
		}
	}
	needsValue := o.builtin.Raises || o.node.kind == lateNode || o.node.kind == searchNode && !e.lacksInput(o)
	if needsValue && e.goal != nil && !e.all.guesses && e.ranging == 0 {
		e.perform(o)
		return
	}
	if e.rangeOverAnswers(o) {
		return
	}
	e.warn(o.node)
	e.ranged = true
	e.ranging++
	if len(e.constants()) == 0 {
		// Then every term behaves as a variable does.
		e.perform(o)
	}
	for _, constant := range e.constants() {
		if !e.step() {
			break
		}
		mark := e.Mark()
		e.Bind(v, constant)
		e.test(o)
		e.Undo(mark)
	}
	e.ranging--
}

func (e *engine) lacksInput(o *op) bool {
	_, open := e.needed(o)
	return open
}

func (e *engine) warn(n *node) {
	if e.goal != nil && !slices.Contains(e.warned, n) {
		e.warned = append(e.warned, n)
		e.warnings = append(e.warnings, program.Fault(n.place, "nothing binds a variable of "+e.program.Show(n.term)+", so it ranges over the program's constants"))
	}
}

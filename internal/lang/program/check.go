package program

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/internal/lang/translate"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Input is a program's clauses and what is needed to read them.
type Input struct {
	// Clauses are those of the program's own files.
	Clauses []ast.Clause
	// Given are clauses that came by flag. They follow Clauses, and are not printed.
	Given []ast.Clause
	// Lattice, if not nil, takes the place of any lattice directive.
	Lattice *degree.Lattice
	Dialect Dialect
	// Data is about those of Given that came from tables.
	Data Data
	// Warnings are those that reading the files gave.
	Warnings  []*ast.Diagnostic
	Operators *ast.Operators
	// Values replace symbolic constants. If any is left, or Lift is set, the
	// lattice is lifted for Purpose.
	Values  symbolic.Values
	Purpose symbolic.Purpose
	Lift    bool
}

// maxFaults is how many errors are reported at once. More would bury the first.
const maxFaults = 20

// Check returns the program that the input describes, or its faults, each an
// *[ast.Diagnostic].
func Check(in Input) (*Program, error) {
	c := checker{Program: &Program{Dialect: in.Dialect, Operators: in.Operators, Lattice: in.Lattice, Warnings: in.Warnings}}
	c.Flags.FailureSteps = !c.LikeProlog()
	c.closure.Proximity = in.Dialect.Has(dialect.Proximity)
	c.module = translate.Module(in.Clauses)
	in = c.giveValues(in)
	c.Data = in.Data
	c.rules = make([]Rule, 0, len(in.Clauses)+len(in.Given))
	c.sort(in.Clauses, false)
	c.sort(in.Given, true)
	for _, stage := range []func(){c.chooseLattice, c.keepWhatPrologKeeps, c.checkOneKind, c.obeyDirectives, c.defineFuzzySets, c.closeEquations, c.closeRelations, c.readRules} {
		stage()
		if len(c.faults) > 0 {
			return nil, errors.Join(c.faults...)
		}
	}
	c.readEntries(in.Clauses)
	return c.Program, nil
}

// A checker builds a program in stages, and collects the faults of each.
type checker struct {
	*Program
	rules []Rule
	// grammarRules holds the grammar rule that each stand-in among the sources of rules is for.
	grammarRules map[*ast.Rule]*ast.GrammarRule
	directives   []*ast.Directive
	settings     []*ast.Setting
	closure      similarity.Options
	// declaredConnectives are those of the program, not of its lattice.
	declaredConnectives []ast.Symbol
	domains, fuzzySets  []*ast.Directive
	// generated holds the sources of the rules that no file has, which are core already.
	generated map[*ast.Rule]bool
	bousiSettings
	// crisp says that weak unification is off.
	crisp  bool
	faults []error
}

func (c *checker) fail(place ast.Place, message string) { c.report(Fault(place, message)) }

func (c *checker) report(err error) {
	if err != nil && len(c.faults) < maxFaults {
		c.faults = append(c.faults, err)
	}
}

func (c *checker) warn(place ast.Place, message string) {
	c.Warnings = append(c.Warnings, Fault(place, message))
}

// sort files clauses by kind.
func (c *checker) sort(clauses []ast.Clause, hidden bool) {
	for _, clause := range clauses {
		switch clause := clause.(type) {
		case *ast.Rule:
			if !c.isRelationEquation(clause) {
				c.rules = append(c.rules, Rule{Head: translate.Head(c.Dialect, clause.Head), Source: clause, Hidden: hidden})
				continue
			}
			c.relations = append(c.relations, clause)
		case *ast.GrammarRule:
			c.addGrammarRule(clause, hidden)
			continue
		case *ast.Rewrite:
			c.Rewrites = append(c.Rewrites, clause)
			continue
		case *ast.Directive:
			c.directives = append(c.directives, clause)
		case *ast.Equation:
			c.Stated = append(c.Stated, clause)
		case *ast.Setting:
			c.settings = append(c.settings, clause)
		}
		if !hidden {
			c.Preamble = append(c.Preamble, clause)
		}
	}
}

// maxSharedDegrees is enough for all degrees of three decimals.
const maxSharedDegrees = 1024

func (c *checker) readRules() {
	c.adopt(c.rules)
	for _, pred := range c.Predicates {
		if len(pred.Rules) > 0 {
			c.checkHead(pred)
		}
	}
	var bodies []Formula
	// degrees holds bodies that are a number. Many facts share a few of them.
	degrees := map[ast.Float]Formula{}
	translator := c.translator()
	for _, rule := range c.Rules {
		core, err := c.translateRule(translator, rule)
		if err != nil {
			c.report(err)
			continue
		}
		rule.Vars = subst.Width(core.Head, core.Body, core.Weight)
		number, isPlain := core.Body.(ast.Float)
		isPlain = isPlain && core.Weight == nil && core.Label == ""
		if isPlain && degrees[number] != nil {
			rule.Body = degrees[number]
			continue
		}
		rule.Body, err = c.body(core)
		if err != nil {
			c.report(err)
			continue
		}
		if isPlain && len(degrees) < maxSharedDegrees {
			degrees[number] = rule.Body
		}
		if _, isFact := rule.Body.(Const); !isFact {
			c.report(c.Validate(rule.Body))
			bodies = append(bodies, rule.Body)
		}
	}
	if len(c.faults) == 0 {
		c.markCuts()
		c.markStrings()
		c.markValueDependent()
		c.callsLate = slices.ContainsFunc(c.Rules, c.callsUnknownGoal)
		c.Program = c.WithLibrary(bodies...)
		c.mentionsLinked = c.callsLate
		c.Warnings = append(c.Warnings, c.Undefined(bodies...)...)
	}
}

func (c *checker) checkHead(pred *Predicate) {
	first := pred.Rules[0]
	place := first.Source.Arg(0)
	_, callable := ast.SymbolOf(first.Head)
	info, isBuiltin := builtin.Describe(pred.Symbol)
	switch {
	case !callable || pred.Symbol.Arity > 0 && degree.IsConnective(pred.Symbol.Name) && !c.Dialect.Has(dialect.PrologSyntax):
		c.fail(place, fmt.Sprintf("%s cannot be the head of a rule: want an atom such as p(X)", c.Show(first.Head)))
	case isBuiltin && !c.mayDefine(pred.Symbol, info):
		c.fail(place, fmt.Sprintf("%v is built in and cannot be defined; choose another name", pred.Symbol))
	case pred.Symbol.Arity == 0:
		if _, isDegree := c.Lattice.Member(first.Head); isDegree {
			c.fail(place, fmt.Sprintf("%s is a degree of the lattice and cannot be defined; choose another name", c.Show(first.Head)))
		}
	}
}

// mayDefine reports whether a program may give the name of a built-in to a predicate of
// its own. FASILL lacks two of ISO's, so its programs do.
func (p *Program) mayDefine(symbol ast.Symbol, info builtin.Info) bool {
	return !info.ISO || !p.LikeProlog() && (symbol.String() == "arg/3" || symbol.String() == "atomic/1")
}

// body reads "B with W" as "W & B", with the & of the rule's implication.
func (p *Program) body(rule *ast.Rule) (Formula, error) {
	var parts []Formula
	if rule.Weight != nil {
		weight, err := p.weight(rule.Weight, rule.Arg(2))
		if err != nil || rule.Body == nil && rule.Label == "" {
			return weight, err
		}
		parts = append(parts, weight)
	}
	if rule.Body != nil {
		body, err := p.Formula(rule.Body, rule.Arg(1))
		if err != nil || parts == nil && rule.Label == "" {
			return body, err
		}
		parts = append(parts, body)
	}
	if parts == nil {
		return Const(p.Lattice.Top), nil
	}
	adjoint, err := p.Lattice.Connective(chars.Adjoint(rule.Label), 2)
	if err != nil {
		return nil, Fault(rule.Place, err.Error())
	}
	if len(parts) == 1 {
		return parts[0], nil
	}
	return p.application(chars.Adjoint(rule.Label), adjoint).With(parts...).At(rule.Pos), nil
}

// weight reads what follows "with": a formula of degrees and variables.
func (p *Program) weight(t ast.Term, place ast.Place) (Formula, error) {
	weight, err := p.Formula(t, place)
	for g := range Goals(weight) {
		if err == nil && !g.Late {
			_, err = p.Degree(g.Term, g.Place)
		}
	}
	return weight, err
}

// Validate looks inside the control constructs of a body or a goal for a fault.
// Those inside call and catch are left for run time, where they can be caught.
func (p *Program) Validate(f Formula) error {
	for g := range p.Calls(f) {
		control := p.Control(g)
		if control == builtin.Cut && p.Flags.FailureSteps {
			return Fault(g.Place, "a cut needs failure steps to be off: add \":- set_fasill_flag(failure_steps, false).\", or name the file .pl")
		}
		if !slices.Contains([]builtin.Control{builtin.None, builtin.Call, builtin.Catch}, control) {
			if _, err := p.Inner(g); err != nil {
				return err
			}
		}
	}
	return nil
}

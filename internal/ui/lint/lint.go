// Package lint looks for what is wrong, or likely wrong, in a program that
// loads: laws that its lattice breaks, equations that do not hold as written,
// undefined predicates, singleton variables, failure steps that do harm, and
// recursion that never ends.
//
// Each finding comes with its evidence. A broken order is an error, and so are
// rules that cannot run; all else has a meaning, if perhaps not the one that was intended.
package lint

import (
	"context"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Kind is a sort of finding.
type Kind string

// The sorts of finding. Load is whatever else loading the program reported.
const (
	Load        Kind = "load"
	Order       Kind = "order"
	Connective  Kind = "connective"
	Equation    Kind = "equation"
	Undefined   Kind = "undefined"
	Singleton   Kind = "singleton"
	Recursion   Kind = "recursion"
	Symbol      Kind = "symbol"
	FailureStep Kind = "failure_step"
	Dialect     Kind = "dialect"
)

// A Finding is an error, or else advice.
type Finding struct {
	ast.Diagnostic
	Kind    Kind
	IsError bool
	// Law and Witness are a broken law and the degrees that break it.
	Law     string
	Witness []ast.Term
}

// A Report is all that a check found out.
type Report struct {
	// Degrees is the number of degrees on which laws were checked, and Exhaustive
	// says that the lattice has no others.
	Degrees    int
	Exhaustive bool
	// Connectives are those of the lattice and the program, by name.
	Connectives []Verdict
	Findings    []Finding
}

// A Verdict lists which of the laws that are expected of a connective it obeys.
type Verdict struct {
	Name          string
	Obeys, Breaks []string
}

// Program checks p. An error is the context's.
func Program(ctx context.Context, p *program.Program) (*Report, error) {
	c := &checker{Program: p, ctx: ctx, Report: &Report{}}
	for _, stage := range []func(){c.checkLattice, c.sortWarnings, c.checkRewrites, c.checkEquations, c.checkSymbols, c.checkSingletons, c.checkFailureSteps, c.checkDialect, c.checkRecursion} {
		stage()
	}
	return c.Report, ctx.Err()
}

// LoadErrors returns the findings of a program that does not load.
func LoadErrors(faults []*ast.Diagnostic) (findings []Finding) {
	for _, fault := range faults {
		findings = append(findings, Finding{Diagnostic: *fault, Kind: Load, IsError: true})
	}
	return findings
}

type checker struct {
	*program.Program
	*Report
	ctx context.Context
	// degrees are those on which laws are checked.
	degrees []degree.Degree
}

func (c *checker) advise(kind Kind, pos ast.Pos, format string, args ...any) *Finding {
	c.Findings = append(c.Findings, Finding{Diagnostic: ast.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)}, Kind: kind})
	return &c.Findings[len(c.Findings)-1]
}

func (c *checker) term(d degree.Degree) ast.Term {
	return degree.Round(c.Lattice.Term(d), degree.AnswerDigits)
}

func (c *checker) show(d degree.Degree) string { return c.Show(c.term(d)) }

// sortWarnings makes findings of the warnings that loading gave.
func (c *checker) sortWarnings() {
	var bodies []program.Formula
	for _, rule := range c.Rules {
		if !rule.Hidden {
			bodies = append(bodies, rule.Body)
		}
	}
	undefined := map[ast.Diagnostic]bool{}
	for _, warning := range c.Undefined(bodies...) {
		undefined[*warning] = true
	}
	for _, warning := range c.Warnings {
		kind := Load
		if undefined[*warning] {
			kind = Undefined
		}
		c.advise(kind, warning.Pos, "%s", warning.Message)
	}
}

// checkRewrites finds what keeps narrowing from running a functional program.
func (c *checker) checkRewrites() {
	if !c.Functional() {
		return
	}
	_, err := narrowing.Compile(c.Program)
	for _, fault := range source.Diagnostics(err) {
		c.advise(Load, fault.Pos, "%s", fault.Message).IsError = true
	}
}

// checkEquations finds the equations that the closure of the others overrules.
func (c *checker) checkEquations() {
	for _, equation := range c.Stated {
		left, right := equation.Left, equation.Right
		left.Arity = max(left.Arity, right.Arity, 0)
		right.Arity = left.Arity
		stated, _ := c.Lattice.Read(equation.Degree) // loading has checked it
		if closed, similar := c.Equations.Between(left, right); similar && !symbolic.IsFormula(closed) && !c.Lattice.Leq(closed, stated) {
			c.advise(Equation, equation.Pos, "conflicting equations: %s ~ %s is %s here, but by transitivity the others make it %s, which is what holds",
				left.Name, right.Name, c.show(stated), c.show(closed))
		}
		if c.ctx.Err() != nil {
			return
		}
	}
}

// checkDialect notes the places that another tool reads otherwise.
func (c *checker) checkDialect() {
	for _, note := range c.Ambiguities() {
		c.advise(Dialect, note.Pos, "%s", note.Message)
	}
}

// checkSymbols finds the symbolic constants that could not be tuned.
func (c *checker) checkSymbols() {
	l := symbolic.Base(c.Lattice)
	for _, use := range c.Symbols() {
		if err := symbolic.NeedCandidates(l, use.Symbol); err != nil {
			c.advise(Symbol, use.Place.Pos, "%v", err)
		}
	}
}

func (c *checker) checkSingletons() {
	for _, rule := range c.Rules {
		if !rule.Hidden && rule.Vars > 0 {
			c.singletons(rule.Source.Place, rule.Source.Head, rule.Source.Body, rule.Source.Weight)
		}
	}
	for _, rewrite := range c.Rewrites {
		c.singletons(rewrite.Place, rewrite.Left, rewrite.Right)
	}
}

// singletons reports the named variables that stand once in the parts of a clause.
func (c *checker) singletons(place ast.Place, parts ...ast.Term) {
	type occurrence struct {
		ast.Var
		pos ast.Pos
	}
	var firsts []occurrence
	counts := map[int]int{}
	var visit func(t ast.Term, place ast.Place)
	visit = func(t ast.Term, place ast.Place) {
		if v, ok := t.(ast.Var); ok {
			counts[v.ID]++
			if counts[v.ID] == 1 {
				firsts = append(firsts, occurrence{v, place.Pos})
			}
		}
		for i, arg := range ast.Args(t) {
			visit(arg, place.Arg(i))
		}
	}
	for i, part := range parts {
		visit(part, place.Arg(i))
	}
	for _, v := range slices.DeleteFunc(firsts, func(v occurrence) bool { return counts[v.ID] > 1 || v.Name[0] == '_' }) {
		c.advise(Singleton, v.pos, "singleton variable %[1]s: it stands once in its rule; if that is meant, write _%[1]s", v.Name)
	}
}

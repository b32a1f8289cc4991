package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Traits say what may happen while a goal runs.
type Traits uint8

const (
	// impure: binding a variable beforehand may do more than leave out the
	// answers that disagree. Sparing an error does not count.
	impure Traits = 1 << iota
	// Graded: an answer may have a degree other than top and bottom.
	Graded
	// Changeable: it may call a predicate whose rules are not all known.
	Changeable
	// Throws: it may raise an error that the program has asked for, which is never dropped.
	Throws
	// callsUnknown: it may run a goal that is not written out.
	callsUnknown
	// slow: the bound of its derivations takes time in proportion to their depth.
	slow
)

// Traits returns the traits of f.
func (d *Driver) Traits(f program.Formula) (traits Traits) {
	p := d.Program
	switch f := f.(type) {
	case program.Const:
		if degree := degree.Degree(f); degree != p.Lattice.Top && degree != p.Lattice.Bottom {
			return Graded
		}
	case *program.Apply:
		if !IsTNorm(f) {
			traits |= Graded
		}
		if !f.Connective().Has(degree.Positive | degree.BottomAbsorbs) {
			traits |= slow
		}
		if p.Flags.FailureSteps && !f.Connective().Has(degree.BottomAbsorbs) {
			traits |= impure
		}
		for _, arg := range f.Args() {
			traits |= d.Traits(arg)
		}
	case *program.Goal:
		return d.goalTraits(f)
	}
	return traits
}

func (d *Driver) goalTraits(g *program.Goal) (traits Traits) {
	if g.Late {
		return d.unknown
	}
	p := d.Program
	symbol, _ := ast.SymbolOf(g.Term)
	info, isBuiltin := p.Builtin(symbol)
	if !isBuiltin {
		if p.Similarity != nil {
			traits = Graded | slow
		}
		if p.UndefinedError(symbol) != nil {
			traits |= impure | Throws
		}
		for _, pred := range p.Matching(symbol) {
			traits |= d.traits[pred]
		}
		return traits
	}
	inner, _ := p.Inner(g)
	if info.Control == builtin.Not {
		// A comparison has its operands, or raises an error.
		if negated, _ := ast.SymbolOf(ast.Args(g.Term)[0]); IsArithmetic(negated) && negated.Name != "is" {
			return 0
		}
	}
	for _, part := range inner {
		traits |= d.Traits(part)
	}
	return traits | builtinTraits(symbol, info)
}

func builtinTraits(symbol ast.Symbol, info builtin.Info) Traits {
	switch symbol.Name {
	case "true", "fail", "false", "=", "functor", "arg", "=..", "atom_length", "call", ";":
		return 0
	case "throw":
		return impure | Throws
	}
	switch {
	case IsArithmetic(symbol):
		return 0
	case info.Control == builtin.Similar:
		return impure | Graded
	}
	return impure
}

// IsArithmetic reports whether symbol is is/2 or a comparison of numbers.
func IsArithmetic(symbol ast.Symbol) bool {
	_, compares := arith.LookupComparison(symbol.Name)
	return symbol.Arity == 2 && (compares || symbol.Name == "is")
}

// analyze finds the predicates that must stay as they are, and the traits of each.
func (d *Driver) analyze() {
	p := d.Program
	d.CallGraph = p.CallGraph()
	d.traits = map[*program.Predicate]Traits{}
	d.fixed = map[*program.Predicate]string{}
	d.unknown = callsUnknown | Graded
	if slices.ContainsFunc(p.Predicates, changeable) {
		d.unknown |= Changeable
	}
	if p.Dialect != program.Prolog {
		d.unknown |= slow
	}
	for _, component := range d.Components {
		var traits Traits
		for _, pred := range component {
			if why := whyFixed(p, pred); why != "" {
				d.fixed[pred] = why
			}
			if changeable(pred) {
				traits |= Changeable | Graded
			}
			if IsLibrary(pred) && library.NewLibrary().Prints(pred.Symbol) {
				// Here it does nothing, but another Prolog may run the residual.
				traits |= Changeable | impure | Throws
			}
			for _, rule := range pred.Rules {
				traits |= d.Traits(rule.Body)
			}
		}
		for _, pred := range component {
			d.traits[pred] = traits
		}
	}
}

// IsLibrary reports whether pred is one of the library that Prolog programs get.
func IsLibrary(pred *program.Predicate) bool {
	return pred != nil && len(pred.Rules) > 0 && pred.Rules[0].Library
}

func changeable(pred *program.Predicate) bool { return safety.Changeable(pred) && !IsLibrary(pred) }

// standsAlone reports whether pred is a loop that needs no other predicate.
func standsAlone(p *program.Program, pred *program.Predicate) (loops bool) {
	for _, rule := range pred.Rules {
		for g := range p.Calls(rule.Body) {
			symbol, _ := ast.SymbolOf(g.Term)
			if callee := p.Predicate(symbol); callee != nil && callee != pred {
				return false
			}
			loops = loops || symbol == pred.Symbol
		}
	}
	return loops
}

func whyFixed(p *program.Program, pred *program.Predicate) string {
	switch {
	case pred.Dynamic:
		return "it is dynamic"
	case IsLibrary(pred) && !standsAlone(p, pred):
		return "it belongs to the library"
	case changeable(pred):
		return "some of its rules come from outside the program"
	case slices.ContainsFunc(pred.Rules, func(r *program.Rule) bool { _, ok := measure(r); return !ok }):
		return "one of its rules is too large to unfold"
	case pred.Cuts:
		return "it cuts"
	case !p.Flags.FailureSteps && slices.ContainsFunc(pred.Rules, func(r *program.Rule) bool { return safety.MayCut(p, r.Body) }):
		return "a variable in one of its branches may be bound to a cut"
	}
	return ""
}

// WhyFixed says why the rules of pred cannot be unfolded, or returns "".
func (d *Driver) WhyFixed(pred *program.Predicate) string { return d.fixed[pred] }

// Unfoldable reports whether g is an atom whose rules are all known and may be
// copied into another rule.
func (d *Driver) Unfoldable(g *program.Goal) bool {
	symbol, _ := ast.SymbolOf(g.Term)
	if _, isBuiltin := d.Program.Builtin(symbol); isBuiltin || g.Late {
		return false
	}
	matching := d.Program.Matching(symbol)
	if len(matching) == 0 {
		return d.Program.UndefinedError(symbol) == nil
	}
	return !slices.ContainsFunc(matching, func(pred *program.Predicate) bool { return d.fixed[pred] != "" })
}

// GoalExposure returns the exposure of an entry. A cut commits to the first
// answer that is not abandoned, so where cuts meet degrees each bound may show.
func (d *Driver) GoalExposure() safety.Exposure {
	p := d.Program
	var cuts, graded bool
	for _, rule := range p.Rules {
		for g := range p.Calls(rule.Body) {
			cuts, graded = cuts || g.Late || g.Term == ast.Atom("!"), graded || g.Late && p.Dialect != program.Prolog
		}
		graded = graded || hasDegree(p, rule.Body)
	}
	if cuts && (graded || p.Similarity != nil) && !p.Flags.FailureSteps {
		return Exact
	}
	return safety.GoalExposure(p)
}

// hasDegree reports whether a degree between bottom and top is written in f.
func hasDegree(p *program.Program, f program.Formula) bool {
	var parts []program.Formula
	switch f := f.(type) {
	case program.Const:
		return !p.Lattice.IsTop(degree.Degree(f)) && !p.Lattice.IsBottom(degree.Degree(f))
	case *program.Apply:
		parts = f.Args()
		if !IsTNorm(f) {
			return true
		}
	case *program.Goal:
		parts, _ = p.Inner(f)
	}
	return slices.ContainsFunc(parts, func(part program.Formula) bool { return hasDegree(p, part) })
}

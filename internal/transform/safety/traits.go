package safety

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Traits say what may happen while a goal runs.
type Traits uint8

const (
	// Impure: binding a variable beforehand may do more than leave out the
	// answers that disagree. Sparing an error does not count.
	Impure Traits = 1 << iota
	// Graded: an answer may have a degree other than top and bottom.
	Graded
	// Varies: it may call a predicate whose rules are not all known.
	Varies
	// Effects: it may print, or raise an error that the program has asked for.
	// That shows even if the derivation then fails.
	Effects
	// CallsUnknown: it may run a goal that is not written out.
	CallsUnknown
	// Slow: the bound of its derivations takes time in proportion to their depth.
	Slow
)

// An Analysis holds what is known of the predicates of one program.
type Analysis struct {
	Program *program.Program
	*program.CallGraph

	traits map[*program.Predicate]Traits
	// unknown are the traits of a goal that is only known at run time.
	unknown Traits
}

// Analyze finds the traits of the predicates of p.
func Analyze(p *program.Program) *Analysis {
	a := &Analysis{Program: p, CallGraph: p.CallGraph(), traits: map[*program.Predicate]Traits{}, unknown: CallsUnknown | Graded}
	varies := func(pred *program.Predicate) bool { return Changeable(pred) && !IsLibrary(pred) }
	if slices.ContainsFunc(p.Predicates, varies) {
		a.unknown |= Varies
	}
	if p.Dialect != program.Prolog {
		a.unknown |= Slow
	}
	for _, component := range a.Components {
		var traits Traits
		for _, pred := range component {
			if varies(pred) {
				traits |= Varies | Graded
			}
			if IsLibrary(pred) && library.NewLibrary().Prints(pred.Symbol) {
				// Here it does nothing, but another Prolog may run the residual.
				traits |= Varies | Impure | Effects
			}
			for _, rule := range pred.Rules {
				traits |= a.Traits(rule.Body)
			}
		}
		for _, pred := range component {
			a.traits[pred] = traits
		}
	}
	return a
}

// Traits returns the traits of f.
func (a *Analysis) Traits(f program.Formula) (traits Traits) {
	p := a.Program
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
			traits |= Slow
		}
		if p.Flags.FailureSteps && !f.Connective().Has(degree.BottomAbsorbs) {
			traits |= Impure
		}
		for _, arg := range f.Args() {
			traits |= a.Traits(arg)
		}
	case *program.Goal:
		return a.goalTraits(f)
	}
	return traits
}

func (a *Analysis) goalTraits(g *program.Goal) (traits Traits) {
	if g.Late {
		return a.unknown
	}
	p := a.Program
	symbol, _ := ast.SymbolOf(g.Term)
	info, isBuiltin := p.Builtin(symbol)
	if !isBuiltin {
		if p.Similarity != nil {
			traits = Graded | Slow
		}
		if p.UndefinedError(symbol) != nil {
			traits |= Impure | Effects
		}
		for _, pred := range p.Matching(symbol) {
			traits |= a.traits[pred]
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
		traits |= a.Traits(part)
	}
	return traits | builtinTraits(symbol, info)
}

func builtinTraits(symbol ast.Symbol, info builtin.Info) Traits {
	switch symbol.Name {
	case "true", "fail", "false", "=", "functor", "arg", "=..", "atom_length", "call", ";":
		return 0
	case "throw":
		return Impure | Effects
	}
	switch {
	case IsArithmetic(symbol):
		return 0
	case info.Control == builtin.Similar:
		return Impure | Graded
	}
	return Impure
}

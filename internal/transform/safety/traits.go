package safety

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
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
	// Effects: it may print, throw, or do whatever a [Analysis.Foreign] call does.
	// That shows even if the derivation then fails.
	Effects
	// Raises: it may raise an error of any kind, which shows where it is [Caught].
	Raises
	// Commits: it may run a cut or an if-then-else.
	Commits
	// CallsUnknown: it may run a goal that is not written out.
	CallsUnknown
	// Slow: the bound of its derivations takes time in proportion to their depth.
	Slow
)

// foreignTraits are those of a call that may do anything.
const foreignTraits = Impure | Varies | Effects | Raises

func (a *Analysis) findTraits(component []*program.Predicate) {
	var traits Traits
	for _, pred := range component {
		switch {
		case a.printers[pred] || a.declared[pred] != "":
			traits |= foreignTraits
		case pred.Dynamic && a.asserts:
			// It may get rules that do anything.
			traits |= foreignTraits | Graded
		case a.WhyFixed(pred) != "":
			traits |= Varies | Graded
		}
		if pred.InLibrary() {
			traits |= a.libraryTraits(pred)
			continue
		}
		for _, rule := range pred.Rules {
			traits |= a.Traits(rule.Body)
		}
	}
	for _, pred := range component {
		a.traits[pred] = traits
	}
}

// libraryTraits leaves out the traits of closures, which each call adds for itself.
func (a *Analysis) libraryTraits(pred *program.Predicate) Traits {
	unknown := a.unknown
	a.unknown = 0
	defer func() { a.unknown = unknown }()
	traits := Raises
	for _, rule := range pred.Rules {
		// The library throws only where a built-in would raise an error.
		traits |= a.Traits(rule.Body) &^ Effects
	}
	return traits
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
			traits |= Graded | Raises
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
		return a.atomTraits(g, symbol)
	}
	if info.Control == builtin.Not {
		// A comparison has its operands, or raises an error.
		if negated, _ := ast.SymbolOf(ast.Args(g.Term)[0]); IsArithmetic(negated) && negated.Name != "is" {
			return Raises
		}
	}
	inner, err := p.Inner(g)
	for _, part := range inner {
		traits |= a.Traits(part)
	}
	if err != nil || info.Raises && info.Control == builtin.None {
		traits |= Raises
	}
	return traits | builtinTraits(symbol, info)
}

func (a *Analysis) atomTraits(g *program.Goal, symbol ast.Symbol) (traits Traits) {
	p := a.Program
	if p.Similarity != nil {
		traits = Graded | Slow
	}
	if a.Foreign(symbol) {
		traits |= foreignTraits
	}
	for _, pred := range p.Matching(symbol) {
		traits |= a.traits[pred]
	}
	for _, closure := range Closures(p, g) {
		traits |= a.Traits(closure)
	}
	return traits
}

func builtinTraits(symbol ast.Symbol, info builtin.Info) Traits {
	switch symbol.Name {
	case "true", "fail", "false", "=", "functor", "arg", "=..", "atom_length", "call", ";", builtin.String:
		return 0
	case "throw":
		return Impure | Effects | Raises
	}
	switch {
	case IsArithmetic(symbol):
		return 0
	case info.Control == builtin.Similar:
		return Impure | Graded
	case info.Control == builtin.Cut || info.Control == builtin.IfThen:
		return Impure | Commits
	}
	return Impure
}

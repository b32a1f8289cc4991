// Package safety says when a step may be taken ahead of time.
//
// A rule's body is run for calls that are instances of its head, in contexts
// that the rule cannot see. Three things can go wrong when a transformation
// takes a step there once and for all:
//
//   - An instance takes a failure step that the general atom did not. Whether
//     that shows is a predicate's [Exposure]; a [Guard] keeps the derivation.
//   - A binding that moves into a head is matched by similarity in another
//     place, or to another degree. [Crisp] and [Apart] say where it is not,
//     and [SameMatches] where that cannot show.
//   - A built-in gives another result for an instance: see [Decided].
//
// An [Analysis] says what may happen while a goal runs: its [Traits], whether it [Cuts],
// and whether its rules are final. For a Prolog program it also says which calls are
// [Analysis.Foreign], and [Portable] says which built-ins do the same in SWI-Prolog.
//
// [Fold] takes the interpretive steps that the laws allow, and [Printable]
// checks that the outcome can be written in a program.
package safety

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Exposure is what the surroundings of a call can tell, besides its answers
// above bottom. With none, a derivation that ends in bottom may come or go.
type Exposure uint8

const (
	// Visible: bottom does not absorb all the way up, so each derivation that
	// ends in bottom counts, with its bindings.
	Visible Exposure = 1 << iota
	// Counted: truth_degree or catch gives an answer for each abandoned
	// derivation, so it matters at which step that happens. It implies Visible.
	Counted
	// Caught: an error may become an answer, so none may be lost.
	Caught
	// Measured: a degree becomes data, so its last digit may show. Counted implies it.
	Measured
)

// Exact is the exposure at which every step may show.
const Exact = Visible | Counted | Caught

// Has reports whether e has any of the given kinds.
func (e Exposure) Has(kinds Exposure) bool { return e&kinds != 0 }

// GoalExposure returns the exposure of the atoms of a conjunctive goal. There
// is none, unless the lattice has an & that bottom does not absorb.
func GoalExposure(p *program.Program) Exposure {
	leaks := func(c *degree.Connective) bool { return strings.HasPrefix(c.Name, "&") && !c.Has(degree.BottomAbsorbs) }
	if leaks(p.And) || slices.ContainsFunc(p.Lattice.Connectives(), leaks) {
		return Visible
	}
	return 0
}

// Under returns the exposure of the arguments of a, given that of a.
func (e Exposure) Under(a *program.Apply) Exposure {
	if a.Connective().Has(degree.BottomAbsorbs) {
		return e
	}
	return e | Visible
}

// EachSite visits the goals of f, and those written inside its control
// constructs, each with its exposure. That of f as a whole is outer.
func EachSite(p *program.Program, f program.Formula, outer Exposure, visit func(*program.Goal, Exposure)) {
	switch f := f.(type) {
	case *program.Apply:
		for _, arg := range f.Args() {
			EachSite(p, arg, outer.Under(f), visit)
		}
	case *program.Goal:
		visit(f, outer)
		inner, _ := p.Inner(f)
		for i, part := range inner {
			EachSite(p, part, Inside(p, p.Control(f), i, outer), visit)
		}
	}
}

// Inside returns the exposure of part i of a control construct.
func Inside(p *program.Program, construct builtin.Control, i int, outer Exposure) Exposure {
	// An inner search hides its bottom answers, but its errors go on up.
	fresh := outer & Caught
	switch construct {
	case builtin.Or, builtin.Call:
		return outer
	case builtin.IfThen:
		if i == 0 {
			return fresh
		}
		if !p.And.Has(degree.BottomAbsorbs) {
			return outer | Visible
		}
		return outer
	case builtin.TruthDegree:
		return fresh | Visible | Counted
	case builtin.Catch:
		switch {
		case i > 0:
			return outer
		case outer.Has(Visible):
			return outer | Counted | Caught
		}
		return Caught
	}
	return fresh
}

// Exposures holds the exposure of each predicate: the union over its call sites,
// for any atomic or conjunctive goal.
type Exposures struct {
	program *program.Program
	of      map[ast.Symbol]Exposure
	// witnesses holds the call that first gave a predicate each kind of exposure.
	witnesses map[witnessKey]*program.Goal
	// anywhere is the exposure of the goals that are only known at run time.
	anywhere Exposure
	// asData is what such a goal can add, by the constructs that the program names.
	asData  Exposure
	pending []*program.Predicate
}

type witnessKey struct {
	symbol ast.Symbol
	kind   Exposure
}

// FindExposures finds the exposure of the predicates of p.
func FindExposures(p *program.Program) *Exposures {
	s := &Exposures{
		program: p, of: map[ast.Symbol]Exposure{}, witnesses: map[witnessKey]*program.Goal{},
		asData: Visible | constructsAsData(p), pending: slices.Clone(p.Predicates),
	}
	atTop := GoalExposure(p)
	for _, pred := range p.Predicates {
		s.of[pred.Symbol] = atTop
	}
	for len(s.pending) > 0 {
		pred := s.pending[0]
		s.pending = s.pending[1:]
		for _, rule := range pred.Rules {
			EachSite(p, rule.Body, s.of[pred.Symbol], func(g *program.Goal, e Exposure) {
				if !g.Late || MayBeGoal(p, rule, g.Term) {
					s.record(g, e)
				}
			})
		}
	}
	return s
}

// Of returns the exposure of the bodies of a predicate's rules.
func (s *Exposures) Of(predicate ast.Symbol) Exposure { return s.of[predicate] }

// Witness returns a call that gives a predicate one kind of exposure, or nil if
// it has that kind from the goal, or not at all.
func (s *Exposures) Witness(predicate ast.Symbol, kind Exposure) *program.Goal {
	return s.witnesses[witnessKey{predicate, kind}]
}

func (s *Exposures) record(g *program.Goal, e Exposure) {
	if g.Late {
		e |= s.asData
		if e&^s.anywhere != 0 {
			s.anywhere |= e
			s.raise(s.program.Predicates, g, e)
		}
	} else if symbol, _ := ast.SymbolOf(g.Term); e != 0 {
		s.raise(s.program.Matching(symbol), g, e)
	}
}

func (s *Exposures) raise(predicates []*program.Predicate, site *program.Goal, e Exposure) {
	for _, pred := range predicates {
		added := e &^ s.of[pred.Symbol]
		if added == 0 {
			continue
		}
		s.of[pred.Symbol] |= added
		s.pending = append(s.pending, pred)
		for kind := Visible; kind <= Caught; kind <<= 1 {
			if added.Has(kind) {
				s.witnesses[witnessKey{pred.Symbol, kind}] = site
			}
		}
	}
}

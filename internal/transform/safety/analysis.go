package safety

import (
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Analysis holds what is known of the predicates of one program.
type Analysis struct {
	Program *program.Program
	// CallGraph counts a closure as called where it is passed to the library.
	*program.CallGraph
	// TwoValued says that the program is plain Prolog in effect: a goal fails or has
	// the degree top, so no derivation is abandoned ahead of a cut or an error.
	TwoValued bool

	declarations
	traits map[*program.Predicate]Traits
	// unknown are the traits of a goal that is only known at run time.
	unknown Traits
	// nondeterminate holds the predicates that may leave a choice point.
	nondeterminate map[*program.Predicate]bool
	// printers holds the library predicates that print in another Prolog.
	printers map[*program.Predicate]bool
	// mayCut says that some rule has a cut, or a goal that could turn out to be one.
	mayCut bool
}

// Analyze finds what may happen while each predicate of p runs.
func Analyze(p *program.Program) *Analysis {
	a := &Analysis{
		Program: p, traits: map[*program.Predicate]Traits{}, unknown: CallsUnknown | Graded | Varies | Raises,
		nondeterminate: map[*program.Predicate]bool{}, printers: map[*program.Predicate]bool{},
	}
	if p.Dialect == program.Prolog {
		a.unknown |= Effects
	} else {
		a.unknown |= Slow
	}
	a.CallGraph = p.CallGraphOf(a.Calls)
	a.readDeclarations()
	a.findPrinters()
	a.findDegrees()
	for _, component := range a.Components {
		a.findTraits(component)
		a.findChoices(component)
	}
	return a
}

// Calls is [program.Program.Calls], and also yields the goals that are passed to a
// predicate such as maplist/3 or freeze/2.
func (a *Analysis) Calls(f program.Formula) iter.Seq[*program.Goal] {
	return func(yield func(*program.Goal) bool) { a.eachCall(f, yield) }
}

func (a *Analysis) eachCall(f program.Formula, visit func(*program.Goal) bool) bool {
	for g := range a.Program.Calls(f) {
		stops := func(passed program.Formula) bool { return !a.eachCall(passed, visit) }
		if !visit(g) || slices.ContainsFunc(Closures(a.Program, g), stops) {
			return false
		}
	}
	return true
}

func (a *Analysis) findPrinters() {
	var lib *library.Library
	for _, pred := range a.Program.Predicates {
		if !pred.InLibrary() {
			continue
		}
		if lib == nil {
			lib = library.NewLibrary()
		}
		a.printers[pred] = lib.Prints(pred.Symbol)
	}
}

func (a *Analysis) findDegrees() {
	p := a.Program
	if p.Flags.FailureSteps {
		return
	}
	a.TwoValued = p.Similarity == nil && p.Equations == nil && p.And.Has(tnormLaws|degree.Positive)
	for _, rule := range p.Rules {
		for g := range p.Calls(rule.Body) {
			a.mayCut = a.mayCut || g.Late || IsCut(g)
			a.TwoValued = a.TwoValued && (!g.Late || rule.Library || p.Dialect == program.Prolog)
		}
		a.TwoValued = a.TwoValued && !hasDegree(p, rule.Body)
	}
}

// hasDegree reports whether f has a degree other than top, or a connective that could make one.
func hasDegree(p *program.Program, f program.Formula) bool {
	var parts []program.Formula
	switch f := f.(type) {
	case program.Const:
		return !p.Lattice.IsTop(degree.Degree(f))
	case *program.Apply:
		if !IsTNorm(f) || !f.Connective().Has(degree.Positive) {
			return true
		}
		parts = f.Args()
	case *program.Goal:
		parts, _ = p.Inner(f)
	}
	return slices.ContainsFunc(parts, func(part program.Formula) bool { return hasDegree(p, part) })
}

// EntryExposure returns the exposure of a goal whose predicates may be specialized
// with their cuts. A cut commits to the first answer that is not abandoned, so
// where cuts meet degrees each bound may show.
func (a *Analysis) EntryExposure() Exposure {
	if a.mayCut && !a.TwoValued {
		return Exact
	}
	return GoalExposure(a.Program)
}

// matching returns the predicates that an atom may call.
func (a *Analysis) matching(atom ast.Term) []*program.Predicate {
	symbol, _ := ast.SymbolOf(atom)
	return a.Program.Matching(symbol)
}

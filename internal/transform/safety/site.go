package safety

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Site is a goal in its place.
type Site struct {
	*program.Goal
	Exposure Exposure
}

// Sites returns the goals of f, from left to right.
func Sites(f program.Formula, e Exposure) []Site { return appendSites(nil, f, e) }

func appendSites(sites []Site, f program.Formula, e Exposure) []Site {
	switch f := f.(type) {
	case *program.Goal:
		return append(sites, Site{f, e})
	case *program.Apply:
		under := e.Under(f)
		for _, arg := range f.Args() {
			sites = appendSites(sites, arg, under)
		}
	}
	return sites
}

// Terms returns the terms of the goals of f.
func Terms(f program.Formula) []ast.Term {
	var terms []ast.Term
	for g := range program.Goals(f) {
		terms = append(terms, g.Term)
	}
	return terms
}

// Fatal reports whether a goal that fails at this exposure ends its derivation
// without a trace.
func (e Exposure) Fatal(p *program.Program) bool { return !e.Has(Visible) || !p.Flags.FailureSteps }

// Fatal is [Exposure.Fatal] in the program of a.
func (a *Analysis) Fatal(e Exposure) bool { return e.Fatal(a.Program) }

// Rearranges reports whether goals at this exposure may be unfolded out of
// order, and regrouped. Under [Caught], none may overtake one that [Raises].
func (a *Analysis) Rearranges(e Exposure) bool {
	return e.AllowsEarlierBounds(a.Program) || a.TwoValued && !e.Has(Visible|Counted)
}

// MaySkip reports whether a goal at this exposure may be skipped, because an & is
// already bottom, in a derivation that still shows.
func (a *Analysis) MaySkip(e Exposure) bool {
	return a.Program.Flags.SimplificationSteps && e.Has(Visible)
}

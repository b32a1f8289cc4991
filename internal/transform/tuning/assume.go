package tuning

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
)

// A construct such as \+ asks only whether a degree is bottom, and a derivation
// with open symbols takes it that no formula is. That derivation is therefore right
// for all values under which none of the formulas that it made is bottom. So n
// symbols in conditions need at most 2^n derivations, one for each set of them that
// is bottom, and not one for each substitution.

// assumeAboveBottom returns the degree of a test by such a derivation, or undecided
// if the values that w has break its assumption.
func (w *worker) assumeAboveBottom(test int) degree.Degree {
	t := w.task
	d := t.derivations[test]
	if len(d.tested) == 0 {
		return undecided
	}
	w.given = w.given[:0]
	for _, symbol := range d.controlling {
		isBottom := t.symbols[symbol].connectives == nil && t.lattice.IsBottom(w.values[symbol])
		if isBottom || !slices.Contains(d.tested, symbol) {
			w.given = append(w.given, symbol)
		}
	}
	if len(w.given) == len(d.controlling) {
		return undecided
	}
	w.effort += derivingEffort
	got, _ := w.inInstance(test, w.given, assuming)
	return got
}

// tested returns those controlling symbols of a query that control nothing while no formula is bottom.
func (in *instance) tested(query *program.Query, controlling []int) []int {
	stillControls := in.aboveBottom().Of(query.Formula)
	return slices.DeleteFunc(slices.Clone(controlling), func(i int) bool { return stillControls[in.task.symbols[i].Symbol] })
}

// assumptions returns the formulas that d, the newest derivation, may have taken to be
// above bottom. One that has a symbol which is not controlling was asked no such thing.
func (in *instance) assumptions(d *derivation) (formulas []degree.Degree) {
	if in.kind != assuming {
		return nil
	}
	known := map[degree.Degree]bool{}
	var isControlling func(formula degree.Degree) bool
	isControlling = func(formula degree.Degree) bool {
		if !symbolic.IsFormula(formula) {
			return true
		}
		if is, seen := known[formula]; seen {
			return is
		}
		f := in.formulas.Formula(formula)
		number, hasSymbol := in.task.numbers[f.Symbol]
		is := !hasSymbol || slices.Contains(d.controlling, number)
		for _, arg := range f.Args {
			is = is && isControlling(arg)
		}
		known[formula] = is
		if is {
			formulas = append(formulas, formula)
		}
		return is
	}
	for _, formula := range slices.Concat(in.written, in.formulas.TakeMade()) {
		isControlling(formula)
	}
	return formulas
}

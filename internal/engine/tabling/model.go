package tabling

import (
	"cmp"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Model finds the least Herbrand model (the FASILL paper's Definition 4.3): the
// ground atoms above bottom, where a variable that an answer
// leaves open stands for each of the program's constants. Errors are as for [Solve].
func Model(p *program.Program, meter *budget.Meter, options Options) (*Result, error) {
	if err := p.NeedLogic(); err != nil {
		return nil, err
	}
	e := newEngine(p, meter, options)
	var wanted []*predicate
	for _, symbol := range definedSymbols(p) {
		wanted = append(wanted, e.predicate(symbol))
	}
	// The table of wanted[i] is number i.
	err := e.tabulate(func() {
		for _, pred := range wanted {
			args := make([]intern.Term, pred.symbol.Arity)
			for i := range args {
				args[i] = intern.Slot(i)
			}
			e.rootTable(pred, args, len(args))
		}
	})
	if err != nil && !budget.Exhausted(err) {
		return nil, err
	}
	result := &Result{engine: e}
	for t := range int32(len(wanted)) {
		result.spellOut(t)
	}
	unverified := result.verify(int32(len(wanted)))
	if unverified != nil && !budget.Exhausted(unverified) {
		return nil, unverified
	}
	return result, cmp.Or(err, e.explain(e.err), unverified, result.dropped)
}

// definedSymbols returns the program's predicates, each followed by those that
// have rules only by similarity with it.
func definedSymbols(p *program.Program) (symbols []ast.Symbol) {
	seen := map[ast.Symbol]bool{}
	for _, pred := range p.Predicates {
		if pred.InLibrary() {
			continue
		}
		symbols = append(symbols, pred.Symbol)
		for _, neighbour := range p.Similarity.Neighbours(pred.Symbol) {
			symbol := ast.Symbol{Name: neighbour.Name, Arity: pred.Symbol.Arity}
			if _, isBuiltin := p.Builtin(symbol); !isBuiltin && !seen[symbol] && p.Predicate(symbol) == nil {
				seen[symbol] = true
				symbols = append(symbols, symbol)
			}
		}
	}
	return symbols
}

// spellOut keeps the ground instances of the answers of a table.
func (r *Result) spellOut(t int32) {
	e := r.engine
	for _, f := range e.essential(t) {
		if e.answers[f.answer].vars > 0 {
			r.open = append(r.open, f)
			e.addInstances(t, f.answer)
		}
	}
	var ground []finding
	for a := e.tables[t].firstAnswer; a != none; a = e.answers[a].next {
		if e.answers[a].vars == 0 {
			ground = append(ground, finding{a, e.join(e.answers[a].degree, e.covering(e.answerRows.Row(a), nil))})
		}
	}
	r.keep(ground)
}

// addInstances adds an answer of bottom for each instance of an open one that has none.
func (e *engine) addInstances(t, open int32) {
	constants := e.constants()
	values := e.valuesOf(open)
	choice := make([]int, e.answers[open].vars)
	for more := len(constants) > 0; more && e.step(); more = advance(choice, len(constants)) {
		e.Restore(values, len(choice))
		for i, chosen := range choice {
			e.Bind(intern.Cell(len(values)+i), constants[chosen])
		}
		e.freezeAnswer(t, 0)
		if a, added := e.answerRows.Add(e.row); added {
			e.addAnswer(t, a, 0, e.lattice.Bottom)
		}
	}
}

// advance counts in that base, and reports whether there was a next number.
func advance(digits []int, base int) bool {
	for i := range digits {
		digits[i]++
		if digits[i] < base {
			return true
		}
		digits[i] = 0
	}
	return false
}

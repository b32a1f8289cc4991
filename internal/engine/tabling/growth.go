package tabling

import (
	"math"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// ErrGrowth ends a tabulation that seems to have no end. Whether it has one cannot
// be decided, so the sign is taken from what no finite set of terms can do: the
// answers of one recursive call keep holding new numbers or deeper terms, or the
// calls keep getting deeper. Each new number and each level beyond the program's
// own terms counts 1.
const ErrGrowth limit.Error = "growth limit reached"

const (
	// DefaultGrowth is reached in about a second, long before the memory limit.
	DefaultGrowth = 1_000_000
	// fewAnswers is as many as a table may hold however large they are.
	fewAnswers = 100
	// openCallAllowance scales the limit for the sum over all the open calls of a
	// predicate. Each is copied whole, so their cost grows as that sum does.
	openCallAllowance = 8
	// symbolsPerStep makes the steps of a tabulation bound its time, however large its open terms.
	symbolsPerStep = 256
)

// An Overgrowth is [ErrGrowth], with the predicate that caused it.
type Overgrowth struct {
	Predicate ast.Symbol
	// Sign completes a sentence about the predicate.
	Sign string
}

const infinitelyMany = "seems to have infinitely many answers"

func (o *Overgrowth) Error() string { return o.Predicate.String() + " " + o.Sign }

// Unwrap returns [ErrGrowth].
func (o *Overgrowth) Unwrap() error { return ErrGrowth }

// growth is what the answers of a table have grown by.
type growth struct {
	size, total int32
	// newest is the latest computed constant among them.
	newest intern.Term
}

func (e *engine) overgrown(amount int64) bool {
	if e.options.Growth == 0 {
		return amount > DefaultGrowth
	}
	return e.options.Growth > 0 && amount > e.options.Growth
}

// excess returns by how much stored terms pass the program's own, and the base.
func (e *engine) excess(terms []intern.Term, base intern.Measure) (depth, open int64) {
	m := e.Measure(terms...)
	base = base.Max(e.Given())
	return int64(max(0, m.Depth-base.Depth)), int64(max(0, m.Open-base.Open))
}

// fits reports whether the terms of e.row, from start on, are small enough to be
// thawed. Shared parts let a few steps make a term of any size.
func (e *engine) fits(start int) bool {
	if !e.all.builds {
		return true
	}
	_, open := e.excess(e.row[start:], intern.Measure{})
	if e.overgrown(open) {
		e.stop(&Overgrowth{e.busiest(), "seems to build ever larger terms"})
	}
	for open >= symbolsPerStep && e.step() {
		open -= symbolsPerStep
	}
	return e.err == nil
}

func (e *engine) watchCall(p *predicate, t int32) {
	if !e.all.builds || !p.recursive || p.formula != nil {
		return
	}
	depth, open := e.excess(e.callOf(t), intern.Measure{})
	p.openSize += open
	if e.overgrown(depth) || e.overgrown(p.openSize/openCallAllowance) {
		e.stop(&Overgrowth{p.symbol, "seems to call itself on ever deeper terms"})
	}
}

func (e *engine) watchAnswer(t, a int32) {
	table := &e.tables[t]
	table.size++
	if !e.all.builds || table.size <= fewAnswers {
		return
	}
	p := e.calleeOf(t)
	values := e.valuesOf(a)
	if !p.recursive || p.formula != nil {
		return
	}
	depth, open := e.excess(values, e.Measure(e.callOf(t)...))
	amount := max(depth, open)
	for _, value := range values {
		if e.Computed(value) && value > table.newest {
			table.newest = value
			amount++
		}
	}
	table.total = int32(min(int64(table.total)+amount, math.MaxInt32))
	if e.overgrown(int64(table.total)) {
		e.stop(&Overgrowth{p.symbol, infinitelyMany})
	}
}

// busiest returns the predicate of the program with the most tables and answers.
func (e *engine) busiest() ast.Symbol {
	var busiest *predicate
	sizes := make([]int64, len(e.predicates))
	for t := range int32(len(e.tables)) {
		p := e.calleeOf(t)
		sizes[p.id] += 1 + int64(e.tables[t].size)
		if p.formula == nil && !strings.HasPrefix(p.symbol.Name, "$") && (busiest == nil || sizes[p.id] > sizes[busiest.id]) {
			busiest = p
		}
	}
	if busiest == nil {
		return ast.Symbol{Name: "call", Arity: 1}
	}
	return busiest.symbol
}

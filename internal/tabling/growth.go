package tabling

import (
	"fmt"

	"github.com/fuzzpe/fuzzpe/internal/intern"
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
)

// An Overgrowth is [ErrGrowth], with the predicate that caused it.
type Overgrowth struct {
	Predicate ast.Symbol
	// Calls says that it is the calls that grow, not the answers.
	Calls bool
}

func (o *Overgrowth) Error() string {
	if o.Calls {
		return fmt.Sprintf("%v seems to call itself on ever deeper terms", o.Predicate)
	}
	return fmt.Sprintf("%v seems to have infinitely many answers", o.Predicate)
}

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

func (e *engine) deepest(terms []intern.Term) (depth int) {
	for _, t := range terms {
		depth = max(depth, e.Depth(t))
	}
	return depth
}

func (e *engine) watchCall(p *predicate, t int32) {
	if !e.all.builds || p.formula != nil {
		return
	}
	excess := int64(max(0, e.deepest(e.callOf(t))-e.GivenDepth()))
	for _, arg := range e.callOf(t) {
		if !arg.Ground() {
			p.openDepth += int64(max(0, e.Depth(arg)-e.GivenDepth()))
		}
	}
	if p.recursive && (e.overgrown(excess) || e.overgrown(p.openDepth/openCallAllowance)) {
		e.stop(&Overgrowth{p.symbol, true})
	}
}

func (e *engine) watchAnswer(t, a int32) {
	table := &e.tables[t]
	if table.size++; !e.all.builds || table.size <= fewAnswers {
		return
	}
	p, values := e.calleeOf(t), e.valuesOf(a)
	if !p.recursive || p.formula != nil {
		return
	}
	amount := max(0, e.deepest(values)-max(e.GivenDepth(), e.deepest(e.callOf(t))))
	for _, value := range values {
		if e.Computed(value) && value > table.newest {
			table.newest = value
			amount++
		}
	}
	if table.total = min(table.total+int32(amount), 1<<30); e.overgrown(int64(table.total)) {
		e.stop(&Overgrowth{Predicate: p.symbol})
	}
}

// busiest returns the predicate of the program with the most tables and answers.
func (e *engine) busiest() (busiest *predicate) {
	sizes := make([]int64, len(e.predicates))
	for t := range int32(len(e.tables)) {
		p := e.calleeOf(t)
		sizes[p.id] += 1 + int64(e.tables[t].size)
		if p.formula == nil && (busiest == nil || sizes[p.id] > sizes[busiest.id]) {
			busiest = p
		}
	}
	return busiest
}

package tuning

import (
	"context"
	"encoding/binary"
	"maps"
	"slices"
	"sync"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An instanceKind says how an instance treats the symbols that have no value.
type instanceKind uint8

const (
	// closed: there are none.
	closed instanceKind = iota
	// open: a test that reaches a controlling one is not derived.
	open
	// assuming: it is, if they are all [derivation.tested]. See assume.go.
	assuming
)

// An instance is the program with values for some symbols, or for all.
type instance struct {
	task     *task
	kind     instanceKind
	values   symbolic.Values
	program  *program.Program
	compiled *machine.Program
	// formulas and analysis are nil if no symbol is open.
	formulas *symbolic.Lattice
	analysis *program.SymbolAnalysis
	// aboveBottom is the analysis that holds while no formula is bottom.
	aboveBottom func() *program.SymbolAnalysis
	// writtenPartial are the formulas in its rules that apply a partial connective.
	// An assuming instance has all of them in written.
	writtenPartial, written []degree.Degree

	mutex sync.Mutex
	// known holds the tests that have been derived or run, by number.
	known map[int]*residual
}

// A residual is what is left of a test in an instance.
type residual struct {
	// controlling are further symbols that need values. If there are none, the
	// circuit leaves the test's degree in the slot result.
	controlling []int
	circuit     *circuit
	result      slot
}

func (t *task) newInstance(values symbolic.Values, kind instanceKind) (*instance, error) {
	p, err := t.source.Reread(values, symbolic.Tuning, kind != closed)
	if err != nil {
		return nil, err
	}
	in := &instance{task: t, kind: kind, values: values, program: p, formulas: symbolic.Of(p.Lattice), known: map[int]*residual{}}
	if kind != closed {
		in.writtenPartial = in.formulas.TakePartial()
	}
	for _, test := range t.libraryTests {
		query, err := in.query(test)
		if err != nil {
			return nil, err
		}
		in.program = in.program.WithLibrary(query.Formula)
	}
	in.compiled = machine.Compile(in.program)
	if kind != closed {
		in.analysis = in.program.AnalyzeSymbols()
		in.aboveBottom = sync.OnceValue(in.program.AnalyzeSymbolsAboveBottom)
		in.writtenPartial = append(in.writtenPartial, in.formulas.TakePartial()...)
	}
	if kind == assuming {
		in.written = in.formulas.TakeMade()
	}
	return in, nil
}

func (in *instance) query(test Test) (*program.Query, error) {
	return in.program.NewQuery(in.values.Term(test.Goal), test.Place)
}

// run returns the degree of a test's first answer, where no symbol is open. That
// is bottom if there is none, or an error.
func (in *instance) run(ctx context.Context, test Test) (degree.Degree, error) {
	query, err := in.query(test)
	if err != nil {
		return in.program.Lattice.Bottom, err
	}
	m := in.compiled.Query(ctx, query, machine.Options{Limits: in.task.Limits})
	defer m.Release()
	first, found, err := m.Next()
	if !found {
		return in.program.Lattice.Bottom, reference.Uncaught(err)
	}
	return first, nil
}

// residual returns what is left of test number i.
func (in *instance) residual(ctx context.Context, i int) *residual {
	in.mutex.Lock()
	defer in.mutex.Unlock()
	if in.known[i] != nil {
		return in.known[i]
	}
	b := newBuilder(in)
	r := &residual{circuit: b.circuit, result: b.constant(undecided)}
	if in.formulas == nil {
		got, err := in.run(ctx, in.task.tests[i])
		if budget.Exhausted(err) {
			in.task.skipped.Store(true)
		} else {
			r.result = b.constant(got)
		}
	} else if query, err := in.query(in.task.tests[i]); err == nil {
		d, _ := in.derive(ctx, query) // one that was cut short is not complete
		r.controlling = d.controlling
		r.result = b.derivation(d)
		for _, formula := range in.assumptions(d) {
			r.result = b.emit(step{op: opAssuming, a: r.result, b: b.formula(formula)})
		}
	}
	if ctx.Err() == nil {
		in.known[i] = r
	}
	return r
}

// maxCachedSize bounds the rules and tests of all cached instances together.
const maxCachedSize = 1 << 16

// An instanceCache holds recent instances, by their values.
type instanceCache struct {
	mutex sync.Mutex
	byKey map[string]func() (*instance, error)
}

// instance returns the program with the values of the given symbols. In a closed
// one the others, which the test at hand does not reach, get their starting values.
func (t *task) instance(values []degree.Degree, given []int, kind instanceKind) (*instance, error) {
	key := make([]byte, 1, 128)
	key[0] = byte(kind)
	for _, i := range given {
		key = binary.AppendUvarint(binary.AppendUvarint(binary.AppendUvarint(key, uint64(i)), values[i].A), values[i].B)
	}
	cache := &t.instances
	cache.mutex.Lock()
	get := cache.byKey[string(key)]
	if get == nil {
		if cache.byKey == nil || len(cache.byKey) > max(4, maxCachedSize/(len(t.source.Rules)+len(t.tests))) {
			cache.byKey = map[string]func() (*instance, error){}
		}
		get = t.instanceOnce(values, given, kind)
		cache.byKey[string(key)] = get
	}
	cache.mutex.Unlock()
	return get()
}

func (t *task) instanceOnce(values []degree.Degree, given []int, kind instanceKind) func() (*instance, error) {
	chosen := t.start()
	for _, i := range given {
		chosen[i] = values[i]
	}
	spelt := t.substitution(chosen)
	if kind != closed {
		maps.DeleteFunc(spelt, func(s ast.Symbol, _ ast.Term) bool { return !slices.Contains(given, t.numbers[s]) })
	}
	return sync.OnceValues(func() (*instance, error) { return t.newInstance(spelt, kind) })
}

// The effort of deciding a test, in steps of a circuit. It is the same whether or
// not the cache has the instance, so that the search does not depend on timing.
const derivingEffort, runningEffort = 100, 1000

// decide returns the degree of a test that the circuit leaves undecided. It gives
// values to more and more of its symbols, and to all of them at last. The result
// is still undecided if the test reaches a limit.
func (w *worker) decide(test int) degree.Degree {
	d := w.task.derivations[test]
	if d.isSole() {
		return w.task.lattice.Bottom
	}
	if got := w.assumeAboveBottom(test); got != undecided {
		return got
	}
	var given []int
	for needed := d.controlling; needed != nil && len(given)+len(needed) < len(d.reach); {
		given = slices.Sorted(slices.Values(slices.Concat(given, needed)))
		w.effort += derivingEffort
		var got degree.Degree
		got, needed = w.inInstance(test, given, open)
		if got != undecided {
			return got
		}
	}
	w.effort += runningEffort
	got, _ := w.inInstance(test, d.reach, closed)
	return got
}

// inInstance returns the degree of a test in one instance, or else the symbols that it still needs.
func (w *worker) inInstance(test int, given []int, kind instanceKind) (got degree.Degree, needed []int) {
	if w.stopped() {
		w.task.skipped.Store(true)
		return undecided, nil
	}
	in, err := w.task.instance(w.values, given, kind)
	if err != nil {
		// The program does not load with these values.
		return undecided, nil
	}
	r := in.residual(w.ctx, test)
	if w.inner == nil {
		w.inner = &worker{task: w.task}
	}
	w.inner.circuit = r.circuit
	w.inner.values = append(w.inner.values[:0], r.circuit.initial...)
	copy(w.inner.values, w.values[:len(w.task.symbols)])
	w.inner.run(r.circuit.all, cost{}, unlimited())
	return w.inner.values[r.result], r.controlling
}

package tuning

import (
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
)

// A slot holds one value of a circuit. The first slots are those of the symbols.
type slot = int32

// undecided is the value of a connective where it is undefined, of whatever uses
// such a value, and of a test whose formulas do not tell its degree. No lattice
// has this degree.
var undecided = degree.Degree{A: 0x7ff8_0000_0000_0001, B: 0xfff8_0000_0000_0001}

// A circuit computes the degrees of tests from the values of symbols. Each step
// comes after those that it reads.
type circuit struct {
	steps []step
	// all numbers the steps. A list of steps is a list of such numbers.
	all []int32
	// initial has a value for each slot: that of a constant, or of a symbol at the start.
	initial []degree.Degree
}

type operation uint8

const (
	// opKernel applies a connective of the unit lattice to a and b.
	opKernel operation = iota
	// opChosenKernel applies the one that a symbol chooses.
	opChosenKernel
	// opApply applies any connective.
	opApply
	// opFirst is a, or b if a is bottom.
	opFirst
	// opUnless is a, unless b is undecided.
	opUnless
	// opAssuming is a if b is above bottom, and else undecided.
	opAssuming
	// opTest adds the cost of a test whose degree is a and should be b. Its value is a, decided.
	opTest
)

type step struct {
	op     operation
	kernel degree.Kernel
	// arithmetic may spare opApply the call of its connective.
	arithmetic degree.Arithmetic
	// isPlain marks a test whose cost is |a - b|.
	isPlain   bool
	out, a, b slot
	*details
}

// details are what few steps need.
type details struct {
	// connectives has one connective or, if symbolic, those that the symbol in slot chooser chooses from.
	connectives []*degree.Connective
	symbolic    bool
	chooser     slot
	// args are those of the connective, or the symbols that deciding the test may read.
	args []slot
	test int
}

// inputs yields the slots that s reads.
func (s *step) inputs() iter.Seq[slot] {
	return func(yield func(slot) bool) {
		if !yield(s.a) || !yield(s.b) || s.details == nil || s.symbolic && !yield(s.chooser) {
			return
		}
		for _, arg := range s.args {
			if !yield(arg) {
				return
			}
		}
	}
}

// A builder adds the formulas of an instance to a circuit, each of them once.
type builder struct {
	*circuit
	instance *instance
	slots    map[degree.Degree]slot
}

func newBuilder(in *instance) *builder {
	return &builder{&circuit{initial: in.task.start()}, in, map[degree.Degree]slot{}}
}

func (b *builder) constant(d degree.Degree) slot {
	at, known := b.slots[d]
	if !known {
		at = slot(len(b.initial))
		b.initial = append(b.initial, d)
		b.slots[d] = at
	}
	return at
}

func (b *builder) emit(s step) slot {
	s.out = slot(len(b.initial))
	b.initial = append(b.initial, undecided)
	b.all = append(b.all, int32(len(b.steps)))
	b.steps = append(b.steps, s)
	return s.out
}

// test adds the steps of test number i.
func (b *builder) test(i int, d *derivation) {
	result := b.derivation(d)
	more := &details{test: i}
	if !d.complete || len(d.dropped) > 0 {
		for _, symbol := range d.reach {
			more.args = append(more.args, slot(symbol))
		}
	}
	t := b.instance.task
	isPlain := t.lattice.Tuning.Absolute && !t.tests[i].Precondition
	b.emit(step{op: opTest, isPlain: isPlain, a: result, b: b.constant(t.tests[i].Expected), details: more})
}

// derivation returns the slot of the first answer that is not bottom.
func (b *builder) derivation(d *derivation) slot {
	var choices []slot
	for _, answer := range d.answers {
		choices = append(choices, b.formula(answer))
	}
	switch {
	case !d.complete:
		choices = append(choices, b.constant(undecided))
	case choices == nil:
		return b.constant(b.instance.task.lattice.Bottom)
	}
	result := choices[len(choices)-1]
	for i := len(choices) - 2; i >= 0; i-- {
		result = b.emit(step{op: opFirst, a: choices[i], b: result})
	}
	for _, dropped := range d.dropped {
		result = b.emit(step{op: opUnless, a: result, b: b.formula(dropped)})
	}
	return result
}

func (b *builder) formula(d degree.Degree) slot {
	if !symbolic.IsFormula(d) {
		return b.constant(d)
	}
	if at, known := b.slots[d]; known {
		return at
	}
	t := b.instance.task
	f := b.instance.formulas.Formula(d)
	args := make([]slot, len(f.Args))
	for i, arg := range f.Args {
		args[i] = b.formula(arg)
	}
	at := slot(t.numbers[f.Symbol])
	switch {
	case f.Connective != nil:
		at = b.apply(details{connectives: []*degree.Connective{f.Connective}}, args)
	case len(args) > 0:
		at = b.apply(details{connectives: t.symbols[at].connectives, symbolic: true, chooser: at}, args)
	}
	b.slots[d] = at
	return at
}

func (b *builder) apply(how details, args []slot) slot {
	c := how.connectives[0]
	last := len(args) - 1
	hasNoKernel := func(c *degree.Connective) bool {
		return !b.instance.task.lattice.Reals || c.Kernel.Arity() != len(args)
	}
	op := opApply
	switch {
	case how.symbolic && !slices.ContainsFunc(how.connectives, hasNoKernel):
		op = opChosenKernel
	case how.symbolic:
	case c.Binary != nil && last > 1:
		return b.apply(how, []slot{args[0], b.apply(how, args[1:])})
	case !hasNoKernel(c):
		return b.emit(step{op: opKernel, kernel: c.Kernel, a: args[0], b: args[last]})
	}
	how.args = args
	s := step{op: op, a: args[0], b: args[last], details: new(how)}
	if !how.symbolic && len(args) == 2 {
		s.arithmetic = c.Arithmetic
	}
	return b.emit(s)
}

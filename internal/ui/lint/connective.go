package lint

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A law is one that is expected of some connectives.
type law struct {
	// name is for lists, and failure completes "the connective ...".
	name, failure string
	// cost is what a run or a transformation does without.
	cost string
	// refute returns degrees that break the law, and what they show.
	refute func(trial) (witness []degree.Degree, evidence string)
}

func expectedLaws(c *degree.Connective) []law {
	monotone := law{"monotone", "is not monotone", "nothing is pruned under it, and best refuses recursion through it", trial.falls}
	commutative := law{"commutative", "is not commutative", "its arguments are never swapped", trial.notCommutative}
	associative := law{"associative", "is not associative", "it is never regrouped", trial.notAssociative}
	switch {
	case c.Name[0] == '@' || arityOf(c) != 2:
		return []law{monotone, {"boundary", "breaks the boundary condition", "", trial.offBoundary}}
	case c.Name[0] == '|':
		return []law{monotone, {"bottom is identity", "does not have bottom as its identity", "", trial.noIdentity}, commutative, associative}
	}
	return []law{
		monotone,
		{"bottom absorbs", "breaks the law that bottom absorbs", "a goal that fails under it does not end the derivation", trial.notAbsorbing},
		{"top is identity", "does not have top as its identity", "", trial.noIdentity},
		commutative, associative,
		{"adjoint", "has no adjoint implication", "", trial.noAdjoint},
	}
}

func arityOf(c *degree.Connective) int {
	if c.Arity == degree.AnyArity {
		return 2
	}
	return c.Arity
}

// A trial is the check of one connective.
type trial struct {
	*checker
	connective *degree.Connective
	arity      int
	// tuples bounds the tuples that are tried for one law.
	tuples int
}

func (c *checker) checkConnective(connective *degree.Connective, pos ast.Pos) {
	t := trial{c, connective, arityOf(connective), maxDegrees * maxDegrees * maxDegrees}
	if t.arity > 2 {
		t.tuples = 4 * maxDegrees * maxDegrees
	}
	verdict := Verdict{Name: connective.Name}
	laws := expectedLaws(connective)
	if witness, _ := t.undefined(); witness != nil {
		laws = slices.DeleteFunc(laws, func(l law) bool { return !t.survives(l) })
		laws = slices.Insert(laws, 0, law{"defined", "is not defined on all degrees", "a derivation that comes to this raises an error", trial.undefined})
	}
	for _, law := range laws {
		witness, evidence := law.refute(t)
		if witness == nil {
			verdict.Obeys = append(verdict.Obeys, law.name)
			continue
		}
		verdict.Breaks = append(verdict.Breaks, law.name)
		if law.cost != "" {
			evidence += "; so " + law.cost
		}
		c.broken(Connective, pos, law.name, connective.Name+" "+law.failure+": "+evidence, witness)
	}
	c.Connectives = append(c.Connectives, verdict)
}

// survives reports whether a law can hold of a connective that is not always defined.
func (t trial) survives(l law) bool {
	_, err := t.connective.Apply(slices.Repeat([]degree.Degree{t.Lattice.Top}, t.arity))
	return err == nil && t.Lattice.Tolerated != 0 && (l.name == "monotone" || l.name == "bottom absorbs")
}

func (t trial) witness(law degree.Laws) []degree.Degree {
	witness, _ := t.connective.WitnessAmong(t.degrees, t.tuples, law)
	return witness
}

// of applies the connective. Where it is undefined, [trial.is] says so.
func (t trial) of(args ...degree.Degree) degree.Degree {
	d, err := t.connective.Apply(args)
	if err != nil {
		return t.Lattice.Bottom
	}
	return d
}

func (t trial) application(args ...degree.Degree) ast.Term {
	terms := make([]ast.Term, len(args))
	for i, d := range args {
		terms[i] = t.term(d)
	}
	return ast.New(t.connective.Name, terms...)
}

// is says what the connective gives for args.
func (t trial) is(args ...degree.Degree) string { return t.says(t.application(args...), args...) }

func (t trial) says(formula ast.Term, args ...degree.Degree) string {
	d, err := t.connective.Apply(args)
	if err != nil {
		return err.Error()
	}
	return t.Show(formula) + " is " + t.show(d)
}

func (t trial) undefined() ([]degree.Degree, string) {
	apply := t.connective.AsWritten
	if apply == nil {
		apply = t.connective.Apply
	}
	for args := range degree.Tuples(t.degrees, t.arity, t.tuples) {
		if _, err := apply(args); err != nil {
			return args, err.Error()
		}
	}
	return nil, ""
}

func (t trial) falls() ([]degree.Degree, string) {
	witness := t.witness(degree.Monotone)
	if witness == nil {
		return nil, ""
	}
	args, higher := witness[:t.arity], witness[t.arity]
	var raised []degree.Degree
	for i := range args {
		raised = slices.Replace(slices.Clone(args), i, i+1, higher)
		if t.Lattice.Leq(args[i], higher) && !t.Lattice.Leq(t.of(args...), t.of(raised...)) {
			break
		}
	}
	return slices.Concat(args, raised), t.is(args...) + ", but " + t.is(raised...)
}

func (t trial) notAbsorbing() ([]degree.Degree, string) { return t.single(degree.BottomAbsorbs) }

func (t trial) noIdentity() ([]degree.Degree, string) {
	if t.connective.Name[0] == '|' {
		return t.single(degree.BottomIdentity)
	}
	return t.single(degree.TopIdentity)
}

// single refutes a law that one application can break.
func (t trial) single(law degree.Laws) ([]degree.Degree, string) {
	if witness := t.witness(law); witness != nil {
		return witness, t.is(witness...)
	}
	return nil, ""
}

func (t trial) offBoundary() ([]degree.Degree, string) {
	for _, d := range []degree.Degree{t.Lattice.Bottom, t.Lattice.Top} {
		if args := slices.Repeat([]degree.Degree{d}, t.arity); !t.Lattice.Equal(t.of(args...), d) {
			return args, t.is(args...) + ", not " + t.show(d)
		}
	}
	return nil, ""
}

func (t trial) notCommutative() ([]degree.Degree, string) {
	if x := t.witness(degree.Commutative); x != nil {
		return x, t.is(x[0], x[1]) + ", but " + t.is(x[1], x[0])
	}
	return nil, ""
}

func (t trial) notAssociative() ([]degree.Degree, string) {
	x := t.witness(degree.Associative)
	if x == nil {
		return nil, ""
	}
	left := ast.New(t.connective.Name, t.application(x[0], x[1]), t.term(x[2]))
	right := ast.New(t.connective.Name, t.term(x[0]), t.application(x[1], x[2]))
	return x, t.says(left, t.of(x[0], x[1]), x[2]) + ", but " + t.says(right, x[0], t.of(x[1], x[2]))
}

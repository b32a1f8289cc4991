package check

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/truth"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A law is one that is expected of some connectives.
type law struct {
	// name is for lists, and failure completes "the connective ...".
	name, failure string
	// cost is what a run or a transformation does without.
	cost string
	// refute returns degrees that break the law, and what they show.
	refute func(trial) (witness []truth.Degree, evidence string)
}

func expectedLaws(c *truth.Connective) []law {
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

func arityOf(c *truth.Connective) int {
	if c.Arity == truth.AnyArity {
		return 2
	}
	return c.Arity
}

// A trial is the check of one connective.
type trial struct {
	*checker
	connective *truth.Connective
	arity      int
	// tuples bounds the tuples that are tried for one law.
	tuples int
}

func (c *checker) checkConnective(connective *truth.Connective, pos ast.Pos) {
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
	_, err := t.connective.Apply(slices.Repeat([]truth.Degree{t.Lattice.Top}, t.arity))
	return err == nil && t.Lattice.Tolerated != 0 && (l.name == "monotone" || l.name == "bottom absorbs")
}

func (t trial) witness(law truth.Laws) []truth.Degree {
	witness, _ := t.connective.WitnessAmong(t.degrees, t.tuples, law)
	return witness
}

// of applies the connective. Where it is undefined, [trial.is] says so.
func (t trial) of(args ...truth.Degree) truth.Degree {
	d, err := t.connective.Apply(args)
	if err != nil {
		return t.Lattice.Bottom
	}
	return d
}

func (t trial) application(args ...truth.Degree) ast.Term {
	terms := make([]ast.Term, len(args))
	for i, d := range args {
		terms[i] = t.term(d)
	}
	return ast.New(t.connective.Name, terms...)
}

// is says what the connective gives for args.
func (t trial) is(args ...truth.Degree) string { return t.says(t.application(args...), args...) }

func (t trial) says(formula ast.Term, args ...truth.Degree) string {
	d, err := t.connective.Apply(args)
	if err != nil {
		return err.Error()
	}
	return t.Show(formula) + " is " + t.show(d)
}

func (t trial) undefined() ([]truth.Degree, string) {
	for args := range truth.Tuples(t.degrees, t.arity, t.tuples) {
		if _, err := t.connective.Apply(args); err != nil {
			return args, err.Error()
		}
	}
	return nil, ""
}

func (t trial) falls() ([]truth.Degree, string) {
	witness := t.witness(truth.Monotone)
	if witness == nil {
		return nil, ""
	}
	args, higher := witness[:t.arity], witness[t.arity]
	var raised []truth.Degree
	for i := range args {
		raised = slices.Replace(slices.Clone(args), i, i+1, higher)
		if t.Lattice.Leq(args[i], higher) && !t.Lattice.Leq(t.of(args...), t.of(raised...)) {
			break
		}
	}
	return slices.Concat(args, raised), t.is(args...) + ", but " + t.is(raised...)
}

func (t trial) notAbsorbing() ([]truth.Degree, string) { return t.single(truth.BottomAbsorbs) }

func (t trial) noIdentity() ([]truth.Degree, string) {
	if t.connective.Name[0] == '|' {
		return t.single(truth.BottomIdentity)
	}
	return t.single(truth.TopIdentity)
}

// single refutes a law that one application can break.
func (t trial) single(law truth.Laws) ([]truth.Degree, string) {
	if witness := t.witness(law); witness != nil {
		return witness, t.is(witness...)
	}
	return nil, ""
}

func (t trial) offBoundary() ([]truth.Degree, string) {
	for _, d := range []truth.Degree{t.Lattice.Bottom, t.Lattice.Top} {
		if args := slices.Repeat([]truth.Degree{d}, t.arity); !t.Lattice.Equal(t.of(args...), d) {
			return args, t.is(args...) + ", not " + t.show(d)
		}
	}
	return nil, ""
}

func (t trial) notCommutative() ([]truth.Degree, string) {
	if x := t.witness(truth.Commutative); x != nil {
		return x, t.is(x[0], x[1]) + ", but " + t.is(x[1], x[0])
	}
	return nil, ""
}

func (t trial) notAssociative() ([]truth.Degree, string) {
	x := t.witness(truth.Associative)
	if x == nil {
		return nil, ""
	}
	left := ast.New(t.connective.Name, t.application(x[0], x[1]), t.term(x[2]))
	right := ast.New(t.connective.Name, t.term(x[0]), t.application(x[1], x[2]))
	return x, t.says(left, t.of(x[0], x[1]), x[2]) + ", but " + t.says(right, x[0], t.of(x[1], x[2]))
}

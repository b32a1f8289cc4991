package cleanup

import (
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A position is what surrounds a formula in its clause.
type position struct {
	exposure safety.Exposure
	// earlier and later hold what may run before and after the formula. Both end in the head.
	earlier, later *neighbours
	// construct is what ran before the nearest control construct around the formula
	// read it, or nil. A construct reads the variables among its goals as it
	// starts, where a rule reads each on reaching it.
	construct *neighbours
	// inSearch says that steps here add nothing to the length of a derivation.
	inSearch bool
	// inValue says that the formula is part of a value whose degree "on" takes.
	inValue bool
}

// neighbours is a list, the nearest first.
type neighbours struct {
	formulas []program.Formula
	// ran says that the formulas have run, at that exposure. Otherwise only their variables count.
	ran bool
	// failed says that the one formula is a test which has had no answer.
	failed   bool
	exposure safety.Exposure
	next     *neighbours
}

func (n *neighbours) mention(v ast.Var) bool {
	for ; n != nil; n = n.next {
		if mentions(v, n.formulas...) {
			return true
		}
	}
	return false
}

// isFresh reports whether v is unbound here, and shared with no other term.
func (at position) isFresh(v ast.Var) bool { return !at.earlier.mention(v) }

// isLive reports whether anything may look at v afterwards.
func (at position) isLive(v ast.Var) bool { return at.later.mention(v) }

// after returns the position that follows formulas.
func (at position) after(formulas ...program.Formula) position {
	at.earlier = &neighbours{formulas: formulas, ran: true, exposure: at.exposure, next: at.earlier}
	return at
}

// afterFailing returns the position that follows the failure of a test, which binds nothing.
func (at position) afterFailing(test program.Formula) position {
	if len(operands(test)) == 2 {
		at.earlier = &neighbours{formulas: []program.Formula{test}, failed: true, next: at.earlier}
	}
	return at
}

// before returns the position that formulas follow.
func (at position) before(formulas ...program.Formula) position {
	at.later = &neighbours{formulas: formulas, next: at.later}
	return at
}

// beside returns the position among data, whose variables are neither fresh nor dead.
func (at position) beside(data ...ast.Term) position {
	holder := newGoal("data", data...)
	at.earlier = &neighbours{formulas: []program.Formula{holder}, next: at.earlier}
	return at.before(holder)
}

// inPart returns the position of part i of a control construct.
func (at position) inPart(p *program.Program, construct builtin.Control, i int) position {
	isMeasured := at.exposure.Has(safety.Counted | safety.Measured)
	at.exposure = safety.Inside(p, construct, i, at.exposure)
	if isMeasured {
		at.exposure |= safety.Measured
	}
	at.construct = at.earlier
	continues := construct == builtin.Or || construct == builtin.Call || i > 0 && construct != builtin.Findall
	if !continues {
		at.inSearch = true
		at.inValue = false
	}
	return at
}

// A fact is something known of a variable.
type fact uint8

const (
	// mentioned: it may be bound, or shared.
	mentioned fact = 1 << iota
	// evaluated: it is ground, and arithmetic has evaluated it without an error.
	evaluated
	// isNumber: it is a number.
	isNumber
	// isScalar: it is a number or a degree, and so runs no goal.
	isScalar
	// wasRead: it has been run as a goal without an error.
	wasRead
)

// knowledge is what the goals that have run say.
type knowledge struct {
	code  *Code
	facts map[int]fact
	// passed are the goals that are known to have succeeded.
	passed []*program.Goal
	// failed are the comparisons of numbers that are known to have failed.
	failed []program.Formula
}

func (k *knowledge) knows(t ast.Term, f fact) bool {
	v, isVar := t.(ast.Var)
	return isVar && k.facts[v.ID]&f == f
}

func (k *knowledge) isFresh(t ast.Term) bool { return safety.IsVar(t) && !k.knows(t, mentioned) }

// areEvaluated reports whether all the variables of terms are.
func (k *knowledge) areEvaluated(terms ...ast.Term) bool {
	return !slices.ContainsFunc(ast.Vars(terms...), func(v ast.Var) bool { return !k.knows(v, evaluated) })
}

func (k *knowledge) note(f fact, terms ...ast.Term) {
	for _, t := range terms {
		if v, isVar := t.(ast.Var); isVar {
			k.facts[v.ID] |= f
		}
		k.note(f, ast.Args(t)...)
	}
}

func (k *knowledge) clone() *knowledge {
	return &knowledge{k.code, maps.Clone(k.facts), slices.Clip(k.passed), slices.Clip(k.failed)}
}

func (k *knowledge) learnFrom(n *neighbours) {
	if n == nil {
		return
	}
	k.learnFrom(n.next)
	for _, f := range n.formulas {
		switch {
		case n.ran:
			k.learn(f, n.exposure)
		case n.failed:
			k.note(mentioned|evaluated, operands(f)...)
			k.failed = append(k.failed, f)
		default:
			k.note(mentioned, termsOf(f)...)
		}
	}
}

// learn takes in that f has run at exposure e.
func (k *knowledge) learn(f program.Formula, e safety.Exposure) {
	switch f := f.(type) {
	case *program.Apply:
		if f.ShortCircuits() && e.Under(f).Has(safety.Visible) {
			// Any of its goals may have been skipped.
			k.note(mentioned, termsOf(f)...)
			return
		}
		for _, arg := range f.Args() {
			k.learn(arg, e.Under(f))
		}
	case *program.Goal:
		k.learnGoal(f, e.Fatal(k.code.Original))
		k.note(mentioned, f.Term)
	}
}

func (k *knowledge) learnGoal(g *program.Goal, mustSucceed bool) {
	c, args := k.code, ast.Args(g.Term)
	k.note(evaluated, operands(g)...)
	switch {
	case g.Late:
		if safety.IsVar(g.Term) {
			k.note(wasRead, g.Term)
		}
	case c.calls(g, "is", 2) && (mustSucceed || k.isFresh(args[0])):
		k.note(evaluated|isNumber|isScalar, args[0])
		k.passed = append(k.passed, g)
	case k.namesNumber(g):
		k.note(evaluated|isNumber|isScalar, args[0])
		k.passed = append(k.passed, g)
	case c.control(g) == builtin.TruthDegree:
		k.learnDegree(g)
	case mustSucceed:
		if c.calls(g, "number", 1) || c.calls(g, "integer", 1) || c.calls(g, "float", 1) {
			k.note(evaluated|isNumber|isScalar, args[0])
		}
		k.passed = append(k.passed, g)
	}
}

// namesNumber reports whether g is "V = Number" for a fresh variable, as arithmetic on known data leaves it.
func (k *knowledge) namesNumber(g *program.Goal) bool {
	sides, isEquation := k.code.builtinCall(g, "=", 2)
	return isEquation && k.isFresh(sides[0]) && isNumberTerm(sides[1])
}

func (k *knowledge) learnDegree(on *program.Goal) {
	if f, ok := k.code.argument(on, builtin.TruthDegree); ok {
		for g := range program.Goals(f) {
			if g.Late && k.knows(g.Term, isScalar) {
				k.note(wasRead, g.Term)
			}
		}
	}
	// With failure steps, a search that has no answer leaves the degree unbound.
	if d := ast.Args(on.Term)[1]; k.isFresh(d) && !k.code.Original.Flags.FailureSteps {
		k.note(isScalar|wasRead, d)
	}
}

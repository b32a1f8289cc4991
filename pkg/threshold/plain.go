package threshold

import (
	"math"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// plainCalls tells from the rules alone which calls need no reductant, so that a
// long chain of such predicates is not searched from each of its links.
//
// A call is plain if it reaches no recursion, and the model's degree of each of its
// instances is that of one of its derivations. By induction that is so where degrees
// are totally ordered and connectives monotone, provided that a call which may bind
// a variable stands only under connectives that bottom absorbs. On a partial order
// it is so where there is just one derivation.
type plainCalls struct {
	*checked.Program
	counts map[callPattern]float64
}

// A callPattern is a predicate, called with ground arguments or with any.
type callPattern struct {
	pred   *checked.Predicate
	ground bool
}

// notPlain is the count of derivations of a call that has to be searched.
const notPlain = math.MaxFloat32

// needsNone reports whether the ground atoms of a predicate are plain, and have few
// enough derivations to wait for.
func (p plainCalls) needsNone(symbol ast.Symbol) bool {
	if p.Similarity != nil || p.Flags.DepthLimit > 0 || p.Predicate(symbol) == nil {
		return false
	}
	count := p.derivations(callPattern{p.Predicate(symbol), true})
	return count <= 1 || p.Lattice.Total && count <= maxSteps
}

// derivations bounds the number of derivations of a call.
func (p plainCalls) derivations(call callPattern) float64 {
	if count, known := p.counts[call]; known {
		return count
	}
	// A call that is met again meanwhile is recursive.
	p.counts[call] = notPlain
	var count, facts float64
	for _, rule := range call.pred.Rules {
		if _, isFact := rule.Body.(checked.Const); isFact && rule.Vars == 0 {
			facts++
			continue
		}
		known := map[int]bool{}
		for _, v := range ast.Vars(rule.Head) {
			known[v.ID] = call.ground
		}
		count += p.ofBody(rule.Body, known, true)
	}
	if call.ground && p.Lattice.Total {
		// However many facts match, they are quickly tried.
		facts = min(facts, 1)
	}
	p.counts[call] = min(max(count+facts, 1), notPlain)
	return p.counts[call]
}

// ofBody counts for part of a body. ground says which variables have values.
func (p plainCalls) ofBody(f checked.Formula, ground map[int]bool, absorbing bool) float64 {
	switch f := f.(type) {
	case *checked.Goal:
		return p.ofGoal(f, ground, absorbing)
	case *checked.Apply:
		absorbing = absorbing && f.Connective().Has(degree.BottomAbsorbs)
		if !f.Connective().Has(degree.Monotone) || f.Connective().Stated == nil || !absorbing && !p.Flags.FailureSteps {
			return notPlain
		}
		count := 1.0
		for _, arg := range f.Args() {
			count = min(count*p.ofBody(arg, ground, absorbing), notPlain)
		}
		return count
	}
	return 1
}

func (p plainCalls) ofGoal(g *checked.Goal, ground map[int]bool, absorbing bool) float64 {
	isGround := true
	for _, v := range ast.Vars(g.Term) {
		isGround = isGround && ground[v.ID]
	}
	symbol, _ := ast.SymbolOf(g.Term)
	info, isBuiltin := p.Builtin(symbol)
	switch pred := p.Predicate(symbol); {
	case g.Late || !isGround && !absorbing:
		return notPlain
	case isBuiltin && isGround && info.Control == builtin.None && !info.Raises:
		return 1
	case isBuiltin || pred == nil:
		return notPlain
	default:
		return p.derivations(callPattern{pred, isGround})
	}
}

// Package local unfolds clauses ahead of time: the local control of partial deduction.
//
// A [Clause] stands for all its instances. A variable is open at a goal if a caller
// or an earlier goal may have bound it; the others are known to be unbound. The
// goals are visited from left to right, and each is either replaced by its moves or
// stays for run time. A step is taken only if the clauses that result give every
// instance the same answers and effects in the same order.
//
// [Unfolder.Start] takes the first step of a new predicate. [Unfolder.Advance] takes
// the steps that do not branch, [Unfolder.Split] one that does, and
// [Choice.Exhaust] all of them, where that ends soon.
//
// What keeps a program from being pure is handled as follows.
//
//   - A cut or an effect is a barrier (order.go). A binding that may not pass one stays
//     as an equation, and only later goals get it (equations.go).
//   - A predicate that cuts and an if-then-else are both lists of guarded alternatives.
//     Their guards are unfolded to see which can commit (guards.go). If that leaves a
//     choice, it is rebuilt as an if-then-else with each branch unfolded in place
//     (branches.go), or the atom becomes a new predicate that keeps its cuts (cuts.go).
//   - A goal that stays still passes on what all its answers have in common (patterns.go).
//     Where that is too little, later goals are copied into its branches (distribute.go).
//
// Some of this adds steps. They are paid for by [Clause.Saved], so no derivation grows.
package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// A Clause is a resultant: a rule that is being unfolded.
type Clause struct {
	Head ast.Term
	Body program.Formula
	// Exposure is what the callers can tell, besides the answers above bottom.
	Exposure safety.Exposure
	// Known are tests on the head's variables that every caller has just passed.
	Known []ast.Term
	// Free marks the arguments of the head for which every caller passes an unbound
	// variable of its own. It is nil if there are none.
	Free []bool
	// Saved is how many steps shorter each derivation through the clause has become, at least.
	Saved int

	laterVars laterVars
}

// laterVars holds variables of the goals that follow a clause which stands for a part
// of another. It gets the bindings that they would get, those of equations too.
type laterVars struct {
	// used has the variables that those goals look into, and carried any that are
	// to be read back. Either may be nil.
	used, carried ast.Term
}

func (s laterVars) mapped(change func(ast.Term) ast.Term) laterVars {
	return laterVars{change(s.used), change(s.carried)}
}

// Inputs returns the arguments of the head that a caller may have bound.
func (c Clause) Inputs() (inputs []ast.Term) {
	if c.Free == nil {
		return ast.Args(c.Head)
	}
	for i, arg := range ast.Args(c.Head) {
		if !c.Free[i] {
			inputs = append(inputs, arg)
		}
	}
	return inputs
}

// width returns a number above the ID of each variable of c.
func (c Clause) width() int {
	return subst.Width(slices.Concat(safety.Terms(c.Body), c.Known, []ast.Term{c.Head})...)
}

// An Unfolder takes steps in one program. It is not safe for concurrent use.
type Unfolder struct {
	*safety.Analysis
	// Order is the embedding in which the program's own data are constants.
	Order *embedding.Order
	// Defers says that the goals which stay will become new predicates, so that a
	// step may be better left to one of those.
	Defers bool

	fuel    *Fuel
	stepper reference.Stepper
	// whyNotCopied says why a rule cannot be unfolded.
	whyNotCopied map[*program.Rule]string
	// calls counts the places that call each predicate.
	calls map[*program.Predicate]int
	// maxSize bounds the symbols of a clause.
	maxSize int
	// searches remembers long ones, and misses counts by predicate those that came to nothing.
	searches map[string]answerList
	misses   map[ast.Symbol]int
	// failedProofs counts, by predicate, the moves in a row that looking ahead did not refute.
	failedProofs map[ast.Symbol]int
	// undecided holds the keys of the calls whose cuts could not be resolved.
	undecided map[string]bool
	patterns  patternTable
}

// roomToGrow is how many symbols a clause may have beyond twice the largest given.
const roomToGrow = 2000

// New returns an unfolder for p that draws on fuel. The entries count as part of p.
func New(p *program.Program, fuel *Fuel, entries ...ast.Term) *Unfolder {
	u := &Unfolder{
		Analysis: safety.Analyze(p), Order: embedding.New(), fuel: fuel, maxSize: roomToGrow,
		whyNotCopied: map[*program.Rule]string{}, calls: map[*program.Predicate]int{},
		searches: map[string]answerList{}, misses: map[ast.Symbol]int{}, failedProofs: map[ast.Symbol]int{},
		undecided: map[string]bool{}, patterns: patternTable{found: map[string]ast.Term{}},
	}
	meter := budget.New(fuel.ctx, limit.Limits{Steps: limit.None, Memory: fuel.memory})
	u.stepper = reference.Stepper{Program: p, Meter: meter, Admit: u.Admit}
	for _, entry := range entries {
		u.addStatic(entry)
	}
	for _, rule := range p.Rules {
		for g := range u.Calls(rule.Body) {
			symbol := symbolOf(g.Term)
			u.calls[p.Predicate(symbol)]++
		}
		if why := u.findWhyNotCopied(rule); why != "" {
			u.whyNotCopied[rule] = why
		} else {
			u.addStatic(append(safety.Terms(rule.Body), rule.Head)...)
		}
	}
	return u
}

// addStatic notes terms of the program. A name may be spelt out as a list of its characters.
func (u *Unfolder) addStatic(terms ...ast.Term) {
	size, longestName := 0, 0
	for _, t := range terms {
		u.Order.AddStatic(t)
		for sub := range ast.Subterms(t) {
			name, _ := sub.(ast.Atom)
			longestName = max(longestName, len(name))
			size++
		}
	}
	u.maxSize = max(u.maxSize, 2*(size+longestName)+roomToGrow)
}

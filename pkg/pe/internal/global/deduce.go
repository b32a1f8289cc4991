package global

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/cleanup"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// A deduction is one attempt, by one strategy.
type deduction struct {
	*job
	strategy
	code *cleanup.Code
	plan entryPlan

	nodes []*node
	byKey map[string]*node
	// byRules files the nodes by the rules that their first goal may match.
	byRules  map[string][]*node
	versions map[ast.Symbol]int
	// rules counts the clauses so far. The attempt is given up past maxRules.
	rules, maxRules int

	// retracting, if not nil, is an ancestor that is about to be retracted.
	retracting *node
	// failedGuesses holds the keys of the conjunctions that went on growing.
	failedGuesses map[string]bool
	// splits says, by key, where the conjunctions that were outgrown are to be split.
	splits map[string]int
	// lookedUp holds, by key, the variables by which a generalization looks up known data.
	lookedUp map[string][]ast.Var
}

// A node is a new predicate.
type node struct {
	*cleanup.Predicate
	conjunctionShape
	key string
	// open says that its clauses are being folded: it is an ancestor of any new node.
	open bool
	// speculationDepth counts the ancestors, and the node itself, that were made on
	// the guess that they would grow no further. firstGuess is the oldest of them.
	speculationDepth int
	firstGuess       *node
}

// deduce makes the predicates that the entries need, unless that takes a strategy
// other than the plain one more than maxRules clauses, or more than its fuel.
func (j *job) deduce(plan entryPlan, s strategy, maxRules int) (code *cleanup.Code, complete bool) {
	j.refill(s.allowance)
	j.unfolder.Defers = !s.plain()
	j.unpaid = map[ast.Symbol]bool{}
	d := &deduction{
		job: j, strategy: s, code: cleanup.New(j.Program), plan: plan,
		byKey: map[string]*node{}, byRules: map[string][]*node{}, versions: map[ast.Symbol]int{}, maxRules: maxRules,
		failedGuesses: map[string]bool{}, splits: map[string]int{}, lookedUp: map[string][]ast.Var{},
	}
	for _, e := range plan {
		if e.treatment != verbatim {
			// The plan has seen to it that a rule step is safe, whatever the fuel.
			root, _ := d.define(alone(e.atom, e.exposure), true)
			root.Entry = e.call()
			j.reserve(root, e)
		}
	}
	for _, root := range d.nodes {
		d.fold(root)
	}
	for _, n := range d.nodes {
		n.Definition = forCleanup(n.Definition)
		for i, clause := range n.Clauses {
			n.Clauses[i] = forCleanup(clause)
		}
		d.code.Add(n.Predicate)
	}
	return d.code, !d.givenUp()
}

// reserve sets aside the steps that a dispatch to e takes, or notes that they have not been saved.
func (j *job) reserve(root *node, e entry) {
	for i, clause := range root.Clauses {
		if clause.Saved < e.reserved {
			j.unpaid[e.symbol()] = true
		} else {
			root.Clauses[i].Saved -= e.reserved
		}
	}
}

// forCleanup returns c as the passes take it. They change the arguments and see the calls
// for themselves, and they keep the digits of a degree where its derivations are counted.
func forCleanup(c local.Clause) local.Clause {
	c.Free = nil
	if c.Exposure.Has(safety.Measured) {
		c.Exposure = c.Exposure&^safety.Measured | safety.Visible | safety.Counted
	}
	return c
}

func (d *deduction) givenUp() bool {
	return d.err != nil || !d.plain() && (d.rules > d.maxRules || d.fuel.Spent())
}

// define makes a predicate for c, if a first step on it is safe and worth taking.
// Its clauses are yet to be folded.
func (d *deduction) define(c conjunction, isEntry bool) (*node, bool) {
	d.poll()
	definition := c.definition(d.unfolder, cleanup.WorkingName(len(d.nodes)))
	first, ok := d.unfolder.Start(definition)
	if !ok {
		return nil, false
	}
	clauses, ok := d.unfold(definition, first, isEntry)
	if !ok || local.Lengthens(clauses) {
		return nil, false
	}
	n := &node{Predicate: &cleanup.Predicate{Definition: definition, Clauses: clauses}, conjunctionShape: d.shapeOf(c), key: c.key(d.unfolder)}
	d.add(n)
	return n, true
}

func (d *deduction) add(n *node) {
	d.nodes = append(d.nodes, n)
	d.byKey[n.key] = n
	d.rules += len(n.Clauses)
	d.byRules[n.rules()] = append(d.byRules[n.rules()], n)
	d.versions[n.first]++
}

// fold turns the bodies of the clauses of n into calls of new
// predicates. It reports whether n stands, or has been retracted with all since.
func (d *deduction) fold(n *node) (stands bool) {
	n.open = true
	for i, clause := range n.Clauses {
		if len(safety.Terms(clause.Body)) > 0 {
			f := folding{deduction: d, counts: clause.Occurrences()}
			n.Clauses[i].Body = f.formula(clause.Body, local.Point{Exposure: clause.Exposure, Known: clause.Known, Earlier: clause.Inputs()})
		}
	}
	n.open = false
	if d.retracting != n {
		return true
	}
	for d.retractLatest() != n {
	}
	d.retracting = nil
	return false
}

func (d *deduction) retractLatest() *node {
	n := d.nodes[len(d.nodes)-1]
	alike := d.byRules[n.rules()]
	d.nodes = d.nodes[:len(d.nodes)-1]
	d.byRules[n.rules()] = alike[:len(alike)-1]
	d.rules -= len(n.Clauses)
	d.versions[n.first]--
	delete(d.byKey, n.key)
	return n
}

const (
	// fewLeaves is how many clauses a finite search may always be written out as.
	fewLeaves = 12
	// maxResultants bounds the clauses of an entry under [Options.Depth].
	maxResultants = 100_000
	// maxNodeFuel keeps one predicate from taking the fuel that the others need.
	maxNodeFuel = 250_000
)

// unfold returns the clauses of a definition, given its first step.
func (d *deduction) unfold(definition local.Clause, first local.Choice, isEntry bool) ([]local.Clause, bool) {
	switch {
	case d.Depth > 0 && isEntry:
		return first.Deepen(d.Depth-1, maxResultants), true
	case d.Depth > 0:
		return first.Deepen(0, maxResultants), true
	}
	leaves := max(fewLeaves, first.Ways)
	if isEntry {
		leaves = max(leaves, d.maxSize())
	}
	if !d.plain() {
		if clauses, complete := first.Exhaust(leaves); complete {
			return clauses, true
		}
	}
	if _, isAtom := definition.Body.(*program.Goal); !isAtom && first.Ways > d.ways {
		return nil, false
	}
	if !isEntry {
		defer d.fuel.SetAside(maxNodeFuel)()
	}
	return first.Advance(), true
}

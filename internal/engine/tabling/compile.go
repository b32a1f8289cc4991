package tabling

import (
	"maps"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A clause is a compiled rule. It runs in a space whose first cells are its
// variables, followed by those of the call that it is answering.
type clause struct {
	// rule is the one that the clause is, or is part of. A goal has none.
	rule  *program.Rule
	head  []intern.Term
	body  *node
	cells int
	// cellOf has the cell of each variable, by its ID.
	cellOf map[int]int
	start  *op
	circuit
	// bound is the degree of the body with top for each leaf.
	bound degree.Degree

	calls []edge
	// site is the clause that the goals made at run time here are filed under.
	site *clause
	late map[lateKey]*predicate
	// judgedOpen is what [engine.noteJudgedOpen] has found.
	judgedOpen bool
	traits
}

// traits are what the schedule needs to know about a clause, or about all of them.
type traits struct {
	// rises: it may be above one of its leaves. exact: it reads complete tables.
	rises, exact bool
	// builds: it may make terms that the program does not hold.
	builds bool
	// raises: it may raise an error. guesses: it may leave open what run would bind.
	raises, guesses bool
	// inspects: it may tell an unbound variable from that variable's instances.
	inspects bool
}

type opKind uint8

const (
	finishOp opKind = iota
	callOp
	// testOp is any other leaf. If it needs a variable that is still unbound, it
	// is put off until the end of the body.
	testOp
	// eitherOp runs each branch, with bottom for the others.
	eitherOp
	// optionalOp runs its one branch, and then goes on with bottom for it, unless
	// the branch got to its rejoinOp without binding anything.
	optionalOp
	rejoinOp
)

// An op is one operation of a clause.
type op struct {
	kind   opKind
	id     int
	clause *clause
	node   *node
	next   *op
	args   []intern.Term

	callee *predicate
	// facts is set if callee needs no table.
	facts *definition

	// inputs must be ground for a test to run. The cell delayed is bound while it
	// is put off, and last marks the copy of it at the end of the body.
	inputs  []intern.Term
	delayed intern.Term
	last    bool
	builtin builtin.Builtin[intern.Term]
	inner   []innerCall
	// goal is the leaf as it is written, if it may be run by depth-first search.
	goal intern.Term
	// awaits has the delayed cells of the earlier tests that compute its arguments.
	awaits []intern.Term

	branches []*op
	// optional is what a rejoinOp belongs to, which began at mark.
	optional          *op
	mark              intern.Mark
	underWay, covered bool
}

// An innerCall asks for the final degree of a part. That of a constant has no callee.
type innerCall struct {
	callee *predicate
	args   []intern.Term
}

// A clauseCompiler compiles one clause.
type clauseCompiler struct {
	*compiler
	*clause
	positive variables
	// uses counts the leaves that each variable occurs in, and the head.
	uses  map[int]int
	tests []*op
}

func (c *compiler) compile(head []ast.Term, body *node, rule *program.Rule) *clause {
	k := clauseCompiler{compiler: c, clause: &clause{rule: rule, body: body, cellOf: map[int]int{}}, positive: variables{}, uses: map[int]int{}}
	k.site = k.clause
	k.positive.add(head...)
	k.positive.addPositive(body)
	for _, v := range ast.Vars(head...) {
		k.uses[v.ID]++
	}
	countUses(body, k.uses)
	// The degree of a head's similarity is joined to the body by &.
	separable := c.lattice.Total || c.program.Similarity == nil || c.program.And.Has(degree.Distributes)
	k.divide(body, separable)
	repeats := k.compileHead(head)
	k.circuit.build(c.lattice, k.body, repeats)
	k.bound = k.ceiling()
	k.rises = k.rises || k.weak > 0 && !c.program.And.Has(degree.BelowInfimum)
	for _, repeat := range repeats {
		k.leaf(repeat)
	}
	k.body.eachLeaf(k.leaf)
	k.start = k.link(k.body, k.retries(), separable)
	for _, repeat := range slices.Backward(repeats) {
		k.start = k.link(repeat, k.start, true)
	}
	return k.clause
}

// compileHead stores the head. With similarity, each further occurrence of a
// variable becomes a new one, and a leaf that makes the two similar.
func (k *clauseCompiler) compileHead(head []ast.Term) (repeats []*node) {
	if k.program.Similarity != nil {
		seen := variables{}
		k.weak = 1
		head = ast.Args(ast.Substitute(ast.New("head", head...), func(v ast.Var) ast.Term {
			if !seen[v.ID] {
				seen[v.ID] = true
				return v
			}
			other := ast.Var{ID: -1 - len(repeats), Name: v.Name}
			repeats = append(repeats, &node{kind: similarNode, term: ast.New("~", v, other), args: []ast.Term{other, v}})
			return other
		}))
	}
	k.head = k.store(head)
	return repeats
}

func (k *clauseCompiler) newCell() int {
	k.cells++
	return k.cells - 1
}

// store stores terms of the rule, with the cell of each variable as its slot.
func (k *clauseCompiler) store(args []ast.Term) []intern.Term {
	stored := make([]intern.Term, len(args))
	for i, arg := range args {
		stored[i] = k.Import(ast.Substitute(arg, func(v ast.Var) ast.Term {
			if _, known := k.cellOf[v.ID]; !known {
				k.cellOf[v.ID] = k.newCell()
			}
			return ast.Var{ID: k.cellOf[v.ID]}
		}))
	}
	k.builds = k.builds || k.Measure(stored...).Open > 0
	return stored
}

func (c *compiler) distributes(n *node) bool {
	return c.lattice.Total || n.connective.Has(degree.Distributes)
}

func isSupremum(n *node) bool {
	return n.connective.Name == "@sup" || n.connective.Has(degree.Monotone|degree.Idempotent|degree.BottomIdentity)
}

func (k *clauseCompiler) newOp(o op) *op {
	o.id = len(k.ops)
	o.clause = k.clause
	k.ops = append(k.ops, &o)
	return &o
}

// leaf makes the operation of a leaf, not yet linked.
func (k *clauseCompiler) leaf(n *node) {
	awaits := k.awaited(n)
	if n.kind == atomNode || n.kind == libraryNode && awaits == nil {
		o := op{kind: callOp, node: n, args: k.store(n.args), callee: n.callee}
		if o.callee == nil {
			o.callee = k.predicate(n.symbol())
		}
		n.op = k.newOp(o)
		k.calls = append(k.calls, edge{to: o.callee})
		return
	}
	n.op = k.newOp(op{kind: testOp, node: n, delayed: intern.Cell(k.newCell()), awaits: awaits})
	k.tests = append(k.tests, n.op)
	switch n.kind {
	case builtinNode:
		k.builtinLeaf(n.op, n)
	case libraryNode:
		n.op.args = k.store(n.args)
		k.calls = append(k.calls, edge{to: n.callee})
	case searchNode:
		k.searchedLeaf(n.op, n)
		n.op.args = k.store(n.args)
		n.op.inputs = k.store(terms(k.sharedBy(n, n.goals...)))
	case similarNode, lateNode:
		n.op.args = k.store(n.args)
	default:
		k.exactLeaf(n.op, n)
	}
}

// awaited returns the tests that a call of the library has to come after. If a
// findall is put off, length/2 must not start to guess at its list.
func (k *clauseCompiler) awaited(n *node) (delayed []intern.Term) {
	if n.kind != libraryNode && n.kind != searchNode {
		return nil
	}
	mentioned := variables{}
	mentioned.add(n.term)
	for _, earlier := range k.tests {
		collects := earlier.node.kind == findallNode || earlier.node.goals != nil
		if (collects || earlier.awaits != nil) && len(mentioned.within(earlier.node.args...)) > 0 {
			delayed = append(delayed, earlier.delayed)
		}
	}
	return delayed
}

func (k *clauseCompiler) searchedLeaf(o *op, n *node) {
	o.goal = k.store([]ast.Term{n.term})[0]
	k.raises = true
	k.builds = true
	k.inspects = true
}

// sharedBy returns the variables of the goals of n that need values before it runs.
func (k *clauseCompiler) sharedBy(n *node, goals ...ast.Term) []ast.Var {
	return slices.DeleteFunc(k.positive.within(goals...), func(v ast.Var) bool { return n.free[v.ID] })
}

func (k *clauseCompiler) builtinLeaf(o *op, call *node) {
	o.builtin, _ = builtin.Find[intern.Term](call.symbol())
	o.args = k.store(call.args)
	k.raises = k.raises || o.builtin.Raises
	k.builds = k.builds || o.builtin.Raises && o.builtin.Binds
	switch call.symbol().Name {
	case "=", "unify_with_occurs_check", "throw":
	case "var", "copy_term":
		k.inspects = true
	case "is":
		o.inputs = o.args[1:]
	default:
		o.inputs = o.args
	}
}

// exactLeaf compiles a leaf that needs the final degrees of its parts.
func (k *clauseCompiler) exactLeaf(o *op, n *node) {
	o.args = k.store(n.args)
	k.guesses = k.guesses || n.kind == fallingNode
	if n.collects || n.searchesIfOpen() {
		k.searchedLeaf(o, n)
	}
	var inputs []ast.Term
	for _, part := range n.parts {
		shared := n.shared
		if !n.decided {
			shared = k.sharedBy(n, part.term)
		}
		inputs = append(inputs, terms(shared)...)
		switch {
		case n.kind == notNode && part.kind == builtinNode && (part.symbol().Name == "=" || len(shared) == len(ast.Vars(part.term))):
			k.builtinLeaf(o, part)
		case n.kind == findallNode:
			o.inner = append(o.inner, k.innerCall(n, part, findallParams(n, shared)))
		default:
			o.inner = append(o.inner, k.innerCall(n, part, shared))
		}
	}
	o.inputs = k.store(inputs)
}

// searchesIfOpen reports whether n is a negation or a findall of a goal that comes
// at run time. What is still unbound in that goal is local to it.
func (n *node) searchesIfOpen() bool {
	return (n.kind == notNode || n.kind == findallNode) && n.runsLateGoal()
}

// findallParams returns the variables whose instances a findall tells apart, and
// those that it shares with its clause.
func findallParams(n *node, shared []ast.Var) []ast.Var {
	positive := variables{}
	positive.add(terms(shared)...)
	positive.add(n.args[0])
	maps.Copy(positive, n.free)
	positive.addPositive(n.parts[0])
	return positive.within(n.parts[0].term)
}

func (k *clauseCompiler) innerCall(n, part *node, params []ast.Var) (call innerCall) {
	switch {
	case part.kind == degreeNode && n.kind != findallNode:
		return call
	case part.kind == atomNode && len(params) == len(ast.Vars(part.term)):
		call = innerCall{k.predicate(part.symbol()), k.store(part.args)}
	default:
		call = innerCall{k.auxiliary(part, params, k.rule), k.store(terms(params))}
	}
	k.exact = true
	k.calls = append(k.calls, edge{call.callee, n})
	return call
}

// retries returns the end of the chain: the tests that were put off, and the answer.
func (k *clauseCompiler) retries() *op {
	next := k.newOp(op{kind: finishOp})
	for _, test := range slices.Backward(k.tests) {
		retry := *test
		retry.last = true
		retry.next = next
		next = k.newOp(retry)
	}
	return next
}

// link chains the operations of n before next, and returns the first. If
// separable, every connective above n distributes over suprema.
func (k *clauseCompiler) link(n *node, next *op, separable bool) *op {
	if n.isLeaf() {
		n.op.next = next
		return n.op
	}
	if n.first == n.end {
		return next
	}
	if isSupremum(n) && separable {
		either := k.newOp(op{kind: eitherOp, node: n})
		for _, part := range n.parts {
			either.branches = append(either.branches, k.link(part, next, separable))
		}
		return either
	}
	k.rises = k.rises || !n.connective.Has(degree.BelowInfimum) && !isSupremum(n)
	separable = separable && k.distributes(n)
	for _, part := range slices.Backward(n.parts) {
		if n.absorbs() || part.first == part.end {
			next = k.link(part, next, separable)
			continue
		}
		optional := k.newOp(op{kind: optionalOp, node: part, next: next})
		rejoin := k.newOp(op{kind: rejoinOp, optional: optional, next: next})
		optional.branches = []*op{k.link(part, rejoin, separable)}
		k.guesses = true
		next = optional
	}
	return next
}

// ceiling returns the degree of the body with top for each leaf.
func (k *clauseCompiler) ceiling() degree.Degree {
	var v evaluator
	v.load(&k.circuit)
	if bound, err := v.evaluate(&k.circuit); err == nil {
		return bound
	}
	return k.lattice.Top
}

package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Operation is one of the four of the tabulation paper.
type Operation uint8

const (
	// NewSubgoal makes the root of a tree, for a call that has none.
	NewSubgoal Operation = iota
	// RootExpansion adds a rule's body below a root.
	RootExpansion
	// AnswerReturn puts the degree of an answer in place of an atom.
	AnswerReturn
	// ValueUpdate works out a body that has no atoms left, and offers it to the root.
	ValueUpdate
)

func (o Operation) String() string {
	return [...]string{"New Subgoal", "Root Expansion", "Answer Return", "Value Update"}[o]
}

// A Forest has a tree for each call, in the order in which they were made.
type Forest struct {
	Trees []*Node
	// Nodes counts the nodes of all the trees.
	Nodes int
}

// A Node is a root, or a body on its way to a degree. As in the paper, a degree
// that rises after it was returned is changed in the nodes that it stands in.
type Node struct {
	// Number is the node's place in the order of creation, from 1.
	Number    int
	Operation Operation
	// Term is the call of a root, and else the body.
	Term ast.Term
	// Rule is that of a Root Expansion. A goal that is no atom has none.
	Rule     *program.Rule
	Children []*Node
	// Raised says that the node raised a value of its root.
	Raised bool
	// Values and Skipped are those of a root.
	Values  []*Value
	Skipped []Skip
}

// A Value is an answer of a root.
type Value struct {
	// Atom is the instance of the call that it is for.
	Atom ast.Term
	// Degrees are those that it has had, in order. Of a long series, the first
	// few and the last are kept, and Omitted counts those in between.
	Degrees []ast.Term
	Omitted int
}

// A Skip is a rule that thresholding did not expand.
type Skip struct {
	Rule *program.Rule
	// Bound, the most that the rule can give, is no better than Threshold.
	Bound, Threshold ast.Term
}

// Forest returns the forest, or nil unless [Options.Forest] asked for it.
func (r *Result) Forest() *Forest {
	if r.engine.forest == nil {
		return nil
	}
	return &r.engine.forest.Forest
}

// A forestBuilder records the forest. Those of its methods that the engine calls
// without a test do nothing on nil.
type forestBuilder struct {
	Forest
	engine *engine
	// at is the node that the running clause has got to; frames has that of each frame.
	at       *Node
	frames   []*Node
	children map[childKey]*Node
	values   map[int32]*Value
}

// A childKey names the one child that an answer, or the value, adds to a node.
type childKey struct {
	parent *Node
	answer int32
}

func newForestBuilder(e *engine) *forestBuilder {
	return &forestBuilder{engine: e, children: map[childKey]*Node{}, values: map[int32]*Value{}}
}

func (f *forestBuilder) newNode(operation Operation, parent *Node) *Node {
	f.Nodes++
	n := &Node{Number: f.Nodes, Operation: operation}
	if parent != nil {
		parent.Children = append(parent.Children, n)
	}
	return n
}

func (f *forestBuilder) plant(t int32) {
	if f != nil {
		root := f.newNode(NewSubgoal, nil)
		root.Term = lettered(f.engine.callTerm(t))
		f.Trees = append(f.Trees, root)
	}
}

func (f *forestBuilder) skip(rule *program.Rule, bound degree.Degree) {
	if f == nil {
		return
	}
	e := f.engine
	threshold := e.finalDegree(e.owner, nil)
	if e.floor != nil && !e.leq(*e.floor, bound) {
		threshold = *e.floor
	}
	root := f.Trees[e.owner]
	root.Skipped = append(root.Skipped, Skip{rule, e.degreeTerm(bound), e.degreeTerm(threshold)})
}

func (f *forestBuilder) expandFact(rule *program.Rule, degree degree.Degree) {
	if f != nil {
		f.at = f.newNode(RootExpansion, f.Trees[f.engine.owner])
		f.at.Rule = rule
		f.at.Term = f.engine.degreeTerm(degree)
	}
}

func (f *forestBuilder) expand(c *clause) {
	if f != nil {
		f.at = f.newNode(RootExpansion, f.Trees[f.engine.owner])
		f.at.Rule = c.rule
		f.at.Term = f.body(c)
	}
}

// descend moves to a child, and returns the node to restore afterwards.
func (f *forestBuilder) descend(operation Operation, answer int32, term ast.Term) (parent *Node) {
	parent = f.at
	key := childKey{parent, answer}
	if f.children[key] == nil {
		f.children[key] = f.newNode(operation, parent)
	}
	f.at = f.children[key]
	f.at.Term = term
	return parent
}

func (f *forestBuilder) returnAnswer(c *clause, answer int32) (parent *Node) {
	return f.descend(AnswerReturn, answer, f.body(c))
}

// interpret adds a node for the degree of a body, unless the body is that degree.
func (f *forestBuilder) interpret(c *clause, degree degree.Degree) (parent *Node) {
	if term := f.engine.degreeTerm(degree); !ast.Equal(term, f.at.Term) {
		return f.descend(ValueUpdate, none, term)
	}
	return f.at
}

func (f *forestBuilder) restore(n *Node) {
	if f != nil {
		f.at = n
	}
}

func (f *forestBuilder) suspend() {
	if f != nil {
		f.frames = append(f.frames, f.at)
	}
}

func (f *forestBuilder) resume(frame int32) {
	if f != nil {
		f.at = f.frames[frame]
	}
}

// keptDegrees is how many of the degrees of one answer are kept.
const keptDegrees = 5

func (f *forestBuilder) update(a int32) {
	if f == nil {
		return
	}
	e, value := f.engine, f.values[a]
	if value == nil {
		root := f.Trees[e.tableOf(a)]
		value = &Value{Atom: e.atomOf(a)}
		f.values[a] = value
		root.Values = append(root.Values, value)
	}
	if len(value.Degrees) == keptDegrees {
		value.Degrees = value.Degrees[:keptDegrees-1]
		value.Omitted++
	}
	value.Degrees = append(value.Degrees, e.degreeTerm(e.answers[a].degree))
	if f.at != nil {
		f.at.Raised = true
	}
}

// body returns the running clause's body, with degrees for the leaves that have run.
func (f *forestBuilder) body(c *clause) ast.Term {
	e := f.engine
	body := f.partly(c, c.body)
	if similarity, _ := e.similarity(c); similarity != e.lattice.Top {
		return ast.New("&", e.degreeTerm(similarity), body)
	}
	return body
}

func (f *forestBuilder) partly(c *clause, n *node) ast.Term {
	e := f.engine
	switch {
	case n.kind == applyNode:
		args := slices.Clone(ast.Args(n.term))
		for i, part := range n.parts {
			args[i] = f.partly(c, part)
		}
		return ast.New(n.symbol().Name, args...)
	case n.isLeaf() && e.sources[n.first] != pending:
		return e.degreeTerm(e.registers[n.first])
	}
	return e.shown(c, n.term)
}

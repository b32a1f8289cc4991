package tabling

import (
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

type nodeKind uint8

const (
	degreeNode nodeKind = iota
	applyNode           // a monotone connective

	// The rest are leaves: each has a register, which an operation fills.
	atomNode
	builtinNode
	libraryNode  // an atom of a library predicate that is tabled
	searchNode   // a goal that is run by depth-first search
	similarNode  // two terms that are to be similar
	lateNode     // a variable that stands for a degree or a goal, and further arguments
	notNode      // top if its part is bottom
	fallingNode  // a connective that is not monotone
	degreeOfNode // truth_degree/2
	findallNode
)

// A node is part of a body, with each control construct replaced by what it
// means in the model.
type node struct {
	kind nodeKind
	// term is the node as it is shown.
	term  ast.Term
	place ast.Place
	parts []*node
	// args are the terms that a leaf works on.
	args []ast.Term

	degree     degree.Degree
	connective *degree.Connective
	// shortCircuits makes a connective bottom if any argument is.
	shortCircuits bool
	// shared, if decided, are the variables that are not local to a negation.
	shared  []ast.Var
	decided bool
	// goals are those whose solutions a searchNode collects. Their variables are
	// local to it, unless the rest of the clause has them.
	goals []ast.Term
	// free are the variables by which bagof/3 groups its solutions.
	free variables
	// collects marks a findallNode that is a call of the library.
	collects bool

	// The leaves below the node have the registers from first up to end.
	first, end int
	op         *op
	// callee is set in an atom that stands for an auxiliary predicate, and in a libraryNode.
	callee *predicate
}

func (n *node) isLeaf() bool { return n.kind >= atomNode }

func (n *node) symbol() ast.Symbol {
	symbol, _ := ast.SymbolOf(n.term)
	return symbol
}

func (n *node) absorbs() bool { return n.shortCircuits || n.connective.Has(degree.BottomAbsorbs) }

// eachLeaf visits the leaves below n, left to right.
func (n *node) eachLeaf(visit func(*node)) {
	if n.isLeaf() {
		visit(n)
		return
	}
	for _, part := range n.parts {
		part.eachLeaf(visit)
	}
}

// runsLateGoal reports whether n holds a goal that is only known at run time.
func (n *node) runsLateGoal() bool {
	return n.kind == lateNode || slices.ContainsFunc(n.parts, (*node).runsLateGoal)
}

// A variables is a set of the variables of one rule, by ID.
type variables map[int]bool

func (set variables) add(terms ...ast.Term) {
	for _, v := range ast.Vars(terms...) {
		set[v.ID] = true
	}
}

// within returns the members of the set that occur in the terms, in order.
func (set variables) within(terms ...ast.Term) []ast.Var {
	return slices.DeleteFunc(ast.Vars(terms...), func(v ast.Var) bool { return !set[v.ID] })
}

// addPositive adds the variables that occur in n outside every negation and findall.
func (set variables) addPositive(n *node) {
	switch n.kind {
	case notNode:
	case findallNode:
		set.add(n.args[1:]...)
	default:
		set.add(n.args...)
		for _, part := range n.parts {
			set.addPositive(part)
		}
	}
}

// A reader turns one body into nodes, from left to right.
type reader struct {
	*compiler
	// before holds the head, and the variables that the goals read so far may bind.
	before []ast.Term
	// quantified are the variables of the goals of forall/2, findall/3 and their like.
	quantified variables
	// uses counts the occurrences of each variable in the head and the whole body.
	uses map[int]int
	// inlining holds the predicates whose bodies are being read in place of a call.
	inlining []*program.Predicate
}

func (c *compiler) newReader(head ...ast.Term) *reader {
	return &reader{compiler: c, before: head, quantified: variables{}}
}

func (r *reader) read(f program.Formula) *node {
	if _, isConst := f.(program.Const); r.uses == nil && !isConst {
		r.uses = occurrences(append(slices.Clip(r.before), r.program.Term(f))...)
	}
	switch f := f.(type) {
	case program.Const:
		return r.constant(degree.Degree(f))
	case *program.Apply:
		parts := make([]*node, len(f.Args()))
		for i, arg := range f.Args() {
			parts[i] = r.read(arg)
		}
		n := r.spelt(f.Spelling(), f.Connective(), parts)
		n.shortCircuits = f.ShortCircuits()
		return n
	}
	start := len(r.before)
	n := r.goal(f.(*program.Goal))
	positive := variables{}
	positive.addPositive(n)
	r.before = append(r.before[:start], terms(positive.within(n.term))...)
	return n
}

func (r *reader) constant(d degree.Degree) *node {
	return &node{kind: degreeNode, term: r.lattice.Source(d), degree: d}
}

func (r *reader) apply(c *degree.Connective, parts ...*node) *node { return r.spelt(c.Name, c, parts) }

// spelt applies a connective. One that may fall becomes a leaf.
func (r *reader) spelt(spelling string, c *degree.Connective, parts []*node) *node {
	n := &node{kind: applyNode, connective: c, parts: parts}
	terms := make([]ast.Term, len(parts))
	for i, part := range slices.Backward(parts) {
		terms[i] = part.term
		if part.kind != degreeNode {
			n.place = part.place
		}
	}
	n.term = ast.New(spelling, terms...)
	if !c.Has(degree.Monotone) {
		n.kind = fallingNode
	}
	return n
}

func (r *reader) goal(g *program.Goal) *node {
	n := &node{kind: atomNode, term: g.Term, place: g.Place, args: ast.Args(g.Term)}
	if g.Late {
		n.kind = lateNode
		n.args = []ast.Term{g.Term}
		return n
	}
	info, isBuiltin := r.program.Builtin(n.symbol())
	switch {
	case !isBuiltin:
		return r.atom(n)
	case info.Control != builtin.None:
		return r.control(n, info.Control)
	case info.Library:
		// It runs where it stands, unless it lacks a value.
		n.kind = searchNode
	case n.symbol().Name == `\=`:
		return negation(n, &node{kind: builtinNode, term: ast.New("=", n.args...), place: n.place, args: n.args})
	default:
		n.kind = builtinNode
	}
	return n
}

func (r *reader) atom(n *node) *node {
	pred := r.program.Predicate(n.symbol())
	if pred != nil && !takesGoal(pred) {
		if body := r.inline(n); body != nil {
			return body
		}
	}
	if pred.InLibrary() {
		return r.libraryCall(n, pred)
	}
	return n
}

func negation(written, part *node) *node {
	return &node{kind: notNode, term: written.term, place: written.place, parts: []*node{part}}
}

// control reads a construct as if every answer of its goals counted, since a
// model has no first answer.
func (r *reader) control(n *node, control builtin.Control) *node {
	switch control {
	case builtin.Call:
		return r.call(n)
	case builtin.Once, builtin.Plus:
		return r.part(n, 0)
	case builtin.Or:
		return r.or(n)
	case builtin.IfThen:
		return r.apply(r.program.And, r.part(n, 0), r.part(n, 1))
	case builtin.Not:
		return negation(n, r.part(n, 0))
	case builtin.Similar:
		n.kind = similarNode
	case builtin.NotSimilar:
		n.kind = similarNode
		return negation(n, n)
	case builtin.TruthDegree:
		return r.truthDegree(n)
	case builtin.Findall:
		return r.findall(n)
	case builtin.Cut:
		return r.refuse(n, "a cut has no meaning in the least model: make the rules exclude each other with conditions, or use run")
	default:
		return r.refuse(n, fmt.Sprintf("%v has no meaning in the least model: test beforehand for what it catches, or use run", n.symbol()))
	}
	return n
}

func (r *reader) refuse(n *node, message string) *node {
	r.fail(program.Fault(n.place, message))
	return r.constant(r.lattice.Bottom)
}

// part reads argument i of a construct as a goal.
func (r *reader) part(n *node, i int) *node { return r.inner(n.args[i], n.place.Arg(i)) }

// inner leaves the error of a term that is no formula until it is run.
func (r *reader) inner(t ast.Term, place ast.Place) *node {
	f, err := r.program.Formula(t, place)
	if err != nil {
		f = &program.Goal{Term: t, Place: place, Late: true}
	}
	return r.read(f)
}

func (r *reader) call(n *node) *node {
	if len(n.args) == 1 {
		return r.part(n, 0)
	}
	if extended, callable := program.Extend(n.args[0], n.args[1:]); callable {
		return r.inner(extended, n.place)
	}
	n.kind = lateNode
	return n
}

// or reads a choice as a supremum. "C -> T ; E" is "C & T", or else E where C has
// no answer for the variables that came before it.
func (r *reader) or(n *node) *node {
	start := len(r.before)
	left := r.part(n, 0)
	r.before = r.before[:start]
	right := r.part(n, 1)
	r.before = r.before[:start]
	if parts, isConditional := ast.Match(n.args[0], "->", 2); isConditional {
		earlier := variables{}
		earlier.add(r.before...)
		unmet := &node{kind: notNode, term: ast.New(`\+`, parts[0]), place: n.place, shared: earlier.within(parts[0]), decided: true}
		unmet.parts = []*node{r.inner(parts[0], n.place.Arg(0).Arg(0))}
		right = r.apply(r.inf, unmet, right)
	}
	return r.apply(r.sup, left, right)
}

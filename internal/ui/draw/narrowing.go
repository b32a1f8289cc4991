package draw

import (
	"strconv"

	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// narrowing draws the search of narrow, which goes level by level.
func (b *builder) narrowing() (*Picture, error) {
	system, err := narrowing.Compile(b.program)
	if err != nil {
		return nil, err
	}
	goal, place, err := b.program.ParseTerm("goal", b.Goal)
	if err != nil {
		return nil, err
	}
	threshold, err := b.program.ParseThreshold(b.Threshold)
	if err != nil {
		return nil, err
	}
	b.Warn(system.Suspects(goal, place))
	// The narrower is not given the threshold, or it would hide what that prunes.
	n := narrowingTree{b, system.Narrower(goal, b.meter, narrowing.Options{Head: b.Head, Crisp: b.Crisp}), threshold}
	root, err := n.sprout(Edge{}, n.narrower.Start())
	if err != nil {
		return nil, err
	}
	return b.breadthFirst("Narrowing tree of "+b.show(goal), root)
}

// A narrowingTree makes the lazy nodes of one narrowing tree.
type narrowingTree struct {
	*builder
	narrower  *narrowing.Narrower
	threshold *degree.Degree
}

func (n narrowingTree) sprout(edge Edge, state narrowing.State) (*lazyNode, error) {
	s := &lazyNode{edge: edge, steps: state.Steps}
	lattice := n.program.Lattice
	term, bindings, err := n.narrower.Sketch(state, maxSymbols)
	if err != nil {
		return nil, err
	}
	s.node = Node{Role: Plain, Text: n.show(term), Notes: n.bindingNotes(bindings)}
	falls := state.Final() || n.program.And.Has(degree.BelowInfimum)
	switch {
	case n.threshold != nil && falls && !lattice.Leq(*n.threshold, state.Degree):
		s.node.end(Pruned, n.missed(state.Degree, *n.threshold))
	case state.Final():
		s.node = Node{Role: Answer, Text: clip(narrowing.Triple(n.program, lattice.Source(state.Degree), term, bindings))}
	default:
		if !lattice.IsTop(state.Degree) {
			s.node.Notes = append(s.node.Notes, "degree "+n.showDegree(state.Degree))
		}
		s.children = func(yield func(*lazyNode, error) bool) {
			steps, err := n.narrower.Successors(state)
			if err != nil {
				yield(raised(err))
				return
			}
			lazyNodesOf(steps, n.take)(yield)
		}
	}
	return s, nil
}

func (n narrowingTree) take(step narrowing.Step) (*lazyNode, error) {
	edge := n.ruleEdge(step.Rule.Number, step.Degree)
	edge.Label = clip(edge.Label + " at " + step.Position().String())
	return n.sprout(edge, step.Next)
}

// definitional draws the definitional tree of each function.
func (b *builder) definitional() (*Picture, error) {
	system, err := narrowing.Compile(b.program)
	if err != nil {
		return nil, err
	}
	roots := make([]*lazyNode, len(system.Functions))
	for i, function := range system.Functions {
		roots[i] = b.patternNode(function.Tree, Edge{}, 0)
	}
	return b.depthFirst("Definitional trees", roots...)
}

func (b *builder) patternNode(t *narrowing.Tree, edge Edge, depth int) *lazyNode {
	s := &lazyNode{edge: edge, steps: depth}
	pattern := t.Pattern()
	if t.Rule != nil {
		s.edge.Rule = t.Rule.Number
		s.node = Node{Role: Answer, Text: clip(b.show(pattern) + " -> " + b.show(t.Rule.Right)), Notes: []string{program.RuleLabel(t.Rule.Number)}}
		return s
	}
	position := t.Position()
	s.node = Node{Role: Plain, Text: b.showAbridged(pattern), Notes: []string{clip("inductive position " + position.String())}}
	s.children = lazyNodesOf(t.Children, func(child *narrowing.Tree) (*lazyNode, error) {
		return b.patternNode(child, Edge{Step: "constructor", Label: b.constructorAt(child.Pattern(), position)}, depth+1), nil
	})
	return s
}

// constructorAt names the symbol at a position: "a" or "s/1".
func (b *builder) constructorAt(t ast.Term, position narrowing.Position) string {
	for _, index := range position {
		t = ast.Args(t)[index-1]
	}
	if compound, ok := t.(*ast.Compound); ok {
		return b.show(ast.Atom(compound.Functor)) + "/" + strconv.Itoa(len(compound.Args))
	}
	return b.show(t)
}

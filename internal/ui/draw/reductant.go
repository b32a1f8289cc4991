package draw

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/reductant"
)

// reductant draws the threshold unfolding tree of a ground atom. The whole tree
// is built first, so its thresholds are the same however little is drawn.
func (b *builder) reductant() (*Picture, error) {
	atom, err := reductant.ParseAtom(b.program, b.Goal)
	if err != nil {
		return nil, err
	}
	b.program = b.program.WithLibrary(atom)
	built, err := reductant.Build(b.ctx, b.program, atom, reductant.Options{
		Depth: b.Depth, BreadthFirst: b.BreadthFirst, FactsFirst: b.FactsFirst, NoPruning: b.NoPruning, Limits: b.Limits,
	})
	if err != nil {
		return nil, err
	}
	b.Warn(slices.Concat(b.program.GoalWarnings(atom), built.Warnings))
	thresholds := make([]string, len(built.Thresholds))
	for i, threshold := range built.Thresholds {
		thresholds[i] = b.showDegree(threshold)
	}
	title := clip("Unfolding tree of " + b.show(built.Atom) + ", thresholds {" + strings.Join(thresholds, ", ") + "}")
	if b.BreadthFirst {
		return b.breadthFirst(title, b.unfoldingNode(built, built.Root))
	}
	return b.depthFirst(title, b.unfoldingNode(built, built.Root))
}

func (b *builder) unfoldingNode(built *reductant.Tree, n *reductant.Node) *lazyNode {
	s := &lazyNode{edge: unfoldingEdge(n), node: Node{Role: Plain, Text: b.show(b.abridgedGoal(n.Goal, &subst.Store{}))}}
	bound := "bound " + b.showDegree(n.Bound)
	switch n.Status {
	case reductant.Pruned:
		if b.program.Lattice.IsBottom(n.Bound) {
			s.node.end(Failed, "bottom")
		} else {
			s.node.end(Pruned, b.missed(n.Bound, n.Threshold))
		}
	case reductant.Open:
		s.node.Role, s.node.Notes = Open, []string{bound, clip("open: " + n.Reason)}
	case reductant.Evaluated:
		s.node.end(b.verdict(n.Bound, built.Thresholds))
	case reductant.Unfolded:
		s.node.Notes = []string{bound}
		s.children = lazyNodesOf(n.Children, func(child *reductant.Node) (*lazyNode, error) { return b.unfoldingNode(built, child), nil })
	}
	return s
}

// verdict says what became of the degree of a branch that was evaluated to the end.
func (b *builder) verdict(d degree.Degree, thresholds []degree.Degree) (Role, string) {
	lattice := b.program.Lattice
	i := slices.IndexFunc(thresholds, func(threshold degree.Degree) bool { return lattice.Leq(d, threshold) })
	switch {
	case lattice.IsBottom(d):
		return Failed, "bottom"
	case i < 0 || lattice.Equal(d, thresholds[i]):
		return Answer, "threshold"
	}
	return Plain, "passed by " + b.showDegree(thresholds[i])
}

func unfoldingEdge(n *reductant.Node) Edge {
	edge := Edge{Step: stepName(n.Kind), Label: clip(n.Label)}
	if n.Rule != nil {
		edge.Rule = n.Rule.Number
	}
	return edge
}

func stepName(kind reference.Kind) string {
	return map[reference.Kind]string{reference.ByRule: "rule", reference.ByFailure: "failure", reference.ByBuiltin: "builtin", reference.ByVariable: "variable"}[kind]
}

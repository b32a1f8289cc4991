package tree

import (
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/reduct"
	"github.com/fuzzpe/fuzzpe/internal/step"
	"github.com/fuzzpe/fuzzpe/internal/subst"
	"github.com/fuzzpe/fuzzpe/internal/truth"
)

// reductant draws the threshold unfolding tree of a ground atom. The whole tree
// is built first, so its thresholds are the same however little is drawn.
func (b *builder) reductant() (*Picture, error) {
	atom, err := reduct.ParseAtom(b.program, b.Goal)
	if err != nil {
		return nil, err
	}
	b.program = b.program.WithLibrary(atom)
	built, err := reduct.Build(b.ctx, b.program, atom, reduct.Options{
		Depth: b.Depth, BreadthFirst: b.BreadthFirst, FactsFirst: b.FactsFirst, NoPruning: b.NoPruning, Limits: b.Limits,
	})
	if err != nil {
		return nil, err
	}
	b.Warn(slices.Concat(b.program.Undefined(atom), built.Warnings))
	thresholds := make([]string, len(built.Thresholds))
	for i, threshold := range built.Thresholds {
		thresholds[i] = b.showDegree(threshold)
	}
	title := clip("Unfolding tree of " + b.show(built.Atom) + ", thresholds {" + strings.Join(thresholds, ", ") + "}")
	if b.BreadthFirst {
		return b.breadthFirst(title, b.unfoldingShoot(built, built.Root))
	}
	return b.depthFirst(title, b.unfoldingShoot(built, built.Root))
}

func (b *builder) unfoldingShoot(built *reduct.Tree, n *reduct.Node) *shoot {
	s := &shoot{edge: unfoldingEdge(n), node: Node{Role: Plain, Text: b.show(b.abridgedGoal(n.Goal, &subst.Store{}))}}
	bound := "bound " + b.showDegree(n.Bound)
	switch n.Status {
	case reduct.Pruned:
		if b.program.Lattice.IsBottom(n.Bound) {
			s.node.end(Failed, "bottom")
		} else {
			s.node.end(Pruned, b.missed(n.Bound, n.Threshold))
		}
	case reduct.Open:
		s.node.Role, s.node.Notes = Open, []string{bound, clip("open: " + n.Reason)}
	case reduct.Evaluated:
		s.node.end(b.verdict(n.Bound, built.Thresholds))
	case reduct.Unfolded:
		s.node.Notes = []string{bound}
		s.children = shootsOf(n.Children, func(child *reduct.Node) (*shoot, error) { return b.unfoldingShoot(built, child), nil })
	}
	return s
}

// verdict says what became of the degree of a branch that was evaluated to the end.
func (b *builder) verdict(degree truth.Degree, thresholds []truth.Degree) (Role, string) {
	lattice := b.program.Lattice
	i := slices.IndexFunc(thresholds, func(threshold truth.Degree) bool { return lattice.Leq(degree, threshold) })
	switch {
	case lattice.IsBottom(degree):
		return Failed, "bottom"
	case i < 0 || lattice.Equal(degree, thresholds[i]):
		return Answer, "threshold"
	}
	return Plain, "passed by " + b.showDegree(thresholds[i])
}

func unfoldingEdge(n *reduct.Node) Edge {
	edge := Edge{Step: stepName(n.Kind), Label: clip(n.Label)}
	if n.Rule != nil {
		edge.Rule = n.Rule.Number
	}
	return edge
}

func stepName(kind step.Kind) string {
	return map[step.Kind]string{step.ByRule: "rule", step.ByFailure: "failure", step.ByBuiltin: "builtin", step.ByVariable: "variable"}[kind]
}

package plaintext

import (
	"fmt"
	"iter"
	"slices"
)

// A Tree says how to draw nodes as an outline, one a line.
type Tree[Node any] struct {
	// Children is called once for each node, in the order of the lines.
	Children func(Node) []Node
	// StackOnlyChild keeps an only child under its parent, so that a long chain
	// does not drift to the right.
	StackOnlyChild bool
	// MaxIndent, if above 0, is the depth from which lines stop moving right, and
	// show their depth as a number.
	MaxIndent int
}

// Lines yields each node below and including root, after the branches that
// lead to it. A node is yielded after its children have been asked for.
func (t Tree[Node]) Lines(root Node) iter.Seq2[string, Node] {
	type line struct {
		node Node
		// branch stands before the node, and stems before its descendants.
		branch, stems string
		depth         int
	}
	return func(yield func(string, Node) bool) {
		open := []line{{node: root}}
		for len(open) > 0 {
			at := open[len(open)-1]
			open = open[:len(open)-1]
			children := t.Children(at.node)
			if !yield(at.branch, at.node) {
				return
			}
			for i, child := range slices.Backward(children) {
				branch, stem := t.joint(at.depth+1, i, len(children))
				open = append(open, line{child, at.stems + branch, at.stems + stem, at.depth + 1})
			}
		}
	}
}

// joint returns what stands before child i of count, and before its descendants.
func (t Tree[Node]) joint(depth, i, count int) (branch, stem string) {
	switch {
	case t.MaxIndent > 0 && depth > t.MaxIndent:
		return fmt.Sprintf("[%d] ", depth), ""
	case t.StackOnlyChild && count == 1:
		return "↓ ", ""
	case i == count-1:
		return "└─ ", "   "
	}
	return "├─ ", "│  "
}

package tree

import (
	"math"
	"slices"
)

// forkDrop is how far below its row a node's edges part.
const forkDrop = 12

// A span is the room that a tree takes on one level.
type span struct{ left, right float64 }

// A contour is the spans of a tree from its root down, measured from the root.
type contour []span

// spreadTrees is a tidy tree layout, after Reingold and Tilford: each subtree is
// pushed as far left as its siblings' contours allow, and a parent is centred
// over its children. An edge's label stands above the node that it leads to.
func (l *layout) spreadTrees(p *Picture, levels []int, rows []row) {
	leaving, roots := p.branches()
	widths := make([]float64, len(p.Nodes))
	for _, edge := range p.Edges {
		widths[edge.To] = labelWidth(edge.Label)
	}
	contours := make([]contour, len(p.Nodes))
	for id, edges := range slices.Backward(leaving) {
		children := make([]int, len(edges))
		for i, edge := range edges {
			children[i] = edge.To
		}
		half := max(widths[id], l.boxes[id].width) / 2
		contours[id] = append(contour{{-half, half}}, l.pack(children, contours)...)
	}
	l.lineUp(roots, contours)
	for id, edges := range leaving {
		for _, edge := range edges {
			l.boxes[edge.To].x += l.boxes[id].x
		}
	}
	for i, edge := range p.Edges {
		from, to, fork := l.boxes[edge.From], l.boxes[edge.To], rows[levels[edge.From]].bottom+forkDrop
		l.routes[i] = []point{from.bottom(), {from.x, fork}, {to.x, fork}, to.point}
	}
}

// lineUp sets the trees of a forest side by side, none reaching under another.
func (l *layout) lineUp(roots []int, contours []contour) {
	next := 0.0
	for _, root := range roots {
		var whole span
		for _, level := range contours[root] {
			whole = span{min(whole.left, level.left), max(whole.right, level.right)}
		}
		l.boxes[root].x = next - whole.left
		l.width = l.boxes[root].x + whole.right
		next = l.width + 2*siblingGap
	}
}

// pack sets subtrees side by side, each at an x measured from the middle of the
// first and the last, and returns their joint contour. It uses up their own.
func (l *layout) pack(subtrees []int, contours []contour) (joint contour) {
	x := 0.0
	for _, id := range subtrees {
		for level := range min(len(joint), len(contours[id])) {
			x = max(x, joint[level].right+siblingGap-contours[id][level].left)
		}
		for level, own := range contours[id] {
			if level == len(joint) {
				joint = append(joint, span{left: x + own.left})
			}
			joint[level].right = x + own.right
		}
		l.boxes[id].x, contours[id] = x, nil
	}
	middle := math.Round(x / 2)
	for _, id := range subtrees {
		l.boxes[id].x -= middle
	}
	for level, s := range joint {
		joint[level] = span{s.left - middle, s.right - middle}
	}
	return joint
}

func labelWidth(label string) float64 { return textWidth(printable(label), smallFontSize) + padX }

package draw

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
func (l *layout) spreadTrees(p *Picture, levels []int, rows []row, shelfWidth float64) {
	leaving, roots := p.branches()
	widths := make([]float64, len(p.Nodes))
	for _, edge := range p.Edges {
		widths[edge.To] = labelWidth(edge.Label)
		l.boxes[edge.To].label = edge.Label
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
	drops := l.shelve(roots, contours, rows, shelfWidth)
	for id, edges := range leaving {
		l.boxes[id].y += drops[id]
		for _, edge := range edges {
			l.boxes[edge.To].x += l.boxes[id].x
			drops[edge.To] = drops[id]
		}
	}
	for i, edge := range p.Edges {
		from, to := l.boxes[edge.From], l.boxes[edge.To]
		fork := drops[edge.From] + rows[levels[edge.From]].bottom + forkDrop
		l.routes[i] = []point{from.bottom(), {from.x, fork}, {to.x, fork}, to.point}
	}
}

// shelve sets the trees of a forest side by side, and starts a new shelf when one
// is full. It returns how far below the first shelf each root stands, by its ID.
func (l *layout) shelve(roots []int, contours []contour, rows []row, shelfWidth float64) (drops []float64) {
	drops = make([]float64, len(l.boxes))
	l.height = 0
	var next point
	for _, root := range roots {
		var whole span
		for _, level := range contours[root] {
			whole = span{min(whole.left, level.left), max(whole.right, level.right)}
		}
		width := whole.right - whole.left
		if next.x > 0 && next.x+width > max(shelfWidth, l.width) {
			next = point{0, l.height + levelGap}
		}
		l.boxes[root].x, drops[root] = next.x-whole.left, next.y
		l.width = max(l.width, next.x+width)
		l.height = max(l.height, next.y+rows[len(contours[root])-1].bottom)
		next.x += width + 2*siblingGap
	}
	return drops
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

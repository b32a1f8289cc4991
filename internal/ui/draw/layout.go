package draw

import (
	"cmp"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
)

// Measures in pixels. Monospaced fonts are 0.6 of their size wide, or a bit less.
const (
	fontSize, smallFontSize = 13, 11
	columnWidth             = 0.605
	lineHeight              = 17
	padX, padY              = 10, 6
	// siblingGap and levelGap are the least room between boxes.
	siblingGap, levelGap = 16, 46
)

type point struct{ x, y float64 }

// A box is a node's place: the middle of its upper side, and its size.
type box struct {
	point
	width, height float64
	lines         []line
	// label, unless it is among the lines, is that of the edge above the box.
	label string
}

func (b box) bottom() point { return point{b.x, b.y + b.height} }

func (b box) left() float64 { return b.x - b.width/2 }

// place returns the middle of a line's baseline in the picture.
func (b box) place(l line) point { return point{b.left() + l.at.x, b.y + l.at.y} }

// A layout places the nodes of a picture, between x = 0 and width.
type layout struct {
	boxes []box
	// routes holds the points that each edge passes through.
	routes        [][]point
	width, height float64
}

// layOut uses the tidy layout of trees if that fits the width of the picture, or
// failing that the usual one, and else the compact layout.
func (p *Picture) layOut(usualWidth int) *layout {
	l := &layout{boxes: make([]box, len(p.Nodes)), routes: make([][]point, len(p.Edges))}
	for id, node := range p.Nodes {
		l.boxes[id] = measure(node)
	}
	if len(p.Nodes) == 0 {
		return l
	}
	levels := p.levels()
	rows := l.stack(levels)
	if p.Kind == Hasse {
		l.spreadLayers(p, levels, rows)
		return l
	}
	width := float64(cmp.Or(p.Width, usualWidth))
	l.spreadTrees(p, levels, rows, width)
	if l.width > width {
		l.outlineTrees(p, width)
	}
	return l
}

// measure returns the box of a node in the tidy layout, with its lines centred.
func measure(node Node) box {
	b := box{lines: node.lines(wrapColumns)}
	for _, line := range b.lines {
		b.width = max(b.width, textWidth(line.text, line.size())+2*padX)
	}
	for i := range b.lines {
		b.lines[i].at = point{b.width / 2, float64(padY + i*lineHeight + fontSize)}
	}
	b.height = float64(len(b.lines)*lineHeight + 2*padY)
	return b
}

func (l line) size() int {
	if l.style != textLine {
		return smallFontSize
	}
	return fontSize
}

func textWidth(text string, size int) float64 {
	return math.Ceil(float64(plaintext.Width(text)*size) * columnWidth)
}

// A row is the band that the boxes of one level lie in.
type row struct{ top, bottom float64 }

// stack gives each level a row as high as its highest box.
func (l *layout) stack(levels []int) []row {
	heights := make([]float64, slices.Max(levels)+1)
	for id, level := range levels {
		heights[level] = max(heights[level], l.boxes[id].height)
	}
	rows := make([]row, len(heights))
	top := 0.0
	for level, height := range heights {
		l.height = top + height
		rows[level] = row{top, l.height}
		top = l.height + levelGap
	}
	for id, level := range levels {
		l.boxes[id].y = rows[level].top
	}
	return rows
}

package draw

// Measures of the compact layout.
const (
	indent      = 24
	rowGap      = 8
	compactPadY = 3
	// leastColumns is how narrow deep indentation may make a box's text.
	leastColumns = 24
)

// outlineTrees is the compact layout: a node a row, indented under its parent, as
// in text. An only child is not indented. An edge's label stands in its node's box.
func (l *layout) outlineTrees(p *Picture, width float64) {
	leaving, roots := p.branches()
	l.width, l.height = 0, 0
	var place func(edge Edge, left float64)
	place = func(edge Edge, left float64) {
		b := outlineBox(p.Nodes[edge.To], edge.Label, width-left)
		b.point = point{left + b.width/2, l.height}
		l.boxes[edge.To] = b
		l.width = max(l.width, left+b.width)
		l.height += b.height + rowGap
		if len(leaving[edge.To]) > 1 {
			left += indent
		}
		for _, child := range leaving[edge.To] {
			place(child, left)
		}
	}
	for _, root := range roots {
		place(Edge{To: root}, 0)
		l.height += rowGap
	}
	l.height -= 2 * rowGap
	for i, edge := range p.Edges {
		from, to := l.boxes[edge.From], l.boxes[edge.To]
		trunk := point{from.left() + indent/2, from.bottom().y}
		firstLine := to.y + compactPadY + lineHeight/2
		l.routes[i] = []point{trunk, {trunk.x, firstLine}, {to.left(), firstLine}}
		if len(leaving[edge.From]) == 1 {
			l.routes[i] = []point{trunk, {trunk.x, to.y}}
		}
	}
}

// outlineBox sets a label, a node's text and its notes one after another, in as
// many lines as the room makes it take.
func outlineBox(node Node, label string, room float64) (b box) {
	start := float64(padX)
	if label != "" {
		start += labelWidth(label)
		b.lines = []line{{text: printable(label), style: labelLine, at: point{padX + (labelWidth(label)-padX)/2, compactPadY + fontSize}}}
	}
	columns := max(leastColumns, int((room-start-padX)/(fontSize*columnWidth))-1)
	next := point{start, compactPadY + fontSize}
	for _, piece := range node.lines(columns) {
		width := textWidth(piece.text, piece.size())
		if next.x > start && (piece.style == textLine || next.x+width+padX > room) {
			next = point{start, next.y + lineHeight}
		}
		piece.at = point{next.x + width/2, next.y}
		b.lines = append(b.lines, piece)
		next.x += width + padX
		b.width = max(b.width, next.x)
	}
	b.height = next.y - fontSize + lineHeight + compactPadY
	return b
}

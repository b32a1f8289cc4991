package draw

import (
	"fmt"
	"html"
	"io"
	"math"
	"strings"
)

const (
	margin      = 20
	titleHeight = 34
	// screenWidth fits beside an editor, or in the text of a web page.
	screenWidth = 900
	// labelRise is how far above its node the middle of an edge's label lies.
	labelRise = 17
	monospace = "ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace"
)

// writeSVG styles by attributes alone, which every viewer reads and a page's
// security policy allows. The classes let a page choose other colours.
func (p *Picture) writeSVG(w io.Writer) {
	l := p.layOut(screenWidth)
	caption := printable(p.caption())
	inner := max(l.width, textWidth(caption, fontSize))
	width := math.Ceil(inner + 2*margin)
	height := l.height + titleHeight + 2*margin
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" font-family="%[3]s" font-size="%[4]d" text-anchor="middle" xml:space="preserve">`+"\n",
		width, height, monospace, fontSize)
	fmt.Fprintf(w, "<title>%s</title>\n", escape(caption))
	fmt.Fprintf(w, `<rect class="paper" width="%g" height="%g" fill="#ffffff"/>`+"\n", width, height)
	fmt.Fprintf(w, `<text class="caption" x="%d" y="%d" text-anchor="start" font-weight="bold" fill="%s">%s</text>`+"\n", margin, margin+fontSize, titleInk, escape(caption))
	fmt.Fprintf(w, `<g transform="translate(%.0f %d)">`+"\n", margin+(inner-l.width)/2, margin+titleHeight)
	for i, edge := range p.Edges {
		writeRoute(w, l.routes[i], p.Nodes[edge.To].Role)
	}
	for id, node := range p.Nodes {
		writeLabel(w, l.boxes[id], node.Role)
		writeBox(w, l.boxes[id], node.Role)
	}
	fmt.Fprint(w, "</g>\n</svg>\n")
}

func escape(text string) string { return html.EscapeString(printable(text)) }

func (k look) dashes() string {
	if k.dashed {
		return ` stroke-dasharray="4 3"`
	}
	return ""
}

func writeRoute(w io.Writer, route []point, role Role) {
	points := make([]string, len(route))
	for i, at := range route {
		points[i] = fmt.Sprintf("%.1f,%.1f", at.x, at.y)
	}
	fmt.Fprintf(w, `<polyline class="edge" points="%s" fill="none" stroke="%s"%s/>`+"\n", strings.Join(points, " "), lineInk, lookOf(role).dashes())
}

func writeLabel(w io.Writer, above box, role Role) {
	label := above.label
	if label == "" {
		return
	}
	const height = 16
	width := labelWidth(label)
	y := above.y - labelRise
	ink := labelInk
	if role == Pruned {
		ink = lookOf(role).ink
	}
	fmt.Fprintf(w, `<g class="label to-%s"><rect x="%.1f" y="%g" width="%g" height="%d" fill="#ffffff"/>`, role, above.x-width/2, y-height/2, width, height)
	fmt.Fprintf(w, `<text x="%.1f" y="%g" font-size="%d" fill="%s">%s</text></g>`+"\n", above.x, y+4, smallFontSize, ink, escape(label))
}

func writeBox(w io.Writer, b box, role Role) {
	look := lookOf(role)
	stroke := 1.0
	weight := "normal"
	if look.bold {
		stroke, weight = 1.5, "bold"
	}
	fmt.Fprintf(w, `<g class="node %s"><rect x="%.1f" y="%g" width="%g" height="%g" rx="6" fill="%s" stroke="%s" stroke-width="%g"%s/>`,
		role, b.x-b.width/2, b.y, b.width, b.height, look.fill, look.outline, stroke, look.dashes())
	for _, line := range b.lines {
		style := fmt.Sprintf(`fill="%s" font-weight="%s"`, look.ink, weight)
		switch line.style {
		case noteLine:
			style = fmt.Sprintf(`class="note" fill="%s" font-size="%d"`, noteInk, smallFontSize)
		case labelLine:
			style = fmt.Sprintf(`class="step" fill="%s" font-size="%d"`, labelInk, smallFontSize)
		}
		at := b.place(line)
		fmt.Fprintf(w, `<text x="%.1f" y="%g" %s>%s</text>`, at.x, at.y, style, escape(line.text))
	}
	fmt.Fprint(w, "</g>\n")
}

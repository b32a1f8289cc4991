package draw

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/ui/markup"
)

const (
	// pointsPerPixel makes a column of the layout as wide as one of 8-point typewriter type.
	pointsPerPixel = 0.55
	// textWidthPixels is the line of LaTeX's article class, 345 points.
	textWidthPixels = 620
	// maxPoints is just under the greatest length that TeX has.
	maxPoints = 16_000
)

// writeTikZ writes a tikzpicture with the layout and the colours of the SVG. The
// title is left to a caption.
func (p *Picture) writeTikZ(w io.Writer) error {
	l := p.layOut(textWidthPixels)
	if max(l.width, l.height)*pointsPerPixel > maxPoints {
		return errors.New("the picture is larger than TeX can draw; lower --max-nodes or --depth")
	}
	fmt.Fprintf(w, "%% %s\n%% Needs \\usepackage{tikz}.\n%s\n", printable(p.caption()), markup.LaTeXSetup)
	fmt.Fprintln(w, `\begin{tikzpicture}[x=1pt, y=-1pt, every node/.style={inner sep=0pt}]`)
	fmt.Fprintf(w, "  \\tikzset{edge/.style={draw=%s}, note/.style={text=%s, font=\\fontsize{7}{8}\\selectfont}}\n", tikzColour(lineInk), tikzColour(noteInk))
	fmt.Fprintf(w, "  \\tikzset{edge label/.style={note, text=%s}}\n", tikzColour(labelInk))
	defined := map[Role]bool{}
	for _, node := range p.Nodes {
		if !defined[node.Role] {
			defined[node.Role] = true
			writeTikZStyles(w, node.Role)
		}
	}
	for i, edge := range p.Edges {
		writeTikZRoute(w, l.routes[i], p.Nodes[edge.To].Role)
	}
	for id, node := range p.Nodes {
		writeTikZBox(w, l.boxes[id], node.Role)
	}
	fmt.Fprintln(w, `\end{tikzpicture}`)
	return nil
}

func writeTikZStyles(w io.Writer, role Role) {
	look := lookOf(role)
	outline := ""
	if look.dashed {
		outline = ", dashed"
	} else if look.bold {
		outline = ", thick"
	}
	fmt.Fprintf(w, "  \\tikzset{%s box/.style={fill=%s, draw=%s, rounded corners=3pt%s}}\n", role, tikzColour(look.fill), tikzColour(look.outline), outline)
	fmt.Fprintf(w, "  \\tikzset{%s text/.style={text=%s, font=\\fontsize{8}{9}\\selectfont}}\n", role, tikzColour(look.ink))
}

func writeTikZRoute(w io.Writer, route []point, to Role) {
	points := make([]string, len(route))
	for i, at := range route {
		points[i] = tikzPoint(at)
	}
	style := "edge"
	if lookOf(to).dashed {
		style += ", dashed"
	}
	fmt.Fprintf(w, "  \\path[%s] %s;\n", style, strings.Join(points, " -- "))
}

func writeTikZBox(w io.Writer, b box, role Role) {
	fmt.Fprintf(w, "  \\path[%s box] %s rectangle %s;\n", role, tikzPoint(point{b.x - b.width/2, b.y}), tikzPoint(point{b.x + b.width/2, b.y + b.height}))
	if b.label != "" {
		fmt.Fprintf(w, "  \\node[edge label, fill=white, inner sep=1pt] at %s {%s};\n", tikzPoint(point{b.x, b.y - labelRise}), markup.Typewriter(printable(b.label)))
	}
	for _, line := range b.lines {
		style := map[lineStyle]string{textLine: string(role) + " text", noteLine: "note", labelLine: "edge label"}[line.style]
		fmt.Fprintf(w, "  \\node[%s, anchor=base] at %s {%s};\n", style, tikzPoint(b.place(line)), markup.Typewriter(line.text))
	}
}

func tikzPoint(at point) string {
	return fmt.Sprintf("(%.1f,%.1f)", at.x*pointsPerPixel, at.y*pointsPerPixel)
}

// tikzColour spells "#rrggbb" for xcolor.
func tikzColour(hex string) string {
	var red, green, blue int
	_, _ = fmt.Sscanf(hex, "#%02x%02x%02x", &red, &green, &blue) // the colours are this package's own
	return fmt.Sprintf("{rgb,255:red,%d;green,%d;blue,%d}", red, green, blue)
}

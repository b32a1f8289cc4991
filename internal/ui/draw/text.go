package draw

import (
	"fmt"
	"io"
	"strings"
)

// writeText writes a tree as an outline, a node a line. An only child stays
// under its parent, so that a long derivation does not drift to the right.
func (p *Picture) writeText(w io.Writer) {
	fmt.Fprintln(w, printable(p.caption()))
	leaving, roots := p.branches()
	if p.Kind == Hasse {
		p.writeCovers(w, leaving)
		return
	}
	var below func(id int, indent string)
	below = func(id int, indent string) {
		edges := leaving[id]
		for i, edge := range edges {
			joint, continued := "├─ ", "│  "
			switch {
			case len(edges) == 1:
				joint, continued = "↓ ", ""
			case i == len(edges)-1:
				joint, continued = "└─ ", "   "
			}
			fmt.Fprintln(w, indent+joint+outlineEntry(edge.Label, p.Nodes[edge.To]))
			below(edge.To, indent+continued)
		}
	}
	for _, root := range roots {
		fmt.Fprintln(w, "\n"+outlineEntry("", p.Nodes[root]))
		below(root, "")
	}
}

func outlineEntry(label string, n Node) string {
	if label != "" {
		label += ": "
	}
	mark := map[Role]string{Answer: "★ ", Open: "◇ ", Failed: "✗ ", Pruned: "✂ ", Raised: "✗ "}[n.Role]
	entry := label + mark + n.Text
	for _, note := range n.Notes {
		if !strings.HasPrefix(note, "{") {
			note = "[" + note + "]"
		}
		entry += "  " + note
	}
	return printable(entry)
}

// writeCovers writes each degree with those just below it.
func (p *Picture) writeCovers(w io.Writer, leaving [][]Edge) {
	widest := 0
	for _, node := range p.Nodes {
		widest = max(widest, columns(node.Text))
	}
	fmt.Fprintln(w)
	for id, node := range p.Nodes {
		entry := node.Text
		separator := strings.Repeat(" ", widest-columns(node.Text)) + "  >  "
		for _, edge := range leaving[id] {
			entry, separator = entry+separator+p.Nodes[edge.To].Text, ", "
		}
		fmt.Fprintln(w, printable(entry))
	}
}

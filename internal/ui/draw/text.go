package draw

import (
	"fmt"
	"io"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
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
	tree := plaintext.Tree[Edge]{StackOnlyChild: true, Children: func(edge Edge) []Edge { return leaving[edge.To] }}
	for _, root := range roots {
		fmt.Fprintln(w)
		for branches, edge := range tree.Lines(Edge{To: root}) {
			fmt.Fprintln(w, branches+outlineEntry(edge.Label, p.Nodes[edge.To]))
		}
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
		widest = max(widest, plaintext.Width(node.Text))
	}
	fmt.Fprintln(w)
	for id, node := range p.Nodes {
		entry := node.Text
		separator := strings.Repeat(" ", widest-plaintext.Width(node.Text)) + "  >  "
		for _, edge := range leaving[id] {
			entry, separator = entry+separator+p.Nodes[edge.To].Text, ", "
		}
		fmt.Fprintln(w, printable(entry))
	}
}

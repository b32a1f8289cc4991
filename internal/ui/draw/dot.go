package draw

import (
	"fmt"
	"io"
	"strings"
)

func (p *Picture) writeDOT(w io.Writer) {
	fmt.Fprintf(w, "digraph %s {\n", p.Kind)
	fmt.Fprintf(w, "  graph [label=%s, labelloc=t, fontname=Helvetica];\n", dotString(p.caption()))
	fmt.Fprintln(w, "  node [shape=box, fontname=Courier, fontsize=12];")
	fmt.Fprintf(w, "  edge [color=%q, fontcolor=%q, fontname=Courier, fontsize=11];\n", lineInk, labelInk)
	if p.Kind == Hasse {
		fmt.Fprintln(w, "  edge [dir=none];")
	} else {
		fmt.Fprintln(w, "  ordering=out;")
	}
	for _, node := range p.Nodes {
		fmt.Fprintf(w, "  n%d [%s];\n", node.ID, dotAttributes(node))
	}
	for _, edge := range p.Edges {
		fmt.Fprintf(w, "  n%d -> n%d", edge.From, edge.To)
		if edge.Label != "" {
			fmt.Fprintf(w, " [label=%s]", dotString(" "+edge.Label))
		}
		fmt.Fprintln(w, ";")
	}
	fmt.Fprintln(w, "}")
}

func dotAttributes(node Node) string {
	var rows []string
	for _, line := range node.lines(wrapColumns) {
		rows = append(rows, line.text)
	}
	look := lookOf(node.Role)
	style := "rounded,filled"
	if look.dashed {
		style += ",dashed"
	}
	if look.bold {
		style += ",bold"
	}
	return fmt.Sprintf("label=%s, style=%q, fillcolor=%q, color=%q, fontcolor=%q", dotString(rows...), style, look.fill, look.outline, look.ink)
}

// dotString quotes rows of text as one label. Graphviz reads escapes such as \N
// and entities such as &lt; even in a quoted label, so neither may get through.
func dotString(rows ...string) string {
	escaper := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "&", "&amp;")
	escaped := make([]string, len(rows))
	for i, row := range rows {
		escaped[i] = escaper.Replace(printable(row))
	}
	return `"` + strings.Join(escaped, `\n`) + `"`
}

package tabling

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An item is a line of an outline, with a remark in a column of its own.
type item struct {
	text, remark string
	// below are made only when their turn comes, so that an outline may be deep.
	below []func() item
}

func line(text, remark string) func() item {
	return func() item { return item{text: text, remark: remark} }
}

const (
	// deepestIndent is where an outline stops moving right, and numbers its depth.
	deepestIndent = 40
	// widestColumn is as far right as one long line pushes the remarks of the others.
	widestColumn = 60
)

// outline draws trees of items.
func outline(roots ...func() item) []string {
	type place struct {
		make          func() item
		branch, stems string
		depth         int
	}
	var open []place
	for _, root := range slices.Backward(roots) {
		open = append(open, place{make: root})
	}
	var lines []item
	for len(open) > 0 {
		at := open[len(open)-1]
		it := at.make()
		open = open[:len(open)-1]
		lines = append(lines, item{text: at.branch + it.text, remark: it.remark})
		for i, child := range slices.Backward(it.below) {
			next := place{child, at.stems + "├─ ", at.stems + "│  ", at.depth + 1}
			if at.depth >= deepestIndent {
				next.branch = fmt.Sprintf("%s[%d] ", at.stems, next.depth)
				next.stems = at.stems
			} else if i == len(it.below)-1 {
				next.branch, next.stems = at.stems+"└─ ", at.stems+"   "
			}
			open = append(open, next)
		}
	}
	return aligned(lines)
}

func aligned(items []item) []string {
	width := 0
	for _, it := range items {
		if n := utf8.RuneCountInString(it.text); it.remark != "" && n <= widestColumn {
			width = max(width, n)
		}
	}
	lines := make([]string, len(items))
	for i, it := range items {
		lines[i] = it.text
		if it.remark != "" {
			lines[i] = fmt.Sprintf("%-*s   %s", width, it.text, it.remark)
		}
	}
	return lines
}

// A writer shows forests and proofs.
type writer struct {
	*program.Program
	// shown holds the proofs whose supports have been written.
	shown map[*Proof]bool
}

func (w writer) term(t ast.Term) string { return w.Printer().Term(t) }

func (w writer) degree(d degree.Degree) string {
	return w.term(degree.Round(w.Lattice.Term(d), degree.AnswerDigits))
}

// Lines draws the forest of a program. Each node has its number and its operation.
func (f *Forest) Lines(p *program.Program) []string {
	var roots []func() item
	for _, tree := range f.Trees {
		roots = append(roots, writer{Program: p}.node(tree))
	}
	return append(outline(roots...), fmt.Sprintf("%s in %s", counted(f.Nodes, "node"), counted(len(f.Trees), "tree")))
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (w writer) node(n *Node) func() item {
	return func() item {
		it := item{text: fmt.Sprintf("(%d) %s", n.Number, w.term(n.Term)), remark: n.Operation.String()}
		if n.Rule != nil {
			it.remark += fmt.Sprintf(" by R%d", n.Rule.Number)
		}
		if n.Raised && n.Operation != ValueUpdate {
			it.remark += ", " + ValueUpdate.String()
		} else if !n.Raised && n.Operation == ValueUpdate {
			it.remark += ", no change"
		}
		for _, child := range n.Children {
			it.below = append(it.below, w.node(child))
		}
		for _, skip := range n.Skipped {
			it.below = append(it.below, line(w.skip(skip), ""))
		}
		if n.Operation == NewSubgoal {
			w.addValues(&it, n)
		}
		return it
	}
}

// addValues puts the value of a ground call beside it, and the answers of another below.
func (w writer) addValues(it *item, root *Node) {
	if len(root.Values) == 0 {
		it.text += " : " + w.degree(w.Lattice.Bottom)
	}
	for _, value := range root.Values {
		degrees := []string{w.degree(w.Lattice.Bottom)}
		for i, degree := range value.Degrees {
			if value.Omitted > 0 && i == len(value.Degrees)-1 {
				degrees = append(degrees, fmt.Sprintf("(%d more)", value.Omitted))
			}
			degrees = append(degrees, w.term(degree))
		}
		if history := " : " + strings.Join(degrees, " -> "); ast.Equal(value.Atom, root.Term) {
			it.text += history
		} else {
			it.below = append(it.below, line("answer "+w.term(value.Atom)+history, ""))
		}
	}
}

func (w writer) skip(s Skip) string {
	rule := "the goal"
	if s.Rule != nil {
		rule = fmt.Sprintf("R%d", s.Rule.Number)
	}
	return fmt.Sprintf("%s is not expanded: its bound is %s, and the threshold %s", rule, w.term(s.Bound), w.term(s.Threshold))
}

// Lines draws a proof in a program. A part that recurs is drawn once.
func (proof *Proof) Lines(p *program.Program) []string {
	return outline(writer{p, map[*Proof]bool{}}.proof(proof))
}

func (w writer) proof(p *Proof) func() item {
	return func() item {
		text := w.term(p.Goal) + " : " + w.degree(p.Degree)
		switch {
		case len(p.Supports) == 0 && w.Lattice.IsBottom(p.Degree):
			return item{text: text, remark: "no answer"}
		case len(p.Supports) == 0:
			return item{text: text}
		case w.shown[p] && (len(p.Supports) > 1 || len(p.Supports[0].Premises) > 0):
			return item{text: text, remark: "see above"}
		}
		w.shown[p] = true
		if len(p.Supports) == 1 {
			return w.support(text, p.Supports[0])
		}
		it := item{text: text, remark: "the supremum of"}
		for _, s := range p.Supports {
			it.below = append(it.below, func() item { return w.support(w.degree(s.Degree), s) })
		}
		return it
	}
}

func (w writer) support(text string, s Support) item {
	it := item{text: text}
	if s.Rule != nil {
		it.remark = fmt.Sprintf("R%d", s.Rule.Number)
		if s.Similarity != w.Lattice.Top {
			it.remark += " with similarity " + w.degree(s.Similarity)
		}
		it.remark += ": " + oneLine(w.Printer().Clause(s.Rule.Source))
	}
	for _, premise := range s.Premises {
		it.below = append(it.below, w.proof(premise))
	}
	return it
}

func oneLine(clause string) string {
	lines := strings.Split(clause, "\n")
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	return strings.Join(lines, " ")
}

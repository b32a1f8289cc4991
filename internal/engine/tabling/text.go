package tabling

import (
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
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
	var current item
	tree := plaintext.Tree[func() item]{MaxIndent: deepestIndent, Children: func(build func() item) []func() item {
		current = build()
		return current.below
	}}
	table := plaintext.Table{Gap: 3, MaxWidth: widestColumn}
	for _, root := range roots {
		for branches := range tree.Lines(root) {
			if current.remark == "" {
				table.Add(branches + current.text)
			} else {
				table.Add(branches+current.text, current.remark)
			}
		}
	}
	return table.Lines()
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
	return append(outline(roots...), fmt.Sprintf("%s in %s", plaintext.Count(f.Nodes, "node"), plaintext.Count(len(f.Trees), "tree")))
}

func (w writer) node(n *Node) func() item {
	return func() item {
		it := item{text: fmt.Sprintf("(%d) %s", n.Number, w.term(n.Term)), remark: n.Operation.String()}
		if n.Rule != nil {
			it.remark += " by " + program.RuleLabel(n.Rule.Number)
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
		rule = program.RuleLabel(s.Rule.Number)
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
		it.remark = program.RuleLabel(s.Rule.Number)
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

// Package reductant builds the unfolding tree of a ground atom under a set of
// dynamic thresholds, and reads its PE-reductant off the leaves.
//
// It implements "Efficient Reductants Calculi using Partial Evaluation Techniques
// with Thresholding": [Build] is Algorithm 1, a [Tree] is the unfolding tree of
// Definition 2.5, and [Tree.Reductant] is Definition 3.2.
//
// Each branch that is evaluated to the end gives a degree, and the greatest of
// those so far are the thresholds. A node whose bound is at most one of them
// cannot raise the supremum, and is pruned. The bound is that of the whole node
// with top for its atoms, as far as the laws of its connectives tell. The
// published algorithm takes the weight of the last rule instead, which is wrong
// under any connective that can exceed one of its arguments.
package reductant

import (
	"iter"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Tree is a threshold unfolding tree.
type Tree struct {
	Program *program.Program
	Atom    ast.Term
	Root    *Node
	// Thresholds are the greatest of the degrees found, no two comparable.
	// Until there is one above it, bottom is the only threshold.
	Thresholds []degree.Degree
	// Nodes counts those that were built: not the ones pruned on sight.
	Nodes int
	// Capped says that the tree reached its size limit, and so has more open
	// leaves than the stop criterion asks for.
	Capped bool
	// Warnings are the errors that goals raised. Their nodes stay open.
	Warnings []*ast.Diagnostic

	pruned bool
}

// A Status says what became of a node.
type Status uint8

const (
	// Open nodes are leaves with goals left. [Node.Reason] says why.
	Open Status = iota
	// Unfolded nodes have a child for each step, and none if their goal just fails.
	Unfolded
	// Evaluated nodes are a degree.
	Evaluated
	// Pruned nodes cannot pass [Node.Threshold].
	Pruned
)

// A Node is a goal after some steps, normalized. Its variables are its own.
type Node struct {
	Goal program.Formula
	// Bound is the greatest degree that Goal can come to, or its value.
	Bound degree.Degree
	// Kind, Rule and Label are those of the step from the parent. Label is as
	// [reference.Move.Label] gives it, and empty at the root.
	Kind  reference.Kind
	Rule  *program.Rule
	Label string

	Status    Status
	Threshold degree.Degree
	Reason    string
	Children  []*Node

	depth int
	// calls are the atoms whose bodies the leftmost goal is part of.
	calls *call
}

// All yields the nodes, parents first, left to right.
func (t *Tree) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for pending := []*Node{t.Root}; len(pending) > 0; {
			node := pending[len(pending)-1]
			pending = pending[:len(pending)-1]
			if !yield(node) {
				return
			}
			for i := len(node.Children) - 1; i >= 0; i-- {
				pending = append(pending, node.Children[i])
			}
		}
	}
}

// Reductant returns the rule "Atom <- @sup(Degrees..., Leaves...)", and the open
// leaves in it, renamed apart. Without pruning it has every leaf of the tree, in
// order. That is the PE-reductant of Definition 3.2, which joins the bodies of the
// partial evaluation of the atom (Definition 2.6).
func (t *Tree) Reductant() (rule *program.Rule, leaves []ast.Term) {
	p := t.Program
	parts, isOpen := t.parts()
	var body program.Formula = program.Const(p.Lattice.Bottom)
	// A leaf without any derivation would take the others with it.
	fallible := len(parts) > 1 && mayLackDerivations(p, parts)
	for i, part := range parts {
		if isOpen[i] && fallible {
			parts[i] = &program.Goal{Term: ast.New(";", p.Term(part), p.Term(body))}
		}
	}
	if len(parts) == 1 {
		body = parts[0]
	} else if len(parts) > 1 {
		// Every lattice has @sup, of any arity.
		body, _ = p.Apply("@sup", parts...)
	}
	rule = p.NewRule(t.Atom, body)
	rule.Source = ast.Tidy(rule.Source).(*ast.Rule)
	written := []ast.Term{rule.Source.Body}
	if len(parts) > 1 {
		written = ast.Args(rule.Source.Body)
	}
	for i, open := range isOpen {
		if open && fallible {
			leaves = append(leaves, ast.Args(written[i])[0])
		} else if open {
			leaves = append(leaves, written[i])
		}
	}
	return rule, leaves
}

// mayLackDerivations reports whether a goal may just fail, with no failure step.
func mayLackDerivations(p *program.Program, goals []program.Formula) bool {
	hasPlus := func(f program.Formula) bool {
		for g := range p.Calls(f) {
			if p.Control(g) == builtin.Plus {
				return true
			}
		}
		return false
	}
	return !p.Flags.FailureSteps || slices.ContainsFunc(goals, hasPlus) ||
		slices.ContainsFunc(p.Rules, func(rule *program.Rule) bool { return hasPlus(rule.Body) })
}

// parts returns the arguments of the supremum, and which of them are open leaves.
func (t *Tree) parts() (parts []program.Formula, isOpen []bool) {
	for _, degree := range t.Thresholds {
		if t.pruned && !t.Program.Lattice.IsBottom(degree) {
			parts = append(parts, program.Const(degree))
			isOpen = append(isOpen, false)
		}
	}
	var fresh subst.Store
	for node := range t.All() {
		if node.Status == Open || node.Status == Evaluated && !t.pruned {
			leaf := program.MapTerms(t.Program.Settle(node.Goal), fresh.Renaming())
			parts = append(parts, leaf)
			isOpen = append(isOpen, node.Status == Open)
		}
	}
	return parts, isOpen
}

package narrowing

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Tree is a node of a definitional tree: a leaf with its rule, or a branch
// whose children put different constructors at its inductive position.
//
// Matching keeps the subterms that it has reached in numbered slots: first the
// call's arguments, then those of each constructor on the way down.
type Tree struct {
	// Rule is nil in a branch.
	Rule *Rule
	// Children are in order of their first rule.
	Children []*Tree

	parent *Tree
	// symbol is the function at the root, and below it the constructor that this
	// node adds. Its arguments go in the slots from firstSlot.
	symbol    *symbol
	firstSlot int
	inductive *slot
	// byConstructor finds a child where there are too many to look through.
	byConstructor map[*symbol]*Tree
}

// fewChildren is the most that a linear search finds faster than a map.
const fewChildren = 8

// A slot is a position in a pattern: an argument of its parent, or of the call.
type slot struct {
	number int
	parent *slot
	index  int
}

// A Position is a path into a term, with arguments counted from 1.
type Position []int

// String returns "2.1", or "Λ" for the root.
func (p Position) String() string {
	if len(p) == 0 {
		return "Λ"
	}
	parts := make([]string, len(p))
	for i, index := range p {
		parts[i] = strconv.Itoa(index)
	}
	return strings.Join(parts, ".")
}

// Position returns the inductive position of a branch, and nil for a leaf.
func (t *Tree) Position() (position Position) {
	for at := t.inductive; at != nil; at = at.parent {
		position = append(position, at.index+1)
	}
	slices.Reverse(position)
	return position
}

// Pattern returns the most general call that reaches this node. That of a leaf
// is its rule's left side; a branch calls its variables X1, X2 and so on.
func (t *Tree) Pattern() ast.Term {
	if t.Rule != nil {
		return t.Rule.Left
	}
	filled := map[int]ast.Term{}
	for ; ; t = t.parent {
		args := make([]ast.Term, t.symbol.Arity)
		for i := range args {
			number := t.firstSlot + i
			args[i] = filled[number]
			if args[i] == nil {
				args[i] = ast.Var{ID: number, Name: "X" + strconv.Itoa(number+1)}
			}
		}
		if t.parent == nil {
			return t.symbol.apply(args)
		}
		filled[t.parent.inductive.number] = t.symbol.apply(args)
	}
}

func (s *symbol) apply(args []ast.Term) ast.Term {
	if s.constant != nil {
		return s.constant
	}
	return &ast.Compound{Functor: s.Name, Args: args}
}

func (t *Tree) child(constructor *symbol) *Tree {
	if len(t.Children) > fewChildren {
		return t.byConstructor[constructor]
	}
	for _, child := range t.Children {
		if child.symbol == constructor {
			return child
		}
	}
	return nil
}

// A pendingNode has no children yet. It holds the slots that its pattern leaves
// open, left to right, and what each of its rules has in them.
type pendingNode struct {
	*Tree
	open []*slot
	rows []row
}

type row struct {
	rule     *Rule
	patterns []ast.Term
}

// buildTree builds the tree of some rules of one function, branching at the leftmost
// inductive position. If any tree exists, that choice finds one.
func (s *System) buildTree(function ast.Symbol, rules []*Rule) (*Tree, error) {
	root := pendingNode{Tree: &Tree{symbol: s.symbols[symbolKey{Symbol: function}]}}
	root.open = root.slots(nil)
	for _, rule := range rules {
		root.rows = append(root.rows, row{rule, ast.Args(rule.Left)})
	}
	for pending := []*pendingNode{&root}; len(pending) > 0; {
		next := pop(&pending)
		switch column := next.inductiveColumn(); {
		case column >= 0:
			pending = append(pending, s.branch(next, column)...)
		case len(next.rows) == 1:
			s.leaf(next)
		default:
			return nil, s.noTree(function, next.rows)
		}
	}
	return root.Tree, nil
}

func (t *Tree) slotsInUse() int { return t.firstSlot + t.symbol.Arity }

// slots returns those of the arguments of the node's symbol.
func (t *Tree) slots(parent *slot) []*slot {
	slots := make([]*slot, t.symbol.Arity)
	for i := range slots {
		slots[i] = &slot{t.firstSlot + i, parent, i}
	}
	return slots
}

// inductiveColumn returns the first open slot where no rule has a variable, or -1.
func (node *pendingNode) inductiveColumn() int {
	for column := range node.open {
		if !slices.ContainsFunc(node.rows, func(r row) bool { return isVariable(r.patterns[column]) }) {
			return column
		}
	}
	return -1
}

func isVariable(t ast.Term) bool {
	_, isVar := t.(ast.Var)
	return isVar
}

func (s *System) branch(parent *pendingNode, column int) (children []*pendingNode) {
	parent.inductive = parent.open[column]
	started := map[*symbol]*pendingNode{}
	for _, r := range parent.rows {
		constructor := s.symbolOf(r.patterns[column])
		child := started[constructor]
		if child == nil {
			child = &pendingNode{Tree: &Tree{parent: parent.Tree, symbol: constructor, firstSlot: parent.slotsInUse()}}
			child.open = splice(parent.open, column, child.slots(parent.inductive))
			started[constructor] = child
			children = append(children, child)
			parent.Children = append(parent.Children, child.Tree)
		}
		child.rows = append(child.rows, row{r.rule, splice(r.patterns, column, ast.Args(r.patterns[column]))})
	}
	if len(children) > fewChildren {
		parent.byConstructor = make(map[*symbol]*Tree, len(children))
		for _, child := range parent.Children {
			parent.byConstructor[child.symbol] = child
		}
	}
	return children
}

// splice returns a copy of items with inner in the place of one of them.
func splice[T any](items []T, index int, inner []T) []T {
	return slices.Concat(items[:index], inner, items[index+1:])
}

func (s *System) leaf(node *pendingNode) {
	rule := node.rows[0].rule
	node.Rule = rule
	rule.leaf = node.Tree
	rule.slotOf = map[int]int{}
	for column, pattern := range node.rows[0].patterns {
		rule.slotOf[pattern.(ast.Var).ID] = node.open[column].number
	}
	rule.right = s.translate(rule.Right, func(v ast.Var) instruction { return instruction{slot: rule.slotOf[v.ID]} })
}

// noTree explains why rules that share no inductive position have no tree.
func (s *System) noTree(function ast.Symbol, rows []row) error {
	for i, later := range rows {
		for _, earlier := range rows[:i] {
			if overlap(earlier.rule.Left, later.rule.Left) {
				return program.Fault(later.rule.Place, fmt.Sprintf(
					"%v has no definitional tree: %s and %s overlap; give them different constructors at some position",
					function, s.name(earlier.rule), s.name(later.rule)))
			}
		}
	}
	var names []string
	for _, r := range rows[:min(len(rows), maxFaults)] {
		names = append(names, s.name(r.rule))
	}
	return program.Fault(rows[0].rule.Place, fmt.Sprintf(
		"%v has no definitional tree: there is no position at which all of %s need a constructor; split a rule that has a variable into one for each constructor",
		function, strings.Join(names, ", ")))
}

// overlap reports whether two linear patterns unify.
func overlap(a, b ast.Term) bool {
	for open := [][2]ast.Term{{a, b}}; len(open) > 0; {
		pair := pop(&open)
		if isVariable(pair[0]) || isVariable(pair[1]) {
			continue
		}
		if keyOf(pair[0]) != keyOf(pair[1]) {
			return false
		}
		for i, arg := range ast.Args(pair[0]) {
			open = append(open, [2]ast.Term{arg, ast.Args(pair[1])[i]})
		}
	}
	return true
}

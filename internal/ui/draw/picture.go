// Package draw draws searches and orders.
//
// Everything drawn is a [Picture]: nodes that hold plain text, and labelled
// edges. [Build] makes one of each [Kind], and [Picture.Write] renders it in each
// [Format]. Builders know nothing of formats, and renderers nothing of programs.
package draw

import "slices"

// A Picture is a forest or, for a lattice, a graph without cycles. Its JSON form
// is that of the tree command.
type Picture struct {
	Kind  Kind   `json:"kind"`
	Title string `json:"title"`
	// Nodes are indexed by their IDs.
	Nodes []Node `json:"nodes"`
	// Edges lead from a lower ID to a higher one. Those that leave a node are in
	// order, left to right.
	Edges    []Edge `json:"edges"`
	Complete bool   `json:"complete"`
	// Cut says where an incomplete picture ends: "cut at 200 nodes".
	Cut string `json:"cut,omitempty"`

	// Width, in pixels, is where a tree turns compact; 0 means the format's own.
	Width int `json:"-"`
}

// A Node is a box of text.
type Node struct {
	ID   int    `json:"id"`
	Role Role   `json:"role"`
	Text string `json:"text"`
	// Notes are shown beside the text: bindings, a bound, why a branch ends.
	Notes []string `json:"notes,omitempty"`
	// More says that the node has children that the picture leaves out.
	More bool `json:"more,omitempty"`
}

// A Role says how a node is to be read, and so how it looks.
type Role string

// The roles.
const (
	// Plain is a state on the way, a pattern or a degree.
	Plain Role = "plain"
	// Answer is a result: an answer, a threshold, or a rule in a definitional tree.
	Answer Role = "answer"
	// Open is a leaf that still has atoms, and goes into a reductant.
	Open Role = "open"
	// Failed is a dead end.
	Failed Role = "failed"
	// Pruned is a branch that a threshold or a cut spared the search.
	Pruned Role = "pruned"
	// Raised is an error that the program did not catch.
	Raised Role = "error"

	// elided stands for the children that [Node.More] speaks of.
	elided Role = "elided"
)

// An Edge is a step, or says that a degree covers another.
type Edge struct {
	From int `json:"from"`
	To   int `json:"to"`
	// Step is the kind of step, such as "rule", "failure" or "builtin".
	Step string `json:"step,omitempty"`
	// Rule is the number of the rule applied, from 1.
	Rule  int    `json:"rule,omitempty"`
	Label string `json:"label,omitempty"`
}

// noParent is the parent of a root.
const noParent = -1

// add adds a node, reached from parent by the given edge, and returns its ID.
func (p *Picture) add(parent int, edge Edge, node Node) int {
	node.ID = len(p.Nodes)
	p.Nodes = append(p.Nodes, node)
	if parent != noParent {
		edge.From, edge.To = parent, node.ID
		p.Edges = append(p.Edges, edge)
	}
	return node.ID
}

func (p *Picture) has(role Role) bool {
	return slices.ContainsFunc(p.Nodes, func(n Node) bool { return n.Role == role })
}

// forPeople returns p with an ellipsis under each node that has more children.
func (p *Picture) forPeople() *Picture {
	shown := *p
	shown.Nodes, shown.Edges = slices.Clone(p.Nodes), slices.Clone(p.Edges)
	for _, node := range p.Nodes {
		if node.More {
			shown.add(node.ID, Edge{}, Node{Role: elided, Text: ellipsis})
		}
	}
	return &shown
}

// branches returns the edges that leave each node, and the nodes that none reaches.
func (p *Picture) branches() (leaving [][]Edge, roots []int) {
	leaving = make([][]Edge, len(p.Nodes))
	reached := make([]bool, len(p.Nodes))
	for _, edge := range p.Edges {
		leaving[edge.From] = append(leaving[edge.From], edge)
		reached[edge.To] = true
	}
	for id := range p.Nodes {
		if !reached[id] {
			roots = append(roots, id)
		}
	}
	return leaving, roots
}

// levels returns the length of the longest path down to each node.
func (p *Picture) levels() []int {
	leaving, _ := p.branches()
	levels := make([]int, len(p.Nodes))
	for id, edges := range leaving {
		for _, edge := range edges {
			levels[edge.To] = max(levels[edge.To], levels[id]+1)
		}
	}
	return levels
}

// caption is the title, with the cut if there is one.
func (p *Picture) caption() string {
	if p.Cut == "" {
		return p.Title
	}
	return p.Title + " (" + p.Cut + ")"
}

package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// A circuit computes the degree of a body from registers: first the similarities
// of the head, then the leaves, then constants and what the gates compute.
// A leaf that has not run holds top, so the result is then an upper bound.
type circuit struct {
	// weak counts the similarities, and leaves counts them and the leaves.
	weak, leaves int
	initial      []degree.Degree
	gates        []gate
	result       int
}

// A gate applies a connective.
type gate struct {
	// kernel is set if the connective is a known function of two arguments.
	kernel degree.Kernel
	args   []int
	result int
	node   *node
}

// build numbers the leaves of a body, which follow those of the head's repeated variables.
func (c *circuit) build(l *degree.Lattice, body *node, repeats []*node) {
	c.leaves = c.weak
	for _, repeat := range repeats {
		c.number(repeat)
	}
	c.weak = c.leaves
	c.number(body)
	c.initial = slices.Repeat([]degree.Degree{l.Top}, c.leaves)
	c.result = c.wire(body)
}

func (c *circuit) number(n *node) {
	n.first = c.leaves
	if n.isLeaf() {
		c.leaves++
	} else {
		for _, part := range n.parts {
			c.number(part)
		}
	}
	n.end = c.leaves
}

// wire returns the register that holds the degree of n.
func (c *circuit) wire(n *node) int {
	if n.isLeaf() {
		return n.first
	}
	register := len(c.initial)
	c.initial = append(c.initial, n.degree)
	if n.kind == degreeNode {
		return register
	}
	g := gate{result: register, node: n}
	for _, part := range n.parts {
		g.args = append(g.args, c.wire(part))
	}
	if len(g.args) == 2 && !n.shortCircuits {
		g.kernel = n.connective.Kernel
	}
	c.gates = append(c.gates, g)
	return register
}

// An evaluator holds the registers of the clause that is running.
type evaluator struct {
	registers []degree.Degree
	operands  []degree.Degree
}

func (v *evaluator) load(c *circuit) { v.registers = append(v.registers[:0], c.initial...) }

func (v *evaluator) evaluate(c *circuit) (d degree.Degree, err error) {
	r := v.registers
	for i := range c.gates {
		switch g := &c.gates[i]; g.kernel {
		case degree.Min:
			// Floats from 0 up are ordered as their bits are.
			r[g.result].A = min(r[g.args[0]].A, r[g.args[1]].A)
		case degree.Product:
			r[g.result] = degree.FromFloat(r[g.args[0]].Float() * r[g.args[1]].Float())
		default:
			v.operands = v.operands[:0]
			for _, arg := range g.args {
				v.operands = append(v.operands, r[arg])
			}
			r[g.result], err = g.node.apply(v.operands)
			if err != nil {
				return d, err
			}
		}
	}
	return r[c.result], nil
}

func (n *node) apply(args []degree.Degree) (degree.Degree, error) {
	if l := n.connective.Lattice; n.shortCircuits && slices.ContainsFunc(args, l.IsBottom) {
		return l.Bottom, nil
	}
	degree, err := n.connective.Apply(args)
	if err != nil {
		return degree, placed(reference.ConnectiveError(n.connective, err), n)
	}
	return degree, nil
}

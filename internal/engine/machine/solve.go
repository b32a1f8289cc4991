package machine

import (
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A solver lists the solutions of a built-in that may have several.
type solver = func(builtin.Store[cell], []cell) ([][]cell, error)

// solve is opSolve. The choice point keeps two slots: the goal, and a list of its solutions.
func (m *Machine) solve(in *instr) *instr {
	m.total++
	goal := m.load(&in.terms)[0]
	solutions, err := in.solutions(m.store(), m.arguments(goal))
	m.pollSoon()
	if err != nil {
		return m.raise(placed(err, in.pos))
	}
	var list cell
	for i := len(solutions) - 1; i >= 0; i-- {
		if solved := m.newCompound(m.heap[goal.index()].name(), solutions[i]...); m.unifiable(goal, solved) {
			list = m.newCompound(m.names.id(ast.Cons), solved, list)
		}
	}
	if list == 0 {
		return m.failure()
	}
	copy(m.open(2), []cell{goal, list})
	m.pushChoice(in.alt, m.envTop)
	return in.alt
}

// takeSolution is opSolution.
func (m *Machine) takeSolution() *instr {
	saved := m.slots[m.env:]
	goal := saved[0]
	list := m.arguments(saved[1])
	saved[1] = list[1]
	if list[1] == 0 {
		m.dropChoice()
	}
	m.unify(goal, list[0])
	return m.give(m.top)
}

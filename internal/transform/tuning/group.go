package tuning

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
)

// A group is a set of symbols that tests link, with the steps of those tests.
// No value of another symbol changes its cost.
type group struct {
	// symbols are in the order in which branch and bound gives them values. A
	// symbol's place here is its level.
	symbols []int
	steps   []int32
	// tests are the steps that are tests.
	tests []int32
	// affected holds, by level, the steps that depend on the symbol.
	affected [][]int32
	// continuous says that some symbol is, and derived that no test needs to be derived again.
	continuous, derived bool

	best solution
	exhaustiveState
	localState
}

// A solution has a value for each symbol of a group, by level.
type solution struct {
	values []degree.Degree
	cost   cost
}

// solution returns the values that w has for the symbols of g.
func (g *group) solution(w *worker, c cost) solution {
	values := make([]degree.Degree, len(g.symbols))
	for level, symbol := range g.symbols {
		values[level] = w.values[symbol]
	}
	return solution{values, c}
}

// load gives the symbols of g values in w, runs all its steps and returns their cost.
func (g *group) load(w *worker, values []degree.Degree) cost {
	for level, symbol := range g.symbols {
		w.values[symbol] = values[level]
	}
	total, _ := w.run(g.steps, cost{}, unlimited())
	return total
}

// split returns the groups of a circuit. The tests without symbols are one, and
// a symbol that no test depends on is in none.
func split(t *task, c *circuit) (groups []*group) {
	// leader is a forest over the symbols and one more vertex, for the steps without any.
	constant := len(t.symbols)
	leader := make([]int, constant+1)
	for i := range leader {
		leader[i] = i
	}
	find := func(i int) int {
		for leader[i] != i {
			leader[i] = leader[leader[i]]
			i = leader[i]
		}
		return i
	}
	// some holds, for each slot, one of the symbols that it depends on.
	some := slices.Repeat([]int{constant}, len(c.initial))
	copy(some, leader)
	for _, s := range c.steps {
		for input := range s.inputs() {
			if some[s.out] == constant {
				some[s.out] = some[input]
			} else if some[input] != constant {
				leader[find(some[input])] = find(some[s.out])
			}
		}
	}
	byLeader := map[int]*group{}
	for i, s := range c.steps {
		root := find(some[s.out])
		if byLeader[root] == nil {
			byLeader[root] = &group{derived: true}
			groups = append(groups, byLeader[root])
		}
		byLeader[root].add(int32(i), &s)
	}
	for i, symbol := range t.symbols {
		if g := byLeader[find(i)]; g != nil {
			g.symbols = append(g.symbols, i)
			g.continuous = g.continuous || symbol.continuous
		}
	}
	return groups
}

func (g *group) add(i int32, s *step) {
	g.steps = append(g.steps, i)
	if s.op == opTest {
		g.tests = append(g.tests, i)
		g.derived = g.derived && len(s.args) == 0
	}
}

// order sorts the symbols so that those which change most often affect the fewest
// steps. Controlling symbols come first, since each of their values costs a
// derivation, and then connectives, without which bounds are wide. Marks has a
// number for each slot, which no symbol of g has.
func (g *group) order(t *task, c *circuit, marks []int) {
	affected := map[int][]int32{}
	for _, symbol := range g.symbols {
		marks[symbol] = symbol
		for _, i := range g.steps {
			for input := range c.steps[i].inputs() {
				if marks[input] == symbol {
					marks[c.steps[i].out] = symbol
					affected[symbol] = append(affected[symbol], i)
					break
				}
			}
		}
	}
	rank := map[int]int{}
	for _, symbol := range g.symbols {
		if t.symbols[symbol].connectives != nil && t.lattice.Tuning.Absolute {
			rank[symbol] = 1
		}
	}
	for _, i := range g.tests {
		for _, symbol := range t.derivations[c.steps[i].test].controlling {
			rank[symbol] = 2
		}
	}
	slices.SortStableFunc(g.symbols, func(a, b int) int {
		if rank[a] != rank[b] {
			return rank[b] - rank[a]
		}
		return len(affected[b]) - len(affected[a])
	})
	for _, symbol := range g.symbols {
		g.affected = append(g.affected, affected[symbol])
	}
}

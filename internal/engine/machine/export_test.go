package machine

import "github.com/fuzzpe/fuzzpe/internal/lang/program"

// CollectOften makes m collect garbage whenever the heap has grown.
func (m *Machine) CollectOften() *Machine {
	m.maxRoom, m.collectAt = 0, 0
	return m
}

func (m *Machine) Source() *program.Program { return m.image.source }

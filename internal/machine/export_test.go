package machine

import "github.com/fuzzpe/fuzzpe/internal/core"

// CollectOften makes m collect garbage whenever the heap has grown.
func (m *Machine) CollectOften() *Machine {
	m.maxRoom, m.collectAt = 0, 0
	return m
}

func (m *Machine) Source() *core.Program { return m.image.source }

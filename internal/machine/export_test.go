package machine

import "github.com/fuzzpe/fuzzpe/internal/core"

// CollectOften makes m collect garbage at nearly every chance.
func (m *Machine) CollectOften() *Machine {
	m.nursery, m.collectAt = 0, 0
	return m
}

func (m *Machine) Source() *core.Program { return m.image.source }

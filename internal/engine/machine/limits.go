package machine

import (
	"unsafe"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

const (
	// pollEvery is the number of steps between looks at the limits and the context.
	pollEvery = 1024
	// nursery is the least number of cells between collections. It fits a processor's cache.
	nursery = 1 << 16
	// maxBytes keeps addresses within 32 bits, whatever the memory limit.
	maxBytes = 15 << 30
	cellSize = int64(unsafe.Sizeof(cell(0)))
)

// steps returns the length of the derivation.
func (m *Machine) steps() int64 { return m.total - m.offPath }

func (m *Machine) setSteps(steps int64) { m.offPath = m.total - steps }

func (m *Machine) due() bool { return m.total >= m.pollAt || len(m.heap) > m.collectAt }

// pollSoon follows a step that may have taken much time or memory.
func (m *Machine) pollSoon() { m.pollAt = 0 }

// builtinWork is what a built-in from the table counts as, in steps, towards the
// next poll. Its time is in proportion to its terms, which may fill the memory.
const builtinWork = pollEvery / 4

// spend brings the next poll nearer by so many steps.
func (m *Machine) spend(steps int64) { m.pollAt -= steps }

// poll checks the limits, and collects garbage when it is time. It runs at calls
// and on backtracking, one of which every loop passes. So a few steps may be taken
// past the limit, but nothing that comes of them is shown.
// The call, if there is one, has its arguments at env.
func (m *Machine) poll(arity uint32) error {
	if m.err != nil {
		return m.err
	}
	if m.total > m.maxSteps {
		return limit.ErrSteps
	}
	if err := m.ctx.Err(); err != nil {
		return err
	}
	m.pollAt = m.total + min(pollEvery-1, m.maxSteps-m.total) + 1
	// Only a collection can tell how much of the heap is in use.
	stacks := m.stackBytes()
	if len(m.heap) > m.collectAt || stacks+m.oldBytes() > m.maxMemory {
		m.reclaim(stacks, arity)
		if stacks+m.oldBytes() > m.maxMemory {
			return limit.ErrMemory
		}
		m.planCollection(stacks)
	}
	// Steps append to these, and Go's own growth is in smaller strides.
	m.trail = reserved(m, m.trail, max(len(m.trail)/8, 2*pollEvery))
	m.reserveHeap(8 * pollEvery)
	return m.checkNames()
}

func (m *Machine) oldBytes() int64 { return sizeOf[cell](m.old - len(m.image.ground)) }

// reclaim collects the young cells, and all if the old ones have grown by half or are too many.
func (m *Machine) reclaim(stacks int64, arity uint32) {
	ground := len(m.image.ground)
	if m.old > ground {
		m.collectGarbage(m.old, arity)
		if m.old-ground <= m.live+max(m.live/2, int(min(nursery, m.maxRoom))) && stacks+m.oldBytes() <= m.maxMemory {
			return
		}
	}
	m.collectGarbage(ground, arity)
	m.live = m.old - ground
}

func (m *Machine) checkNames() error {
	if m.names.count() > maxNames/2 {
		return limit.ErrMemory
	}
	return nil
}

// planCollection lets the heap grow by as much as a collection has to scan, so
// that each costs a constant for each cell, but not far past the memory limit.
func (m *Machine) planCollection(stacks int64) {
	scanned := stacks + sizeOf[uint32](len(m.trail))
	free := m.maxMemory - stacks - m.oldBytes()
	room := min(max(scanned, nursery*cellSize), free+m.maxMemory/8) / cellSize
	m.collectAt = len(m.heap) + int(min(room, m.maxRoom))
	m.reserveHeap(m.collectAt + nursery/4 - len(m.heap))
}

// grown returns s, one of the machine's arrays, with room for extra more.
//
// An outgrown array is garbage until Go collects it, so arrays double only while
// the search is small. After that each takes at once what it would need if the
// search went on in the same proportions up to the memory limit. Room that is
// never touched costs only addresses, and all arrays together take few of those.
func grown[T any](m *Machine, s []T, extra int) []T {
	needed := len(s) + extra
	size := max(2*cap(s), needed)
	own := sizeOf[T](needed)
	if m.maxMemory < maxBytes && own > m.maxMemory/64 {
		// The extra room counts, or a heap that asks for as much as the stacks hold
		// would seem to be all there is, and take addresses for the whole limit.
		held := m.stackBytes() + sizeOf[cell](len(m.heap)-len(m.image.ground)) + sizeOf[uint32](len(m.trail))
		all := max(own, held+sizeOf[T](extra))
		if all > m.maxMemory/8 {
			atLimit := float64(needed) * float64(m.maxMemory+m.maxMemory/4) / float64(all)
			size = max(int(atLimit), needed+needed/4)
		}
	}
	larger := make([]T, len(s), size)
	copy(larger, s)
	return larger
}

// reserved returns s with room for extra more.
func reserved[T any](m *Machine, s []T, extra int) []T {
	if cap(s)-len(s) < extra {
		return grown(m, s, extra)
	}
	return s
}

// room returns the bytes that the step under way may still take. It is more than
// the limit leaves, since only the next poll can tell what is garbage.
func (m *Machine) room() int64 {
	unplanned := sizeOf[cell](max(len(m.heap)-m.collectAt, 0))
	return m.maxMemory + m.maxMemory/8 + nursery*cellSize - m.stackBytes() - m.oldBytes() - unplanned
}

// charge comes before a step takes so many bytes, and returns the reason why it may not.
func (m *Machine) charge(bytes int64) error {
	const negligible = 1 << 10
	if bytes <= negligible && len(m.heap) <= m.collectAt && m.names.bytes <= maxIdleNameBytes {
		return nil
	}
	if bytes > m.room() {
		return limit.ErrMemory
	}
	return m.ctx.Err()
}

// stackBytes returns what the search holds on to outside the heap. The trail is
// left out, since a collection leaves little of it.
func (m *Machine) stackBytes() int64 {
	frames := int(max(m.frame, m.frameFence))
	cells := int(m.freeSlots()) + len(m.bag)
	return int64(cells)*cellSize + int64(m.names.bytes) +
		sizeOf[frame](frames) + sizeOf[verdict](min(frames, len(m.verdicts))) + sizeOf[choice](len(m.choices)) + sizeOf[result](len(m.results))
}

func sizeOf[T any](count int) int64 {
	var one T
	return int64(count) * int64(unsafe.Sizeof(one))
}

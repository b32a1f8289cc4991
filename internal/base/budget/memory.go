package budget

import "runtime/metrics"

// measure reads two of the runtime's counts of bytes.
func measure(first, second string) (int64, int64) {
	samples := []metrics.Sample{{Name: first}, {Name: second}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
}

const (
	objectsMetric = "/memory/classes/heap/objects:bytes"
	stacksMetric  = "/memory/classes/heap/stacks:bytes"
)

// bytesInUse returns the size of the heap, garbage included, and of the stacks.
func bytesInUse() int64 {
	objects, stacks := measure(objectsMetric, stacksMetric)
	return objects + stacks
}

func stackBytes() int64 {
	_, stacks := measure(objectsMetric, stacksMetric)
	return stacks
}

// BytesHeld returns the memory that the process has taken from the system and
// not given back. Where the system can tell, that leaves out pages never touched.
func BytesHeld() int64 {
	total, released := measure("/memory/classes/total:bytes", "/memory/classes/heap/released:bytes")
	return min(total-released, peakResident())
}

package worker

import (
	"fmt"
	"time"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// Caps bound one job. A field that is not above 0 is no bound.
type Caps struct {
	Time time.Duration
	// Memory bounds, in bytes, all that the job's process holds.
	Memory int64
}

// grace is how long a job has after its time is up to report what it found.
const grace = time.Second

// searchMemory is where a search stops by itself and keeps its answers. The rest
// is room for garbage and for the result.
func (c Caps) searchMemory() int64 {
	if c.Memory <= 0 {
		return limit.None
	}
	return max(1, c.Memory/4)
}

func (c Caps) outOfTime() string {
	return fmt.Sprintf("Stopped at the time limit of %v, which fuzzpe serve --timeout raises.", c.Time)
}

func (c Caps) outOfMemory() string {
	return fmt.Sprintf("Stopped at the memory limit of %d MiB, which fuzzpe serve --max-memory raises.", c.Memory>>20)
}

// Package limit bounds the work of a search or a transformation.
// Time is bounded by the context that each of them takes.
package limit

// Limits bound one search. A zero field takes its default; [None] lifts it.
type Limits struct {
	// Steps bounds all the work of the search, dead ends included.
	Steps int64
	// Memory bounds, in bytes, what the search holds on to.
	Memory int64
}

// The defaults stop a runaway search within a minute or so, long after any
// ordinary one has ended.
const (
	DefaultSteps  = 1_000_000_000
	DefaultMemory = 1 << 30
	None          = -1
)

// An Error says which limit ended a search. Results given before it are valid,
// but there may be more.
type Error string

// The limits that can end a search. A cancelled or expired context ends it
// with the context's own error.
const (
	ErrSteps  Error = "step limit reached"
	ErrMemory Error = "memory limit reached"
)

func (e Error) Error() string { return string(e) }

package machine

import "math"

// A cell is a term, or a part of one: a tag in its top 16 bits and a payload.
// A float is its own bits, moved up past the other tags.
type cell uint64

type tag uint16

const (
	// refTag is the address of a variable, which holds itself while it is unbound.
	refTag tag = iota
	// structTag is the address of a compound: its symbol, then its arguments.
	structTag
	// symbolTag is a name and an arity: an atom, or the start of a compound.
	symbolTag
	intTag

	// The next four occur only in compiled code, where they stand for the value
	// of a slot, a slot that is set here, a variable that occurs nowhere else,
	// and a compound further on in the same template.
	slotTag
	freshTag
	voidTag
	innerTag

	floatTag
)

const (
	tagShift = 48
	nameBits = 26
	maxNames = 1 << nameBits
	maxArity = 1<<(tagShift-nameBits) - 1

	floatZero    = cell(floatTag) << tagShift
	negativeZero = floatZero + 1<<63
)

func tagged(t tag, index int) cell { return cell(t)<<tagShift | cell(index) }

func (c cell) tag() tag { return tag(c >> tagShift) }

// index is the address or offset that c holds.
func (c cell) index() int   { return int(uint32(c)) }
func (c cell) slot() uint32 { return uint32(c) }

func (c cell) isRef() bool    { return c < cell(refTag+1)<<tagShift }
func (c cell) isStruct() bool { return c.tag() == structTag }
func (c cell) isSymbol() bool { return c.tag() == symbolTag }
func (c cell) isInt() bool    { return c.tag() == intTag }
func (c cell) isFloat() bool  { return c >= floatZero }

// isNumber reports whether c is a number that fits a cell.
func (c cell) isNumber() bool { return c.isInt() || c.isFloat() }

// isZero reports whether c is 0.0 or -0.0, which are two cells but one term.
func (c cell) isZero() bool { return c == floatZero || c == negativeZero }

func symbolCell(name uint32, arity int) cell {
	return tagged(symbolTag, 0) | cell(arity)<<nameBits | cell(name)
}

func (c cell) name() uint32 { return uint32(c) & (maxNames - 1) }
func (c cell) arity() int   { return int(c>>nameBits) & maxArity }

// fitsCell reports whether n is small enough for [intCell].
func fitsCell(n int64) bool { return n<<(64-tagShift)>>(64-tagShift) == n }

func intCell(n int64) cell { return tagged(intTag, 0) | cell(n)&(1<<tagShift-1) }
func (c cell) int() int64  { return int64(c) << (64 - tagShift) >> (64 - tagShift) }

func floatCell(f float64) cell {
	if math.IsNaN(f) {
		f = math.NaN() // some other NaNs would wrap around into the tags
	}
	return cell(math.Float64bits(f)) + floatZero
}

func (c cell) float() float64 { return math.Float64frombits(uint64(c - floatZero)) }

package ast

// An [Atom], an [Int] and a [Float] print as the Go values that they are.
// [Format] gives the source text of any term.

// String returns the term as source text.
func (c *Compound) String() string {
	if c == nil || len(c.Args) == 0 {
		return "<nil>"
	}
	return Format(c)
}

// String returns the variable as source text.
func (v Var) String() string { return Format(v) }

// String returns the integer in decimal.
func (b BigInt) String() string { return b.value.String() }

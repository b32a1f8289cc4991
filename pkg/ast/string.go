package ast

import "fmt"

// String returns the atom as source text, quoted if it needs to be. Its name is string(a).
func (a Atom) String() string { return Format(a) }

// Format implements [fmt.Formatter]: the verb %v prints the atom as source text, and the others print its name.
func (a Atom) Format(state fmt.State, verb rune) {
	text := string(a)
	if verb == 'v' && !state.Flag('#') {
		text = a.String()
	}
	fmt.Fprintf(state, fmt.FormatString(state, verb), text)
}

// String returns the float as source text, which tells 1.0 from 1.
func (f Float) String() string { return Format(f) }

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

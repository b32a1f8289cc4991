package ast

import "github.com/fuzzpe/fuzzpe/internal/base/chars"

// symbolicDegree returns "#name" if c is a symbolic degree and that text reads
// back as one, which it does not where # is an operator.
func (p Printer) symbolicDegree(c *Compound) (text string, ok bool) {
	if c.Functor != chars.SymbolicDegree || len(c.Args) != 1 || p.Operators.has("#") {
		return "", false
	}
	name, _ := c.Args[0].(Atom)
	return "#" + string(name), chars.IsName(string(name))
}

// isSymbolicFormula reports whether t applies a connective and holds a symbolic
// constant. Answers write such a formula in prefix form, as FASILL does.
func isSymbolicFormula(t Term) bool {
	if root, _ := SymbolOf(t); !chars.IsConnective(root.Name) && root.Name != "sup" {
		return false
	}
	return !walk(t, func(sub Term) bool {
		c, ok := sub.(*Compound)
		return !ok || c.Functor != chars.SymbolicDegree && !chars.IsSymbolicConnective(c.Functor)
	})
}

package parser

import (
	"github.com/alecthomas/participle/v2"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// largeClause is the number of tokens at which a clause is measured before any more
// are kept. The later stages have limits too, but take gigabytes to come to them.
const largeClause = 1 << 14

// checkSize scans the clause that starts at start, and keeps nothing of it.
func (r *reader) checkSize(start int) error {
	defer func(offset int) { r.offset = offset }(r.offset)
	r.offset = start
	size := clauseSize{operators: r.Operators}
	for tokens := 1; ; tokens++ {
		t, err := r.nextInClause(true)
		size.add(t)
		switch {
		case err != nil || t.kind.ends():
			return nil // the scan proper reports the error
		case tokens >= maxTokens:
			return r.errorf(start, "this clause is past the clause size limit of %d tokens", maxTokens)
		case int(size.joints) > participle.MaxIterations:
			return r.tooManyOperands(start)
		case len(size.outer) > maxBrackets:
			return r.errorf(t.start, "brackets are nested past the nesting limit of %d", maxBrackets)
		case size.nesting > maxDepth+1:
			return r.errorf(t.start, "this term is past the nesting limit of %d levels", maxDepth)
		}
	}
}

func (t text) tooManyOperands(start int) error {
	return t.errorf(start, "this clause is past the clause size limit of %d operands in a row", participle.MaxIterations)
}

// A clauseSize has lower bounds on the sizes that the limits are about.
type clauseSize struct {
	operators *ast.Operators
	rowSize
	// outer has the rows around the one at hand.
	outer        []rowSize
	afterOperand bool
}

// A rowSize measures what stands between two brackets.
type rowSize struct {
	// joints counts infix operators and commas.
	joints int32
	// nesting counts the latest operators if each nests in the next, as prefix ones do and
	// those of "a - b - c". last is the priority of the latest, negative if it is prefix.
	nesting int32
	last    int16
}

func (s *clauseSize) add(t token) {
	infix, isInfix := s.operators.Infix(t.text)
	prefix, isPrefix := s.operators.Prefix(t.text)
	afterOperand := s.afterOperand
	s.afterOperand = false
	switch last := len(s.outer) - 1; {
	case t.kind.opens():
		s.outer = append(s.outer, s.rowSize)
		s.rowSize = rowSize{}
	case t.kind.closes() && last >= 0:
		s.rowSize = s.outer[last]
		s.outer = s.outer[:last]
		s.afterOperand = true
	case t.kind == comma || t.kind == bar || t.kind == name && afterOperand && isInfix:
		s.joints++
		s.nest(infix.Priority, isInfix && infix.Left == infix.Priority)
	case t.kind == name && !afterOperand && isPrefix:
		s.nest(-prefix.Priority, true)
	default:
		s.afterOperand = true
	}
}

func (s *rowSize) nest(priority int, nests bool) {
	if !nests || int16(priority) != s.last {
		s.nesting = 0
	}
	s.nesting++
	s.last = int16(priority)
}

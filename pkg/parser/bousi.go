package parser

import (
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
)

// linguisticTerm scans what follows the first word of very#cold or temp#12#-3. The
// term is the atom that has "_" for each "#" and "-". Spaces may stand around a "#".
func (s *scanner) linguisticTerm(first string) (token, error) {
	name := first
	for {
		before := strings.TrimLeft(s.rest(), " \t")
		after, isJoined := strings.CutPrefix(before, "#")
		if !isJoined {
			break
		}
		start := strings.TrimLeft(after, " \t")
		rest, negative := strings.CutPrefix(start, "-")
		next := chars.First(rest)
		// In "p with #w", the sign belongs to a symbolic constant.
		isSymbol := len(before) < len(s.rest()) && len(start) == len(after)
		if !chars.Digit(next) && (negative || isSymbol || !chars.Word(next)) {
			break
		}
		s.offset = len(s.src) - len(rest)
		part := s.take(chars.Word)
		if !chars.IsName(part) && !allDigits(part) || s.fraction() {
			return token{kind: literal}, s.errorf(len(s.src)-len(start), "a linguistic term has only names and integers, as in very#cold and about#temp#14")
		}
		if negative {
			part = "_" + part
		}
		name += "_" + part
	}
	return nameToken(name), nil
}

// numberedRelation is the shape of ~1~, ~2~ and ~3~.
const numberedRelation = "~1~"

func (s *scanner) atNumberedRelation() bool {
	return s.peek(0) == '~' && '1' <= s.peek(1) && s.peek(1) <= '3' && s.peek(2) == '~'
}

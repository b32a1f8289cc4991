package support

// String returns the degree as a program has it.
func (d Degree) String() string { return formatTerm(degreeTerm(d), 15) }

// appendDegree writes a degree in JSON: as a number if it is one, and else as source text.
func appendDegree(line []byte, d Degree) []byte {
	t := degreeTerm(d)
	if isNumber(t) && isFinite(numberOf(t).float()) {
		return append(line, formatTerm(t, answerDigits)...)
	}
	return appendString(line, formatTerm(t, answerDigits))
}

package local

import "strings"

// VariableName returns words of plain letters as the name of a variable: debt_ratio as DebtRatio.
func VariableName(words ...string) string {
	var name strings.Builder
	for word := range strings.SplitSeq(strings.Join(words, "_"), "_") {
		if word != "" {
			name.WriteString(strings.ToUpper(word[:1]) + word[1:])
		}
	}
	return name.String()
}

package chars

import "strings"

// TakesLabel reports whether a word straight after the operator s could read as a label.
func TakesLabel(s string) bool {
	return strings.HasSuffix(s, "&") || strings.HasSuffix(s, "@") || strings.HasSuffix(s, "#") || s == "<" || s == "<-"
}

// IsTight reports whether the operator s can be written without spaces around it.
func IsTight(s string) bool { return Symbol(First(s)) && !TakesLabel(s) }

// IsSign reports whether s is a prefix operator that is written against its operand.
func IsSign(s string) bool { return s == "-" || s == "+" || s == `\` }

// IsChoice reports whether s is the operator of a disjunction or a condition.
func IsChoice(s string) bool { return s == ";" || s == "->" || s == "*->" }

// JoinsGoals reports whether the infix operator s stands between goals.
func JoinsGoals(s string) bool { return s == "," || IsConnective(s) || IsChoice(s) }

// Fuse reports whether two tokens, one ending in last and one starting with
// first, need a space to stay apart.
func Fuse(last, first rune) bool {
	return Symbol(last) && Symbol(first) || Word(last) && Word(first)
}

// The measures of a long clause.
const (
	LineWidth   = 100
	IndentWidth = 4
	// DeepestIndent leaves room for some text; past it, lines just run long.
	DeepestIndent = 72
	// TightPriority is the highest at which an operator goes without spaces, as in X^2.
	TightPriority = 200
)

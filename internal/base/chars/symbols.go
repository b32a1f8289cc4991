package chars

import "strings"

// SymbolicDegree is the functor of the term that is written #name. Its one
// argument is the name. It is not "#", which programs may use as they like.
const SymbolicDegree = "$symbol"

// IsSymbolicConnective reports whether s is #&, #|, #@ or #? with a name.
func IsSymbolicConnective(s string) bool {
	return len(s) > 2 && s[0] == '#' && strings.IndexByte("&|@?", s[1]) >= 0 && IsName(s[2:])
}

// Implication spells the arrow of a rule with this label: "<prod", or "#<i" for
// the label "#i" of a symbolic implication.
func Implication(label string) string {
	if name, symbolic := strings.CutPrefix(label, "#"); symbolic {
		return "#<" + name
	}
	return "<" + label
}

// Adjoint spells the conjunction of a rule with this label: "&prod" or "#&i".
func Adjoint(label string) string { return strings.Replace(Implication(label), "<", "&", 1) }

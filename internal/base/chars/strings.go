package chars

import "strings"

// stringMark starts the name of an atom that stands for a string of SWI-Prolog.
// It is not UTF-8, so no program can spell such a name.
const stringMark = "\xff"

// StringName returns the name of the atom that stands for the string "text".
func StringName(text string) string { return stringMark + text }

// StringText undoes [StringName], and reports whether name stands for a string.
func StringText(name string) (text string, isString bool) { return strings.CutPrefix(name, stringMark) }

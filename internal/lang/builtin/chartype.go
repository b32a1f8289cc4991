package builtin

import (
	"strings"
	"unicode"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A characterClass is a type of char_type/2. One with an argument has a value for
// each of its characters: a weight or, if ofCharacter, another character.
type characterClass struct {
	has         func(rune) bool
	value       func(rune) rune
	ofCharacter bool
	// inverse, if set, gives the character for a value, where that is given.
	inverse func(rune) rune
}

func oneOf(characters string) func(rune) bool {
	return func(r rune) bool { return strings.ContainsRune(characters, r) }
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

func isGraphic(r rune) bool { return unicode.IsGraphic(r) && !unicode.IsSpace(r) }

func anyCharacter(rune) bool { return true }

func digitWeight(r rune) rune { return rune(strings.IndexRune("0123456789abcdef", unicode.ToLower(r))) }

func classOf(symbol ast.Symbol) (class characterClass, exists bool) {
	const digits = "0123456789"
	switch symbol.String() {
	case "alpha/0":
		class.has = unicode.IsLetter
	case "alnum/0":
		class.has = isAlphanumeric
	case "csym/0":
		class.has = func(r rune) bool { return r == '_' || isAlphanumeric(r) }
	case "csymf/0":
		class.has = func(r rune) bool { return r == '_' || unicode.IsLetter(r) }
	case "ascii/0":
		class.has = func(r rune) bool { return r <= unicode.MaxASCII }
	case "white/0":
		class.has = oneOf(" \t")
	case "space/0":
		class.has = func(r rune) bool { return unicode.IsSpace(r) && !strings.ContainsRune("\u0085\u00a0\u2007\u202f", r) }
	case "cntrl/0":
		class.has = unicode.IsControl
	case "graph/0":
		class.has = isGraphic
	case "print/0":
		class.has = unicode.IsGraphic
	case "punct/0":
		class.has = func(r rune) bool { return isGraphic(r) && !isAlphanumeric(r) }
	case "end_of_line/0":
		class.has = oneOf("\n\v\f\r")
	case "newline/0":
		class.has = oneOf("\n")
	case "period/0":
		class.has = oneOf(".!?")
	case "quote/0":
		class.has = oneOf("'\"`")
	case "digit/0", "digit/1":
		class = characterClass{has: oneOf(digits), value: digitWeight, inverse: hexadecimalDigit}
	case "xdigit/1":
		class = characterClass{has: oneOf(digits + "abcdefABCDEF"), value: digitWeight, inverse: hexadecimalDigit}
	case "upper/0", "upper/1":
		class = characterClass{has: unicode.IsUpper, value: unicode.ToLower, ofCharacter: true, inverse: unicode.ToUpper}
	case "lower/0", "lower/1":
		class = characterClass{has: unicode.IsLower, value: unicode.ToUpper, ofCharacter: true, inverse: unicode.ToLower}
	case "to_lower/1":
		class = characterClass{has: anyCharacter, value: unicode.ToUpper, ofCharacter: true, inverse: unicode.ToLower}
	case "to_upper/1":
		class = characterClass{has: anyCharacter, value: unicode.ToLower, ofCharacter: true, inverse: unicode.ToUpper}
	}
	return class, class.has != nil
}

func hexadecimalDigit(weight rune) rune {
	if weight < 0 || weight > 15 {
		return unicode.ReplacementChar
	}
	return rune("0123456789abcdef"[weight])
}

// characterType returns char_type/2 or code_type/2. The cursor is the next character to try.
func characterType[T comparable](context ast.Symbol, as spelling) solutions[T] {
	return func(s Store[T], args []T, at *Cursor) (ok, more bool, err error) {
		char := s.Deref(args[0])
		kind := s.Deref(args[1])
		if s.Kind(kind) == Variable {
			return false, false, Instantiation(context)
		}
		var class characterClass
		if s.Kind(kind) >= Atom {
			class, ok = classOf(s.Symbol(kind))
		}
		if !ok {
			return false, false, TypeError("char_type", s.Export(kind), context)
		}
		if s.Kind(char) != Variable {
			r, _, isCharacter := character(s, char)
			if !isCharacter {
				return false, false, notACharacter(s, char, asChars, context)
			}
			return class.has(r) && unifyClassValue(s, kind, class, r, as), false, nil
		}
		if s.Kind(kind) == Compound {
			if value, _, given := character(s, s.Deref(s.Arg(kind, 0))); given {
				r := class.inverse(value)
				unchanged := class.ofCharacter && r == value && !strings.HasPrefix(s.Symbol(kind).Name, "to_")
				return class.has(r) && !unchanged && s.Unify(char, newCharacter(s, r, as)), false, nil
			}
		}
		for r := rune(at[0]); r <= unicode.MaxRune; r++ {
			if class.has(r) && !unicode.Is(unicode.Cs, r) {
				at[0] = int64(r) + 1
				return s.Unify(char, newCharacter(s, r, as)) && unifyClassValue(s, kind, class, r, as), true, nil
			}
		}
		return false, false, nil
	}
}

// unifyClassValue unifies the argument of a class, if it has one, with its value for r.
func unifyClassValue[T comparable](s Store[T], kind T, class characterClass, r rune, as spelling) bool {
	if s.Kind(kind) != Compound {
		return true
	}
	arg := s.Deref(s.Arg(kind, 0))
	if !class.ofCharacter {
		return s.Unify(arg, newInt(s, int(class.value(r))))
	}
	if given, _, isCharacter := character(s, arg); isCharacter {
		return given == class.value(r)
	}
	return s.Unify(arg, newCharacter(s, class.value(r), as))
}

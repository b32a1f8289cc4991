package support

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// textPart returns so many characters of a text, after so many others.
func textPart(text string, before, length int64) string {
	text = text[offsetOf(text, before):]
	return text[:offsetOf(text, length)]
}

// offsetOf returns the bytes of the first characters of a text.
func offsetOf(text string, characters int64) int {
	for offset := range text {
		if characters == 0 {
			return offset
		}
		characters--
	}
	return len(text)
}

func isWithin(before, length, total int64) bool {
	return before >= 0 && length >= 0 && length <= total-before
}

func splitAtom(text, separator string) *list[string] {
	if separator == "" {
		raise(programError("domain error: got '', want non empty atom"))
	}
	return listOf(strings.Split(text, separator)...)
}

func properAtom(t Term) string {
	if !isAtom(t) {
		panic(typeError("atom", t))
	}
	return nameOf(t)
}

func properNumber(t Term) Term {
	if !isNumber(t) {
		panic(typeError("number", t))
	}
	return t
}

// charCode returns the code of an atom of one character.
func charCode(t Term) int64 {
	if !isAtom(t) || atomLength(nameOf(t)) != 1 {
		panic(typeError("character", t))
	}
	return int64(firstRune(nameOf(t)))
}

func codeChar(code int64) string {
	if code != int64(rune(code)) || !utf8.ValidRune(rune(code)) {
		panic(typeError("character code", Int(code)))
	}
	return string(rune(code))
}

// characterOf returns the code of a character that is given as a code or as an atom.
func characterOf(t Term) int64 {
	if code, ok := t.(Int); ok {
		return int64(firstRune(codeChar(int64(code))))
	}
	return charCode(t)
}

// spelt returns the text of a list of characters, which are all codes or all atoms.
func spelt(characters Term) string {
	var text strings.Builder
	items := properItems(characters)
	for _, item := range items {
		if isInteger(item) != isInteger(items[0]) {
			panic(typeError("a character that is spelt as the first is", item))
		}
		text.WriteRune(rune(characterOf(item)))
	}
	return text.String()
}

// hasClass tests for a class of char_type/2.
func hasClass(code int64, class string) bool {
	r := rune(code)
	switch class {
	case "alpha":
		return unicode.IsLetter(r)
	case "alnum":
		return unicode.IsLetter(r) || unicode.IsDigit(r)
	case "csym":
		return r == '_' || hasClass(code, "alnum")
	case "csymf":
		return r == '_' || unicode.IsLetter(r)
	case "ascii":
		return r <= unicode.MaxASCII
	case "space":
		return unicode.IsSpace(r) && !strings.ContainsRune("\u0085\u00a0\u2007\u202f", r)
	case "cntrl":
		return unicode.IsControl(r)
	case "graph":
		return unicode.IsGraphic(r) && !unicode.IsSpace(r)
	case "print":
		return unicode.IsGraphic(r)
	case "punct":
		return hasClass(code, "graph") && !hasClass(code, "alnum")
	case "upper":
		return unicode.IsUpper(r)
	case "lower":
		return unicode.IsLower(r)
	}
	return strings.ContainsRune(smallClasses[class], r)
}

var smallClasses = map[string]string{
	"white": " \t", "end_of_line": "\n\v\f\r", "newline": "\n", "period": ".!?", "quote": "'\"`", "digit": "0123456789",
}

var (
	wholeNumeral = regexp.MustCompile(`^[-+]?(\d+([_ ]\d+)*|0x[0-9a-fA-F]+|0o[0-7]+|0b[01]+)$`)
	floatNumeral = regexp.MustCompile(`^[-+]?(\d+(\.\d+)?([eE][-+]?\d+)?|1\.0Inf|1\.5NaN)$`)
	// quotedNumeral starts as 0'a and 16'FF do.
	quotedNumeral = regexp.MustCompile(`^[-+]?\d\d?'.`)
)

// isNumeral reports whether a text is a number and nothing else.
func isNumeral(text string) bool {
	if quotedNumeral.MatchString(text) {
		raise(errors.New("generated code reads no number with a quote in it, such as " + text))
	}
	_, err := strconv.ParseFloat(text, 64)
	return wholeNumeral.MatchString(text) || floatNumeral.MatchString(text) && !errors.Is(err, strconv.ErrRange)
}

// speltNumber reads a number that may follow white space.
func speltNumber(text string) number {
	text = strings.TrimLeft(text, " \t\n\v\f\r")
	if !isNumeral(text) {
		raise(programError("syntax error: " + strconv.Quote(text) + " is not a number"))
	}
	t, _ := (&reader{rest: strings.ReplaceAll(strings.TrimPrefix(text, "+"), " ", "")}).numeral()
	return numberOf(t)
}

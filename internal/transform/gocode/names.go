package gocode

import (
	"go/token"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// printable keeps a character that is safe in a comment.
func printable(r rune) rune {
	if unicode.IsPrint(r) {
		return r
	}
	return unicode.ReplacementChar
}

func isIdentifierPart(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// CamelCase joins the words of a name, each with a capital: good_hotel is GoodHotel.
func CamelCase(name string) string {
	var out strings.Builder
	for _, word := range strings.FieldsFunc(name, func(r rune) bool { return !isIdentifierPart(r) }) {
		first, size := utf8.DecodeRuneInString(word)
		out.WriteString(string(unicode.ToUpper(first)) + word[size:])
	}
	return out.String()
}

// Exported returns an exported identifier for a name, which starts with prefix if it could not otherwise.
func Exported(prefix, name string) string {
	name = strings.Map(func(r rune) rune {
		if isIdentifierPart(r) || r == '_' {
			return r
		}
		return -1
	}, name)
	if token.IsExported(name) {
		return name
	}
	return prefix + name
}

// unexported returns an identifier in lower camel case, or fallback if the name makes none.
func unexported(name, fallback string) string {
	const longest = 40
	runes := []rune(CamelCase(name))
	if len(runes) == 0 || !unicode.IsLetter(runes[0]) {
		return fallback + string(runes)
	}
	if strings.ToUpper(name) == name {
		runes = []rune(strings.ToLower(string(runes)))
	}
	runes[0] = unicode.ToLower(runes[0])
	if token.IsExported(string(runes)) {
		return fallback
	}
	return string(runes[:min(len(runes), longest)])
}

// names hands out the identifiers of one file, so that none hides another.
type names struct {
	global map[string]bool
	// local holds every name that some function has used.
	local map[string]bool
}

const (
	// predeclared are those of Go's own names that generated code uses.
	predeclared = "any append bool byte error false float64 init int int32 int64 len make max min nil panic recover rune string true uint8 uint16 uint64"
	// fixedNames are those that it gives to things of its own.
	fixedNames = "_ run facts yield ok cut ctx in out err row rows given answer answers Facts atom atomNames"
)

func newNames(reserved []string) *names {
	n := &names{map[string]bool{}, map[string]bool{}}
	for _, name := range append(strings.Fields(predeclared+" "+fixedNames), reserved...) {
		n.global[name] = true
	}
	return n
}

func (n *names) isTaken(name string) bool {
	return n.global[name] || token.IsKeyword(name)
}

// claim takes exactly this name for the package, if it is free.
func (n *names) claim(name string) bool {
	free := !n.global[name]
	n.global[name] = true
	return free
}

// declare returns a new name for the package.
func (n *names) declare(wanted string) string {
	name := numbered(wanted, func(name string) bool { return n.isTaken(name) || n.local[name] })
	n.global[name] = true
	return name
}

// numbered returns wanted, with a number after it if it is taken.
func numbered(wanted string, isTaken func(string) bool) string {
	name := wanted
	if last, _ := utf8.DecodeLastRuneInString(wanted); unicode.IsDigit(last) {
		wanted += "_"
	}
	for n := 2; isTaken(name); n++ {
		name = wanted + strconv.Itoa(n)
	}
	return name
}

// A scope is a block of a function.
type scope struct {
	file   *names
	outer  *scope
	locals map[string]bool
}

func (n *names) scope() *scope { return &scope{file: n, locals: map[string]bool{}} }

func (s *scope) inner() *scope { return &scope{s.file, s, map[string]bool{}} }

// declare returns a new local name.
func (s *scope) declare(wanted string) string {
	name := numbered(wanted, func(name string) bool {
		for block := s; block != nil; block = block.outer {
			if block.locals[name] {
				return true
			}
		}
		return s.file.isTaken(name)
	})
	s.locals[name], s.file.local[name] = true, true
	return name
}

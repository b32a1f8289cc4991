package source

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// excerptWidth is how many characters of a long line are shown around the caret.
const excerptWidth = 120

// Render returns err for people to read, without a final newline. Each
// [*ast.Diagnostic] in it, joined or wrapped, is followed by its line and a caret.
func Render(err error) string {
	if err == nil {
		return ""
	}
	// An error's text holds the texts of those inside it, in order.
	var out strings.Builder
	rest := err.Error()
	for _, d := range Diagnostics(err) {
		if before, after, found := strings.Cut(rest, d.Error()); found {
			tail, more, _ := strings.Cut(after, "\n")
			out.WriteString(before + d.Error() + tail + "\n")
			rest = more
		} else {
			out.WriteString(d.Error() + "\n")
		}
		out.WriteString(excerpt(d.Pos))
	}
	return strings.TrimSuffix(out.String()+rest, "\n")
}

// Diagnostics returns the diagnostics that err is, joins or wraps, in order.
func Diagnostics(err error) (found []*ast.Diagnostic) {
	switch err := err.(type) {
	case *ast.Diagnostic:
		return []*ast.Diagnostic{err}
	case interface{ Unwrap() error }:
		return Diagnostics(err.Unwrap())
	case interface{ Unwrap() []error }:
		for _, inner := range err.Unwrap() {
			found = append(found, Diagnostics(inner)...)
		}
	}
	return found
}

// excerpt returns the line at pos and a caret under the place, or "" for nowhere.
func excerpt(pos ast.Pos) string {
	if pos.File == nil {
		return ""
	}
	text := pos.File.Text
	offset := min(pos.Offset, len(text))
	before := text[strings.LastIndexByte(text[:offset], '\n')+1 : offset]
	after, _, _ := strings.Cut(text[offset:], "\n")
	if before == "" && after == "" {
		return ""
	}
	afterWidth := min(utf8.RuneCountInString(after), excerptWidth/2)
	before = lastCharacters(before, excerptWidth-afterWidth)
	after = firstCharacters(after, excerptWidth-utf8.RuneCountInString(before))
	before = strings.Map(visible, before)
	after = strings.Map(visible, after)
	return "    " + before + after + "\n    " + blank(before) + "^\n"
}

func firstCharacters(s string, n int) string {
	for i := range s {
		n--
		if n < 0 {
			return s[:i] + "..."
		}
	}
	return s
}

func lastCharacters(s string, n int) string {
	start := len(s)
	for ; start > 0 && n > 0; n-- {
		_, size := utf8.DecodeLastRuneInString(s[:start])
		start -= size
	}
	if start == 0 {
		return s
	}
	return "..." + s[start:]
}

// visible keeps control characters from acting on the terminal.
func visible(r rune) rune {
	if r == '\t' || unicode.IsGraphic(r) {
		return r
	}
	return utf8.RuneError
}

// blank returns white space as wide as s is on a terminal.
func blank(s string) string {
	var spaces strings.Builder
	for _, r := range s {
		if r == '\t' {
			spaces.WriteByte('\t')
		} else {
			spaces.WriteString(strings.Repeat(" ", plaintext.Width(string(r))))
		}
	}
	return spaces.String()
}

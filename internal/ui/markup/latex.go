// Package markup writes text and tables for papers and notes, in LaTeX and in
// Markdown. Whatever a user wrote stays text in both.
package markup

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// LaTeXSetup must come before text from [Typewriter]. It defines the command for
// a character that pdfLaTeX may lack: XeLaTeX and LuaLaTeX set the character,
// and pdfLaTeX its code point.
const LaTeXSetup = `\providecommand{\fuzzpechar}[2]{\ifdefined\Umathchar#1\else[U+#2]\fi}`

// Typewriter returns LaTeX that shows text in the typewriter font, under the
// font encodings OT1, T1 and TU.
func Typewriter(text string) string {
	var out strings.Builder
	for _, r := range text {
		switch {
		case r == '…':
			out.WriteString("...")
		case r == ' ' || unicode.IsControl(r):
			out.WriteString(`\ `)
		case strings.ContainsRune("\\{}_^~#$%&<>|\"`", r):
			fmt.Fprintf(&out, `{\symbol{%d}}`, r)
		case strings.ContainsRune("-,'", r):
			// Braces keep two of them from making a ligature.
			fmt.Fprintf(&out, "%c{}", r)
		case r < utf8.RuneSelf || isAccented(r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `\fuzzpechar{%c}{%04X}`, r, r)
		}
	}
	return `\texttt{` + out.String() + "}"
}

// isAccented reports whether r is a Latin letter that LaTeX builds in any encoding.
func isAccented(r rune) bool {
	const (
		lastOfLatinExtendedA = 0x17f
		// Grave, acute, circumflex, tilde, macron, breve, diaeresis, ring, caron and cedilla.
		accents = "\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030a\u030c\u0327"
	)
	parts := []rune(norm.NFD.String(string(r)))
	return r <= lastOfLatinExtendedA && len(parts) == 2 && strings.ContainsRune(accents, parts[1]) || strings.ContainsRune("ßæÆøØœŒı", r)
}

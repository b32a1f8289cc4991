package draw

import (
	"bufio"
	"encoding/json"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Format is a way to write a picture. Its name is also its files' extension.
type Format string

// The formats.
const (
	Text Format = "text"
	SVG  Format = "svg"
	DOT  Format = "dot"
	JSON Format = "json"
	TikZ Format = "tikz"
)

// ParseFormat reads the name of a format.
func ParseFormat(name string) (Format, error) {
	name = strings.ToLower(name)
	if alias, ok := map[string]Format{"txt": Text, "gv": DOT, "tex": TikZ}[name]; ok {
		return alias, nil
	}
	return oneOf(name, Text, SVG, DOT, TikZ, JSON)
}

// Write renders p. The same picture always gives the same bytes.
func (p *Picture) Write(w io.Writer, format Format) error {
	// The buffer keeps the first error for Flush, so renderers need not check.
	out := bufio.NewWriter(w)
	switch format {
	case JSON:
		return p.writeJSON(w)
	case SVG:
		p.forPeople().writeSVG(out)
	case DOT:
		p.forPeople().writeDOT(out)
	case TikZ:
		if err := p.forPeople().writeTikZ(out); err != nil {
			return err
		}
	default:
		p.forPeople().writeText(out)
	}
	return out.Flush()
}

func (p *Picture) writeJSON(w io.Writer) error {
	listed := *p
	listed.Nodes = append([]Node{}, p.Nodes...)
	listed.Edges = append([]Edge{}, p.Edges...)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(listed)
}

// printable replaces the characters that would act on a terminal, reorder the
// text around them, or make an XML document ill-formed.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return utf8.RuneError
	}, text)
}

// A look is how a role is drawn, in SVG, DOT and TikZ.
type look struct {
	fill, outline, ink string
	dashed, bold       bool
}

// The colours of what is not a node's own.
const (
	titleInk = "#1c2430"
	noteInk  = "#566173"
	lineInk  = "#8d97a8"
	labelInk = "#4338ca"
)

func lookOf(role Role) look {
	switch role {
	case Answer:
		return look{fill: "#dcf5e5", outline: "#1a7f45", ink: "#0c4a26", bold: true}
	case Open:
		return look{fill: "#e6e8fd", outline: "#5b54e0", ink: "#27217d", bold: true}
	case Failed:
		return look{fill: "#fdf3f1", outline: "#dca79f", ink: "#8a4339"}
	case Pruned:
		return look{fill: "#f3f4f6", outline: "#a9b0bc", ink: "#666e7c", dashed: true}
	case Raised:
		return look{fill: "#fde4e2", outline: "#c2271b", ink: "#8f1b12", bold: true}
	case elided:
		return look{fill: "#ffffff", outline: "#a9b0bc", ink: noteInk, dashed: true}
	}
	return look{fill: "#ffffff", outline: lineInk, ink: titleInk}
}

package draw

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
)

func render(t *testing.T, p *Picture, format Format) string {
	t.Helper()
	var out strings.Builder
	if err := p.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func pictureOf(text string) *Picture {
	p := &Picture{Kind: Derivation, Title: text}
	p.add(p.add(noParent, Edge{}, Node{Role: Plain, Text: "root"}), Edge{Label: text}, Node{Role: Answer, Text: text, Notes: []string{text}})
	return p
}

func TestTextStaysTextInSVG(t *testing.T) {
	const text = `</text><script a="1">&amp;]]>'`
	decoder := xml.NewDecoder(strings.NewReader(render(t, pictureOf(text+"\x00\x1b\u202e\ufffe"), SVG)))
	shown := 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "title", "g", "rect", "text", "polyline"}, token.Name.Local) {
				t.Errorf("got the element %s", token.Name.Local)
			}
		case xml.CharData:
			if string(token) == text+strings.Repeat("\ufffd", 4) {
				shown++
			}
		}
	}
	if shown != 5 {
		t.Errorf("the text shows %d times, want 5: as title, caption, label, node and note", shown)
	}
}

func TestTextStaysTextInDOT(t *testing.T) {
	const want = `label="\"]; x [URL=\"\\N&amp;lt;` + "\ufffd" + `\\"`
	got := render(t, pictureOf(`"]; x [URL="\N&lt;`+"\n\\"), DOT)
	if !strings.Contains(got, want) || strings.Contains(got, `URL="`) {
		t.Errorf("got %s, want it to hold %s", got, want)
	}
}

func TestTextStaysTextInTikZ(t *testing.T) {
	got := render(t, pictureOf("\\input{x}%\n東é"), TikZ)
	const want = `\texttt{{\symbol{92}}input{\symbol{123}}x{\symbol{125}}{\symbol{37}}\fuzzpechar{` + "\ufffd" + `}{FFFD}\fuzzpechar{東}{6771}é}`
	_, drawing, _ := strings.Cut(got, "\n")
	if strings.Count(drawing, want) != 3 || strings.Contains(drawing, `\input`) {
		t.Errorf("got %s, want it to hold %s as label, node and note", got, want)
	}
}

func TestControlCharactersDoNotReachATerminal(t *testing.T) {
	if got := render(t, pictureOf("\x1b[2J\a"), Text); strings.ContainsAny(got, "\x1b\a") || !strings.Contains(got, "[2J") {
		t.Errorf("got %q", got)
	}
}

func TestWrapKeepsEveryCharacter(t *testing.T) {
	for _, text := range []string{strings.Repeat("p(X) &prod ", 20), strings.Repeat("f(a,", 40), strings.Repeat("x", 200), strings.Repeat("漢", 90)} {
		rows := wrap(text, wrapColumns)
		if slices.ContainsFunc(rows, func(row string) bool { return plaintext.Width(row) > wrapColumns }) {
			t.Errorf("a row of %q is too wide", rows)
		}
		if strings.ReplaceAll(strings.Join(rows, ""), " ", "") != strings.ReplaceAll(text, " ", "") {
			t.Errorf("got %q from %q", rows, text)
		}
	}
}

func checkLayout(t *testing.T, p *Picture) {
	t.Helper()
	l := p.layOut(screenWidth)
	for i, a := range l.boxes {
		if a.x-a.width/2 < 0 || a.x+a.width/2 > l.width || a.bottom().y > l.height {
			t.Errorf("box %d lies outside the picture", i)
		}
		for j, b := range l.boxes[:i] {
			if a.y < b.bottom().y && b.y < a.bottom().y && math.Abs(a.x-b.x) < (a.width+b.width)/2+siblingGap {
				t.Errorf("boxes %d and %d are too close", j, i)
			}
		}
	}
	for _, edge := range p.Edges {
		if l.boxes[edge.From].bottom().y >= l.boxes[edge.To].y {
			t.Errorf("the edge from %d to %d does not lead down", edge.From, edge.To)
		}
	}
}

func TestBoxesNeverOverlap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		p := &Picture{}
		for id := range 1 + random.IntN(60) {
			p.add(random.IntN(id+1)-1, Edge{Label: strings.Repeat("R", random.IntN(20))}, Node{Text: strings.Repeat("x", random.IntN(90))})
		}
		for _, p.Width = range []int{600, 100_000} {
			checkLayout(t, p)
		}
	}
	checkLayout(t, build(t, ":- lattice(powerset([a, b, c, d, e])).", Hasse, Options{}))
	checkLayout(t, build(t, ":- lattice(chains([[bot, a, b, c, top], [bot, x, top], [a, y, top]])).", Hasse, Options{}))
}

func TestAWideTreeTurnsCompact(t *testing.T) {
	p := &Picture{}
	for id := range 22 {
		p.add((id+1)/2-1, Edge{Label: "R12"}, Node{Text: strings.Repeat("goal ", 30), Notes: []string{"{X/a}"}})
	}
	if l := p.layOut(screenWidth); l.width > screenWidth || l.height > 22*50 {
		t.Errorf("got %g by %g pixels", l.width, l.height)
	}
}

func TestHasseDiagramOfAPowersetIsACube(t *testing.T) {
	p := build(t, ":- lattice(powerset([a, b, c, d, e])).", Hasse, Options{})
	if len(p.Nodes) != 32 || len(p.Edges) != 5*16 {
		t.Errorf("got %d nodes and %d edges, want 32 and 80", len(p.Nodes), len(p.Edges))
	}
}

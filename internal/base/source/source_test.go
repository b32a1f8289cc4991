package source

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	data, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestDecode(t *testing.T) {
	const clean = "city(málaga) <- 0.8.\n% 5 €\n"
	for name, data := range map[string]string{
		"clean":               clean,
		"byte-order mark":     "\ufeff" + clean,
		"UTF-16LE":            encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"UTF-16BE":            encoded(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), clean),
		"unmarked UTF-16LE":   encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), clean),
		"unmarked UTF-16BE":   encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), clean),
		"UTF-32":              encoded(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), clean),
		"Windows-1252":        encoded(t, charmap.Windows1252, clean),
		"two encodings":       strings.ReplaceAll(clean, "á", "\xe1"),
		"CRLF":                strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                  strings.ReplaceAll(clean, "\n", "\r"),
		"non-breaking spaces": strings.ReplaceAll(clean, " ", "\u00a0"),
		"decomposed accents":  strings.ReplaceAll(clean, "á", "a\u0301"),
		"zero-width space":    strings.ReplaceAll(clean, "(", "\u200b("),
		"Ctrl-Z":              clean + "\x1a",
	} {
		if file, err := Decode("t", []byte(data)); err != nil || file.Text != clean {
			t.Errorf("%s: got %q, %v", name, file, err)
		}
	}
}

func TestDecodeRefusesWhatIsNoText(t *testing.T) {
	for data, want := range map[string]string{
		"PK\x03\x04":                "t is a workbook",
		"\x1f\x8b\x08":              "t is compressed",
		"p(a).\nq(b).\nr(\x00c).\n": "t:3:3: this is no text file",
	} {
		if _, err := Decode("t", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestUnmarkedUTF16InAnyScript(t *testing.T) {
	for _, text := range []string{
		"название;город\nЛебединое;Севастополь\n",
		"一号仓库名称,上海市地址\n不动产登记中心,一万三千上下\n",
		"ગુજરાતી,શહેર\nઅમદાવાદ,સુરત\n",
		"മലയാളം\nതിരുവനന്തപുരം\n",
		"الاسم\tالمدينة\nمحمد\tالقاهرة",
	} {
		for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
			data := encoded(t, unicode.UTF16(order, unicode.IgnoreBOM), text)
			if file, err := Decode("t", []byte(data)); err != nil || file.Text != text {
				t.Errorf("%q: got %q, %v", text, file, err)
			}
		}
	}
}

// streamed reads all of data, a byte at a time.
func streamed(data string) (text string, found Encoding, err error) {
	stream := NewStream("t", iotest.OneByteReader(strings.NewReader(data)), &found)
	var all strings.Builder
	for {
		lines, err := stream.Next()
		if err == io.EOF {
			return all.String(), found, nil
		}
		if err != nil {
			return "", found, err
		}
		all.WriteString(lines)
	}
}

func TestStream(t *testing.T) {
	clean := strings.Repeat("málaga;1\u00a0200 €\n", 500) + "end"
	for name, data := range map[string]string{
		"clean":           clean,
		"byte-order mark": "\ufeff" + clean,
		"UTF-16":          encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), clean),
		"Windows-1252":    encoded(t, charmap.Windows1252, clean),
		"CRLF":            strings.ReplaceAll(clean, "\n", "\r\n"),
		"CRCRLF":          strings.ReplaceAll(clean, "\n", "\r\r\n"),
		"CR":              strings.ReplaceAll(clean, "\n", "\r"),
		"Ctrl-Z":          clean + "\x1a",
	} {
		text, found, err := streamed(data)
		if wantOther := !strings.HasPrefix(data, "málaga"); text != clean || err != nil || found != (Encoding{Other: wantOther}) {
			t.Errorf("%s: got %.40q, %v, %v", name, text, found, err)
		}
	}
	if _, _, err := streamed(clean + "\x00"); err == nil || !strings.HasPrefix(err.Error(), "t:501:4: this is no text file") {
		t.Errorf("got %v, want the place of the NUL", err)
	}
}

func TestStreamDoubtsOtherCodePages(t *testing.T) {
	for data, want := range map[string]bool{
		"Москва": false,
		encoded(t, charmap.Windows1252, "coração"): false,
		encoded(t, charmap.Windows1251, "Москва"):  true,
	} {
		if _, found, _ := streamed(data); (found.Doubt != nil) != want {
			t.Errorf("%q: got %v", data, found.Doubt)
		}
	}
}

func TestReadFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p.fpl")
	if _, err := ReadFile(path); !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), "cannot read "+path) {
		t.Errorf("got %v, want a missing file", err)
	}
	if err := os.WriteFile(path, []byte("p."), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := ReadFile(path); err != nil || string(data) != "p." {
		t.Errorf("got %q, %v", data, err)
	}
	if err := os.Truncate(path, MaxSize+1); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadFile(path); err == nil || !strings.Contains(err.Error(), "file size limit of 256 MiB") {
		t.Errorf("got %v, want the size limit", err)
	}
}

func TestRender(t *testing.T) {
	at := func(text, message string) error {
		before, after, _ := strings.Cut(text, "^")
		return &ast.Diagnostic{Pos: ast.Pos{File: &ast.File{Name: "t", Text: before + after}, Offset: len(before)}, Message: message}
	}
	many := strings.Repeat
	for _, c := range []struct {
		err  error
		want string
	}{
		{errors.New("plain"), "plain"},
		{&ast.Diagnostic{Message: "nowhere"}, "nowhere"},
		{at("p.\nq(é, ^X).\nr.", "bad"), "t:2:6: bad\n    q(é, X).\n         ^"},
		{at("\t東(^\x1b)", "bad"), "t:1:4: bad\n    \t東(\ufffd)\n    \t   ^"},
		{at("p^", "no dot"), "t:1:2: no dot\n    p\n     ^"},
		{
			fmt.Errorf("in a goal: %w", errors.Join(at("^a", "one"), errors.New("two"), at("^b", "three"))),
			"in a goal: t:1:1: one\n    a\n    ^\ntwo\nt:1:1: three\n    b\n    ^",
		},
		{
			at(many("a", 9999)+"^"+many("b", 9999), "bad"),
			"t:1:10000: bad\n    ..." + many("a", 60) + many("b", 57) + "...\n    " + many(" ", 63) + "^",
		},
	} {
		if got := Render(c.err); got != c.want {
			t.Errorf("got\n%s\nwant\n%s", got, c.want)
		}
	}
}

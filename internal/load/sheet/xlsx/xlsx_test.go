package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func read(t testing.TB, data []byte, sheet string) (*Sheet, error) {
	return Read(t.Context(), "t.xlsx", io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data))), sheet)
}

func saved(t *testing.T, book *excelize.File) []byte {
	data, err := book.WriteToBuffer()
	must(t, err)
	return data.Bytes()
}

// describe returns the kind and the text of each cell of a row.
func describe(row Row) (cells []string) {
	for _, cell := range row.Cells {
		cells = append(cells, []string{"", "text ", "number ", "date ", "boolean ", "error ", "unsaved"}[cell.Kind]+cell.Text)
	}
	return cells
}

func TestReadWhatExcelizeWrites(t *testing.T) {
	noon := time.Date(2024, time.January, 31, 12, 30, 0, 0, time.UTC)
	cells := []struct {
		value  excelize.Cell
		format string
		want   string
	}{
		{excelize.Cell{Value: "02134"}, "", "text 02134"},
		{excelize.Cell{Value: " a & <b>\n"}, "", "text  a & <b>\n"},
		{excelize.Cell{Value: 4200}, `"$"#,##0.00`, "number 4200"},
		{excelize.Cell{Value: 2134}, "00000", "number 02134"},
		{excelize.Cell{Value: 0.35}, "0%", "number 0.35"},
		{excelize.Cell{Value: 1.5}, `0.0" days"`, "number 1.5"},
		{excelize.Cell{Value: 1.5}, "#,##0.00 CHF", "number 1.5"},
		{excelize.Cell{Value: 1.5}, "USD 0.0", "number 1.5"},
		{excelize.Cell{Value: 1.5}, "Standard", "number 1.5"},
		{excelize.Cell{Value: 0.5}, "hh:mm:ss.000", "date 12:00:00"},
		{excelize.Cell{Value: -1e-12}, "", "number -1E-12"},
		{excelize.Cell{Value: int64(1234567890123456789)}, "", "number 1234567890123456789"},
		{excelize.Cell{}, "", ""},
		{excelize.Cell{Value: true}, "", "boolean TRUE"},
		{excelize.Cell{Value: noon}, "d.m.yyyy h:mm", "date 2024-01-31 12:30:00"},
		{excelize.Cell{Value: noon.Truncate(24 * time.Hour)}, "[$-409]mmm yy", "date 2024-01-31"},
		{excelize.Cell{Value: 0.75}, "h:mm", "date 18:00:00"},
		{excelize.Cell{Value: 1.5}, "[h]:mm", "date 36:00:00"},
		{excelize.Cell{Formula: "C1*2", Value: 8400}, "", "number 8400"},
		{excelize.Cell{Formula: "C1*2"}, "", "unsaved"},
	}
	for _, from1904 := range []bool{false, true} {
		book := excelize.NewFile()
		must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		stream, err := book.NewStreamWriter("Sheet1")
		must(t, err)
		var values []any // as excelize takes them
		var want []string
		for _, cell := range cells {
			if cell.format != "" {
				cell.value.StyleID, err = book.NewStyle(&excelize.Style{CustomNumFmt: &cell.format})
				must(t, err)
			}
			values = append(values, cell.value)
			want = append(want, cell.want)
		}
		must(t, cmp.Or(stream.SetRow("A3", values), stream.Flush()))
		sheet, err := read(t, saved(t, book), "")
		must(t, err)
		if got := describe(sheet.Rows[0]); !slices.Equal(got, want) || sheet.Rows[0].Number != 3 {
			t.Errorf("1904 %v: got row %d\n%q, want\n%q", from1904, sheet.Rows[0].Number, got, want)
		}
	}
}

func TestEscapes(t *testing.T) {
	if got := unescaped("_xD83D__xDE00_ _x005F_x0041_ a_x000D_\nb"); got != "😀 _x0041_ a\nb" {
		t.Errorf("got %q", got)
	}
}

func TestZerosThatStandInForValues(t *testing.T) {
	for last, want := range map[int]string{0: "[number 0 unsaved unsaved]", 5: "[number 0 number 0 number 5]"} {
		book := excelize.NewFile()
		must(t, book.SetCalcProps(&excelize.CalcPropsOptions{FullCalcOnLoad: new(true)}))
		stream, err := book.NewStreamWriter("Sheet1")
		must(t, err)
		row := []any{0, excelize.Cell{Formula: "A1", Value: 0}, excelize.Cell{Formula: "A1+5", Value: last}} // as excelize takes it
		must(t, cmp.Or(stream.SetRow("A1", row), stream.Flush()))
		sheet, err := read(t, saved(t, book), "")
		must(t, err)
		if got := fmt.Sprint(describe(sheet.Rows[0])); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestChoiceOfSheet(t *testing.T) {
	book := excelize.NewFile()
	for _, name := range []string{"Hidden", "Cases", "Empty", "Notes"} {
		_, err := book.NewSheet(name)
		must(t, err)
		if name != "Empty" {
			must(t, book.SetCellRichText(name, "A1", []excelize.RichTextRun{{Text: "in "}, {Text: name}}))
		}
	}
	must(t, book.SetSheetVisible("Hidden", false))
	for wanted, want := range map[string]string{
		"":       "[text in Cases] [Notes]",
		"hidden": "[text in Hidden] []",
		"Note":   `t.xlsx has no sheet "Note"; did you mean Notes?`,
	} {
		sheet, err := read(t, saved(t, book), wanted)
		got := fmt.Sprint(err)
		if err == nil {
			got = fmt.Sprint(describe(sheet.Rows[0]), " ", sheet.Others)
		}
		if got != want {
			t.Errorf("sheet %q: got %s, want %s", wanted, got, want)
		}
	}
}

func written(t testing.TB, rows ...[]Cell) []byte {
	var data bytes.Buffer
	w, err := NewWriter(&data)
	must(t, err)
	for _, row := range rows {
		must(t, w.Add(row))
	}
	must(t, w.Close())
	return data.Bytes()
}

func TestExcelizeReadsWhatIsWritten(t *testing.T) {
	row := []Cell{
		{Kind: Text, Text: "=1+1"},
		{Kind: Text, Text: " <a> & _x0041_ \x01\n"},
		{},
		{Kind: Number, Text: "1200.5", Value: 1200.5, Format: &Format{Code: `"$"#,##0.00`}},
		{Kind: Number, Text: "0.35", Value: 0.35, Format: &Format{BuiltIn: 9}},
		{Kind: Date, Text: "2024-01-31", Value: 45322, Format: &Format{Code: "dd.mm.yyyy"}},
		{Kind: Boolean, Text: "FALSE"},
		{Kind: Error, Text: "#N/A"},
	}
	data := written(t, row)
	book, err := excelize.OpenReader(bytes.NewReader(data))
	must(t, err)
	shown, err := book.GetRows("Sheet1")
	must(t, err)
	if want := []string{"=1+1", row[1].Text, "", "$1,200.50", "35%", "31.01.2024", "FALSE", "#N/A"}; !slices.Equal(shown[0], want) {
		t.Errorf("got %q, want %q", shown[0], want)
	}
	if formula, err := book.GetCellFormula("Sheet1", "A1"); formula != "" || err != nil {
		t.Errorf("text became the formula %q, %v", formula, err)
	}
	sheet, err := read(t, data, "")
	must(t, err)
	if got, want := describe(sheet.Rows[0]), describe(Row{Cells: row}); !slices.Equal(got, want) {
		t.Errorf("read back %q, want %q", got, want)
	}
}

// withSheet returns a workbook whose sheet is the given XML, and that has any further parts.
func withSheet(t testing.TB, content string, more ...*zip.FileHeader) []byte {
	data := written(t)
	parts, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	var changed bytes.Buffer
	archive := zip.NewWriter(&changed)
	for _, part := range parts.File {
		if !strings.HasSuffix(part.Name, "sheet1.xml") {
			must(t, archive.Copy(part))
			continue
		}
		w, err := archive.CreateHeader(&zip.FileHeader{Name: part.Name})
		must(t, err)
		_, err = io.WriteString(w, content)
		must(t, err)
	}
	for _, header := range more {
		_, err := archive.CreateRaw(header)
		must(t, err)
	}
	must(t, archive.Close())
	return changed.Bytes()
}

func withRows(t testing.TB, rows string) []byte {
	return withSheet(t, "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
}

func TestFormsThatOtherProgramsWrite(t *testing.T) {
	sheet, err := read(t, withRows(t, `<x:row><x:c><x:v>1.0</x:v></x:c><x:c t="str"><x:f>A1</x:f><x:v>a_x000D_</x:v></x:c>`+
		`<x:c t="str"><x:f>""</x:f><x:v/></x:c><x:c t="d"><x:v>2024-01-31T00:00:00Z</x:v></x:c><x:c t="e"><x:f>1/0</x:f><x:v>#DIV/0!</x:v></x:c>`+
		`<x:c t="inlineStr"><x:is><x:t>東京</x:t><x:rPh><x:t>トウキョウ</x:t></x:rPh></x:is></x:c><x:c r="Z1" s="7"/></x:row>`), "")
	must(t, err)
	want := []string{"number 1", "text a\r", "", "date 2024-01-31", "error #DIV/0!", "text 東京"}
	if got := describe(sheet.Rows[0]); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBadWorkbooksAreRefused(t *testing.T) {
	whole := withRows(t, `<row><c><v>12345</v></c></row>`)
	var document bytes.Buffer
	archive := zip.NewWriter(&document)
	_, err := archive.Create("content.xml")
	must(t, cmp.Or(err, archive.Close()))
	for _, bad := range []struct {
		data []byte
		want string
	}{
		{whole[:len(whole)/2], "is a damaged workbook"},
		{bytes.Replace(whole, []byte("12345"), []byte("12346"), 1), "checksum"},
		{withSheet(t, `<worksheet><sheetData><row><c><v>1</v></c></row>`), "is cut short"},
		{withRows(t, `<row><c t="s"><v>5</v></c></row>`), "cell A1: its text is missing"},
		{withRows(t, `<row><c><v>five</v></c></row>`), `"five" is not a number`},
		{withRows(t, `<row r="2"/><row r="1"/>`), `row "1" follows row 2`},
		{withRows(t, `<row><c r="ZZZZZZZZZZZZZZZZ1"><v>1</v></c></row>`), "out of place"},
		{withRows(t, `<row><c r="XFD1"><v>1</v></c></row>`+strings.Repeat(`<row><c><v>1</v></c></row>`, 2000)), "counting the empty ones"},
		{withSheet(t, "", &zip.FileHeader{Name: "large", UncompressedSize64: source.MaxSize}), "size limit of 256 MiB"},
		{document.Bytes(), "is not an .xlsx workbook"},
		{[]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"), "or has a password"},
	} {
		if _, err := read(t, bad.data, ""); err == nil || !strings.Contains(err.Error(), bad.want) {
			t.Errorf("got %v, want %s", err, bad.want)
		}
	}
}

// FuzzSheet checks that any rows give an error, or a sheet that is as wide as it says.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" t="b"><v>1</v></c><c s="0"><f>A1</f><v>1e3</v></c></row>`)
	f.Fuzz(func(t *testing.T, rows string) {
		sheet, err := read(t, withRows(t, rows), "")
		if err == nil && slices.ContainsFunc(sheet.Rows, func(r Row) bool { return r.Number < 1 || len(r.Cells) > sheet.Width }) {
			t.Errorf("got %+v", sheet)
		}
	})
}

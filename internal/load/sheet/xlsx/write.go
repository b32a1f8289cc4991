package xlsx

import (
	"archive/zip"
	"bufio"
	"cmp"
	"compress/flate"
	"encoding/xml"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"
)

const (
	mainNamespace    = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
	officeNamespace  = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
	packageNamespace = "http://schemas.openxmlformats.org/package/2006"
	contentType      = "application/vnd.openxmlformats-officedocument.spreadsheetml"

	// firstCustomFormat is the lowest number that no built-in format has.
	firstCustomFormat = 164
)

// A Writer writes a workbook of one sheet, a row at a time, in constant memory.
// It writes no formula, and the same rows give the same bytes.
type Writer struct {
	archive *zip.Writer
	// sheet keeps the first error of a write.
	sheet *bufio.Writer
	rows  int
	// formats are those in use. Style 0 is the general one, and style i+1 has format i.
	formats []Format
	styles  map[Format]int
}

// NewWriter starts a workbook, whose first row stays in view.
func NewWriter(out io.Writer) (*Writer, error) {
	w := &Writer{archive: zip.NewWriter(out), styles: map[Format]int{}}
	w.archive.RegisterCompressor(zip.Deflate, func(out io.Writer) (io.WriteCloser, error) { return flate.NewWriter(out, flate.BestSpeed) })
	err := cmp.Or(
		w.addPart("[Content_Types].xml", `<Types xmlns="`+packageNamespace+`/content-types">`+
			`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>`+
			`<Default Extension="xml" ContentType="application/xml"/>`+
			`<Override PartName="/xl/workbook.xml" ContentType="`+contentType+`.sheet.main+xml"/>`+
			`<Override PartName="/xl/worksheets/sheet1.xml" ContentType="`+contentType+`.worksheet+xml"/>`+
			`<Override PartName="/xl/styles.xml" ContentType="`+contentType+`.styles+xml"/></Types>`),
		w.addPart("_rels/.rels", `<Relationships xmlns="`+packageNamespace+`/relationships">`+
			`<Relationship Id="rId1" Type="`+officeNamespace+`/officeDocument" Target="xl/workbook.xml"/></Relationships>`),
		w.addPart("xl/workbook.xml", `<workbook xmlns="`+mainNamespace+`" xmlns:r="`+officeNamespace+`">`+
			`<bookViews><workbookView/></bookViews><sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>`),
		w.addPart("xl/_rels/workbook.xml.rels", `<Relationships xmlns="`+packageNamespace+`/relationships">`+
			`<Relationship Id="rId1" Type="`+officeNamespace+`/worksheet" Target="worksheets/sheet1.xml"/>`+
			`<Relationship Id="rId2" Type="`+officeNamespace+`/styles" Target="styles.xml"/></Relationships>`),
	)
	if err != nil {
		return nil, err
	}
	part, err := w.archive.Create("xl/worksheets/sheet1.xml")
	if err != nil {
		return nil, err
	}
	w.sheet = bufio.NewWriter(part)
	// The columns are wide enough for a date with its time.
	w.write(xml.Header, `<worksheet xmlns="`, mainNamespace, `"><sheetViews><sheetView workbookViewId="0">`,
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>`,
		`<sheetFormatPr defaultColWidth="18" defaultRowHeight="15"/><sheetData>`)
	return w, nil
}

func (w *Writer) addPart(name, content string) error {
	part, err := w.archive.Create(name)
	if err == nil {
		_, err = io.WriteString(part, xml.Header+content)
	}
	return err
}

func (w *Writer) write(parts ...string) {
	for _, part := range parts {
		w.sheet.WriteString(part)
	}
}

// Add adds a row.
func (w *Writer) Add(cells []Cell) error {
	w.rows++
	if w.rows > maxRows || len(cells) > maxColumns {
		return fmt.Errorf("a workbook holds at most %d rows of %d cells; write CSV", maxRows, maxColumns)
	}
	w.write(`<row r="`, strconv.Itoa(w.rows), `">`)
	for i, cell := range cells {
		if len(cell.Text) > maxTextLength && utf8.RuneCountInString(cell.Text) > maxTextLength {
			return fmt.Errorf("the text for cell %s is longer than the %d characters that a workbook allows; write CSV", Reference(i, w.rows), maxTextLength)
		}
		if cell.Text != "" {
			w.write(`<c r="`, Reference(i, w.rows), `"`)
			w.writeValue(cell)
			w.write(`</c>`)
		}
	}
	_, err := w.sheet.WriteString(`</row>`)
	return err
}

// writeValue writes the rest of a cell's tag, and its content.
func (w *Writer) writeValue(cell Cell) {
	switch {
	case cell.Kind == Number || cell.Kind == Date:
		if cell.Format != nil {
			w.write(` s="`, strconv.Itoa(w.style(*cell.Format)), `"`)
		}
		w.write(`><v>`, storedDigits(cell), `</v>`)
	case cell.Kind == Boolean && cell.Text == "TRUE":
		w.write(` t="b"><v>1</v>`)
	case cell.Kind == Boolean:
		w.write(` t="b"><v>0</v>`)
	case cell.Kind == Error:
		w.write(` t="e"><v>`, xmlText(cell.Text), `</v>`)
	default:
		w.write(` t="inlineStr"><is><t xml:space="preserve">`, xmlText(escaped(cell.Text)), `</t></is>`)
	}
}

func storedDigits(cell Cell) string {
	// A whole number may have more digits than a float holds.
	if digits := strings.TrimLeft(cell.Text, "0"); digits != "" && strings.Trim(digits, "0123456789") == "" {
		return digits
	}
	if 1e-4 <= cell.Value && cell.Value < 1e15 {
		return strconv.FormatFloat(cell.Value, 'f', -1, 64)
	}
	return strconv.FormatFloat(cell.Value, 'G', -1, 64)
}

// escaped is the inverse of [unescaped].
func escaped(text string) string {
	if strings.Contains(text, "_x") {
		text = escape().ReplaceAllString(text, "_x005F$0")
	}
	var out strings.Builder
	for _, r := range text {
		if r < ' ' && r != '\t' && r != '\n' || r == 0xfffe || r == 0xffff {
			fmt.Fprintf(&out, "_x%04X_", r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func xmlText(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // a builder takes every write
	return out.String()
}

func (w *Writer) style(format Format) int {
	if w.styles[format] == 0 {
		w.formats = append(w.formats, format)
		w.styles[format] = len(w.formats)
	}
	return w.styles[format]
}

// Close ends the workbook.
func (w *Writer) Close() error {
	w.write(`</sheetData></worksheet>`)
	return cmp.Or(w.sheet.Flush(), w.addPart("xl/styles.xml", w.styleSheet()), w.archive.Close())
}

func (w *Writer) styleSheet() string {
	var codes, styles strings.Builder
	customs := 0
	for _, format := range append([]Format{{}}, w.formats...) {
		id := format.BuiltIn
		if format.Code != "" {
			id = firstCustomFormat + customs
			customs++
			fmt.Fprintf(&codes, `<numFmt numFmtId="%d" formatCode="%s"/>`, id, xmlText(format.Code))
		}
		fmt.Fprintf(&styles, `<xf numFmtId="%d" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`, id)
	}
	return fmt.Sprintf(`<styleSheet xmlns="%s"><numFmts count="%d">%s</numFmts>`+
		`<fonts count="1"><font><sz val="11"/><name val="Calibri"/></font></fonts>`+
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>`+
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>`+
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>`+
		`<cellXfs count="%d">%s</cellXfs>`+
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`,
		mainNamespace, customs, &codes, len(w.formats)+1, &styles)
}

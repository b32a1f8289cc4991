package xlsx

import (
	"archive/zip"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/base/spell"
)

// A Sheet is the cells of a worksheet.
type Sheet struct {
	Name string
	// Rows are those that hold a value.
	Rows []Row
	// Width is the length of the longest row.
	Width int
	// Others name the other visible sheets with values, if none was asked for.
	Others []string
}

// A Row has its cells from column A up to the last that is not empty.
type Row struct {
	// Number counts from 1.
	Number int
	Cells  []Cell
}

// IsWorkbook reports whether a file that starts with head is for [Read], which
// may yet refuse it.
func IsWorkbook(head []byte) bool {
	return strings.HasPrefix(string(head), "PK\x03\x04") || isCompoundFile(head)
}

func isCompoundFile(head []byte) bool { return strings.HasPrefix(string(head), "\xd0\xcf\x11\xe0") }

// A refusal is an error about a workbook that is not damaged. It follows the file's name.
type refusal string

func (r refusal) Error() string { return string(r) }

const notXLSX refusal = "is not an .xlsx workbook, or has a password; save it as .xlsx without one, or as CSV"

// Read returns the named sheet or, for "", the first visible one that holds a
// value. It refuses a workbook that unpacks to more than [source.MaxSize].
func Read(ctx context.Context, name string, data *io.SectionReader, sheet string) (*Sheet, error) {
	b := &book{ctx: ctx, parts: map[string]*zip.File{}}
	found, err := b.read(data, sheet)
	_, refused := errors.AsType[refusal](err)
	switch {
	case err == nil:
		return found, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case refused:
		return nil, fmt.Errorf("%s %w", name, err)
	}
	return nil, fmt.Errorf("%s is a damaged workbook (%w); open it in a spreadsheet, and save it again", name, err)
}

type book struct {
	ctx context.Context
	// parts are the files of the archive, by their names in lower case.
	parts    map[string]*zip.File
	sheets   []listedSheet
	texts    []string
	styles   []style
	from1904 bool
	// recalculates says that a spreadsheet is to compute all formulas when it opens the workbook.
	recalculates bool
}

type listedSheet struct {
	Name         string `xml:"name,attr"`
	State        string `xml:"state,attr"`
	Relationship string `xml:"id,attr"`
	part         string
}

func (s listedSheet) hidden() bool { return s.State != "" && s.State != "visible" }

func (b *book) read(data *io.SectionReader, wanted string) (*Sheet, error) {
	if err := b.open(data); err != nil {
		return nil, err
	}
	if err := b.readContents(); err != nil {
		return nil, err
	}
	if wanted == "" {
		return b.firstSheet()
	}
	var names []string
	for _, listed := range b.sheets {
		if strings.EqualFold(source.Normalize(listed.Name), source.Normalize(wanted)) {
			return b.readSheet(listed, maxRows)
		}
		names = append(names, listed.Name)
	}
	hint := cmp.Or(spell.Hint(wanted, names), fmt.Sprintf("; its sheets are %q", names))
	return nil, refusal(fmt.Sprintf("has no sheet %q%s", wanted, hint))
}

func (b *book) open(data *io.SectionReader) error {
	var head [4]byte
	if n, _ := data.ReadAt(head[:], 0); isCompoundFile(head[:n]) {
		return notXLSX
	}
	archive, err := zip.NewReader(data, data.Size())
	if err != nil {
		return err
	}
	// Package zip sees to it that no part is larger than it says.
	room := uint64(source.MaxSize)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return refusal(fmt.Sprintf("unpacks to more than the size limit of %d MiB; save the sheet as CSV", source.MaxSize>>20))
		}
		room -= part.UncompressedSize64
		b.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	return nil
}

// readContents reads the list of sheets, and what the sheets share.
func (b *book) readContents() error {
	if b.parts["_rels/.rels"] == nil {
		return notXLSX
	}
	roots, err := b.relationships("")
	if err != nil {
		return err
	}
	main := roots.target("officeDocument")
	if !strings.HasSuffix(main, ".xml") {
		return notXLSX
	}
	var workbook struct {
		XMLName    xml.Name
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []listedSheet `xml:"sheets>sheet"`
	}
	if err := decode(b, main, &workbook); err != nil {
		return err
	}
	if workbook.XMLName.Local != "workbook" {
		return notXLSX
	}
	links, err := b.relationships(main)
	if err != nil {
		return err
	}
	b.from1904 = workbook.Properties.From1904
	b.recalculates = workbook.Calculation.OnLoad
	for _, listed := range workbook.Sheets {
		i := slices.IndexFunc(links, func(r relationship) bool { return r.ID == listed.Relationship })
		if i >= 0 && path.Base(links[i].Type) == "worksheet" {
			listed.part = links[i].Target
			b.sheets = append(b.sheets, listed)
		}
	}
	return cmp.Or(b.readStyles(links.target("styles")), b.readTexts(links.target("sharedStrings")))
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:",attr"`
	Target string `xml:",attr"`
}

type relationships []relationship

// target returns the first part of a type, or "".
func (links relationships) target(kind string) string {
	for _, link := range links {
		if path.Base(link.Type) == kind {
			return link.Target
		}
	}
	return ""
}

// relationships returns the links from a part, or from the package for "", with their targets as keys of b.parts.
func (b *book) relationships(part string) (relationships, error) {
	folder, file := path.Split(part)
	var list struct {
		Links relationships `xml:"Relationship"`
	}
	err := decode(b, folder+"_rels/"+file+".rels", &list)
	for i, link := range list.Links {
		target, isAbsolute := strings.CutPrefix(link.Target, "/")
		if !isAbsolute {
			target = path.Join(folder, target)
		}
		list.Links[i].Target = strings.ToLower(target)
	}
	return list.Links, err
}

func (b *book) readStyles(part string) error {
	if b.parts[part] == nil {
		return nil
	}
	type numberFormat struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var sheet struct {
		Formats []numberFormat `xml:"numFmts>numFmt"`
		Styles  []numberFormat `xml:"cellXfs>xf"`
	}
	if err := decode(b, part, &sheet); err != nil {
		return err
	}
	byID := map[int]style{0: {}}
	for _, custom := range sheet.Formats {
		format := &Format{Code: custom.Code}
		byID[custom.ID] = style{format, format.notation()}
	}
	for _, used := range sheet.Styles {
		if _, known := byID[used.ID]; !known {
			byID[used.ID] = style{&Format{BuiltIn: used.ID}, builtInNotation(used.ID)}
		}
		b.styles = append(b.styles, byID[used.ID])
	}
	return nil
}

func (b *book) firstSheet() (first *Sheet, err error) {
	for _, listed := range b.sheets {
		if listed.hidden() {
			continue
		}
		most := maxRows
		if first != nil {
			most = 1
		}
		sheet, err := b.readSheet(listed, most)
		switch {
		case err != nil && first == nil:
			return nil, err
		case err == nil && len(sheet.Rows) == 0:
		case first == nil:
			first = sheet
		default:
			first.Others = append(first.Others, listed.Name)
		}
	}
	return cmp.Or(first, &Sheet{}), nil
}

func (b *book) openPart(name string) (io.ReadCloser, error) {
	if b.parts[name] == nil {
		return nil, errors.New(name + " is missing")
	}
	return b.parts[name].Open()
}

// decode reads a whole part into a struct.
func decode[Content any](b *book, name string, into *Content) error {
	part, err := b.openPart(name)
	if err != nil {
		return err
	}
	defer part.Close()
	if err := xml.NewDecoder(part).Decode(into); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	// The checksum is compared at the end.
	_, err = io.Copy(io.Discard, part)
	return err
}

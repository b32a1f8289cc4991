package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/chars"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/urfave/cli/v2"
)

// tableFlags are --facts, and the flags that settle what the file of a table leaves open.
func tableFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringSliceFlag{Name: "facts", Usage: "read facts from a CSV, TSV or .xlsx table, given as `NAME=FILE`", TakesFile: true},
		&cli.StringSliceFlag{Name: "decimal", Usage: "read a table's numbers with the decimal `MARK`, point or comma; NAME=MARK is for one table of --facts, as with the next four flags"},
		&cli.StringSliceFlag{Name: "header", Usage: "take `LINE` for the header of a table"},
		&cli.StringSliceFlag{Name: "text", Usage: "keep the cells under `HEADING` as atoms; repeatable"},
		&cli.StringSliceFlag{Name: "degree-column", Usage: "take a table's degrees from the column under `HEADING`, or from none"},
		&cli.StringSliceFlag{Name: "sheet", Usage: "read the sheet `NAME` of a workbook"},
	}
}

// rowsFlags are those of a command that takes the rows of a table as instances of its goal.
func rowsFlags(usage string) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "rows", Usage: usage, TakesFile: true},
		&cli.StringSliceFlag{Name: "column", Usage: "give a variable of the goal the column under another heading, as `VARIABLE=HEADING`; repeatable"},
	}
}

// A tableFile is one of --facts or, with no predicate, that of --rows.
type tableFile struct{ predicate, path string }

func (s *session) tableFiles() (files []tableFile, err error) {
	for _, value := range s.flags.StringSlice("facts") {
		name, path, _ := strings.Cut(value, "=")
		name = source.Normalize(name)
		if !chars.IsName(name) || path == "" {
			return nil, fmt.Errorf("--facts: got %q, want NAME=FILE with a name that starts in lower case, as in near=near.csv", value)
		}
		files = append(files, tableFile{name, path})
	}
	if path := s.flags.String("rows"); path != "" {
		files = append(files, tableFile{path: path})
	}
	return files, nil
}

// readTables adds the files of --facts to options.
func (s *session) readTables(options *program.Options) error {
	files, err := s.tableFiles()
	if err != nil {
		return err
	}
	for _, file := range files {
		if file.predicate == "" {
			continue
		}
		layout, err := s.layoutOf(file, files)
		if err != nil {
			return err
		}
		data, err := s.read(file.path)
		if err != nil {
			return err
		}
		options.Tables = append(options.Tables, program.Table{Predicate: file.predicate, Source: data})
		options.Layouts = append(options.Layouts, layout)
	}
	for _, name := range []string{"goal", "entry", "atom"} {
		switch value := s.flags.Value(name).(type) {
		case string:
			options.Goals = append(options.Goals, source.Normalize(value))
		case cli.StringSlice:
			options.Goals = append(options.Goals, value.Value()...)
		}
	}
	return nil
}

// openedRows are the table of --rows, with what the flags say of it.
type openedRows struct {
	name    string
	data    io.Reader
	layout  program.Layout
	columns map[string]string
	close   func() error
}

// openRows opens the table of --rows. Call it after loading the program.
func (s *session) openRows() (rows openedRows, err error) {
	rows.name, err = s.required("rows", "cases.csv")
	if err != nil {
		return rows, err
	}
	files, err := s.tableFiles()
	if err != nil {
		return rows, err
	}
	rows.layout, err = s.layoutOf(tableFile{path: rows.name}, files)
	if err != nil {
		return rows, err
	}
	rows.columns, err = s.readColumns()
	switch {
	case err != nil:
		return rows, err
	case rows.name == "-" && s.stdin != nil:
		return rows, errors.New("--rows: standard input has already been read for another file")
	case rows.name == "-":
		rows.name = "stdin"
		rows.data = s.flags.App.Reader
		rows.close = func() error { return nil }
		return rows, nil
	}
	file, err := source.Open(rows.name)
	rows.data = file
	rows.close = file.Close
	return rows, err
}

func (s *session) readColumns() (map[string]string, error) {
	columns := map[string]string{}
	for _, value := range s.flags.StringSlice("column") {
		variable, heading, _ := strings.Cut(source.Normalize(value), "=")
		variable = strings.TrimSpace(variable)
		if !chars.IsVariable(variable) || heading == "" {
			return nil, fmt.Errorf("--column: got %q, want VARIABLE=HEADING, as in Debt='Monthly debt'", value)
		}
		if columns[variable] != "" {
			return nil, fmt.Errorf("--column: %s is given two columns", variable)
		}
		columns[variable] = heading
	}
	return columns, nil
}

// layoutOf returns what the flags say of one of the command's tables.
func (s *session) layoutOf(file tableFile, all []tableFile) (program.Layout, error) {
	layout, err := s.frameOf(file, all)
	if err != nil {
		return layout, err
	}
	// A heading is for the tables that have it. If none has, each says so.
	isForOthers := func(heading string) bool {
		has := func(other tableFile) bool { return s.mayHaveHeading(other, all, heading) }
		return len(all) > 1 && !has(file) && slices.ContainsFunc(all, has)
	}
	own, common := s.valuesFor("text", file, all)
	layout.Text = append(own, slices.DeleteFunc(common, isForOthers)...)
	layout.DegreeColumn, err = s.valueFor("degree-column", file, all, func(heading string) bool {
		return heading != sheet.NoDegreeColumn && isForOthers(heading)
	})
	return layout, err
}

// frameOf returns the part of a table's layout that it takes to find its headings.
func (s *session) frameOf(file tableFile, all []tableFile) (layout program.Layout, err error) {
	// The lines and sheets of --rows are not those of a table of facts.
	rows := all[len(all)-1]
	besideRows := rows.predicate == "" && file != rows
	decimal, decimalErr := s.valueFor("decimal", file, all, func(string) bool { return false })
	name, sheetErr := s.valueFor("sheet", file, all, func(string) bool { return besideRows && isWorkbookName(rows.path) })
	header, headerErr := s.valueFor("header", file, all, func(string) bool { return besideRows })
	line, _ := strconv.Atoi(header)
	switch {
	case !slices.Contains([]string{"", "point", "comma"}, decimal):
		return layout, fmt.Errorf("--decimal: got %q, want point or comma", decimal)
	case header != "" && line < 1:
		return layout, fmt.Errorf("--header: got %q, want the number of a line, from 1", header)
	}
	return program.Layout{Decimal: decimal, Sheet: name, Header: line}, cmp.Or(decimalErr, sheetErr, headerErr)
}

// valueFor returns the one value that a flag has for a table, or "".
func (s *session) valueFor(flag string, file tableFile, all []tableFile, isForOthers func(value string) bool) (string, error) {
	own, common := s.valuesFor(flag, file, all)
	if len(own) > 1 || len(common) > 1 {
		return "", fmt.Errorf("--%s takes one value for a table; for one table of --facts, put its name and = before the value", flag)
	}
	return cmp.Or(append(own, slices.DeleteFunc(common, isForOthers)...)...), nil
}

// valuesFor returns the values of a flag that name a table's predicate, and those that name no table.
func (s *session) valuesFor(flag string, file tableFile, all []tableFile) (own, common []string) {
	for _, value := range s.flags.StringSlice(flag) {
		name, rest, isScoped := strings.Cut(source.Normalize(value), "=")
		switch {
		case !isScoped || name == "" || !slices.ContainsFunc(all, func(other tableFile) bool { return other.predicate == name }):
			common = append(common, value)
		case name == file.predicate:
			own = append(own, rest)
		}
	}
	return own, common
}

// mayHaveHeading looks at the header of a table, unless that would use up a stream.
func (s *session) mayHaveHeading(file tableFile, all []tableFile, heading string) bool {
	if info, err := os.Stat(file.path); err != nil || !info.Mode().IsRegular() {
		return true
	}
	data, err := os.Open(file.path)
	if err != nil {
		return true
	}
	defer data.Close()
	layout, _ := s.frameOf(file, all) // reading the table reports a bad flag
	headings, err := sheet.Headings(s.ctx, sheet.Source{Name: file.path, Data: data, Layout: sheet.Layout(layout)})
	return err != nil || slices.ContainsFunc(headings, func(other string) bool { return sheet.SameHeading(heading, other) })
}

func isWorkbookName(path string) bool { return strings.EqualFold(filepath.Ext(path), ".xlsx") }

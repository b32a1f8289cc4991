package program

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/load/sheet"
)

// A Table is a CSV or TSV file with a header row and then a fact a row. A column
// headed "degree" gives the degree, and the other columns are the arguments.
// Its predicate is dynamic, so a transformed program takes any such table.
type Table struct {
	Predicate string
	Source    Source
}

// readTables gives in the facts of the tables.
func (o Options) readTables(in *checked.Input) error {
	var faults []error
	for _, table := range o.Tables {
		faults = append(faults, table.read(in))
	}
	return errors.Join(faults...)
}

func (t Table) read(in *checked.Input) error {
	file, err := source.Decode(t.Source.Name, t.Source.Data)
	if err != nil {
		return err
	}
	facts, err := sheet.Read(t.Predicate, file, in.Operators)
	if err != nil {
		return err
	}
	in.Given = append(in.Given, facts.Clauses...)
	in.Warnings = append(in.Warnings, facts.Warnings...)
	if doubt := source.DoubtEncoding(file, t.Source.Data); doubt != nil {
		in.Warnings = append(in.Warnings, doubt)
	}
	return nil
}

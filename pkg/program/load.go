package program

import (
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/internal/lang/translate"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/lattice"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// A Source is the content of a file, in any encoding that editors save.
type Source struct {
	// Name is for messages. The extension of a program's first source gives its
	// dialect: .pl and .pro are plain Prolog, and .bpl is Bousi~Prolog.
	// A source whose name ends in .lat or .lat.pl is the lattice file.
	Name string
	Data []byte
}

// Options supply what a program's own text does not.
type Options struct {
	// Dialect is the tool that the sources were written for: "fuzzpe", "fasill", "floper",
	// "bousi" or "prolog". It takes the place of a dialect directive, which takes that of
	// the extension.
	Dialect string
	// One of Lattice, LatticeName and LatticeFile may take the place of a lattice
	// directive. The name is written as in the directive: "powerset([a, b])".
	// The file is Prolog, as FASILL and FLOPER write lattices.
	Lattice     *lattice.Lattice
	LatticeName string
	LatticeFile *Source
	// Open reads the lattice file that a directive names in the source called
	// from. If it is nil, such a directive is an error.
	Open func(path, from string) (Source, error)
	// Similarity holds further equations.
	Similarity []Source
	// Tables hold further facts.
	Tables []Table
	// Layouts has one for each of Tables, in order. Those left out are zero.
	Layouts []Layout
	// Goals, in source syntax, are those that are known to be coming. Where the cells
	// of tables are compared with the program's constants, theirs count too.
	Goals []string
	// Values replace symbolic constants, in the program and in its goals. Both
	// sides are source text: "#w" is "0.5", and "#&c" is "&prod".
	Values map[string]string
}

// Parse loads a program from one text. See [Load].
func Parse(name, text string) (*Program, error) {
	return Load([]Source{{name, []byte(text)}}, Options{})
}

// Load reads sources, in order, as one program. An error in them is an
// *[ast.Diagnostic], or several of those joined.
func Load(sources []Source, options Options) (*Program, error) {
	var in checked.Input
	if err := options.chooseLattice(sources, &in); err != nil {
		return nil, err
	}
	sources = slices.DeleteFunc(slices.Clone(sources), Source.isLattice)
	err := options.parseInDialect(sources, &in)
	if err != nil {
		return nil, err
	}
	in.Given, err = parseAll(options.Similarity, &in)
	if err != nil {
		return nil, err
	}
	if err := options.readTables(&in); err != nil {
		return nil, err
	}
	in.Values, err = symbolic.ParseValues(options.Values, in.Operators)
	if err != nil {
		return nil, err
	}
	checked, err := checked.Check(in)
	if err != nil {
		return nil, err
	}
	return seal(checked), nil
}

// parseProgram parses the sources, and again if they name a lattice file, since
// its operators hold for them.
func (o Options) parseProgram(sources []Source, in *checked.Input) (err error) {
	in.Clauses, err = parseAll(sources, in)
	if in.Lattice != nil {
		return err
	}
	switch found, loadErr := o.obeyLatticeDirective(in); {
	case loadErr != nil:
		return loadErr
	case found:
		in.Clauses, err = parseAll(sources, in)
	}
	return err
}

// parseAll parses each source with the operators that the earlier ones left.
func parseAll(sources []Source, in *checked.Input) (clauses []ast.Clause, err error) {
	var faults []error
	for _, s := range sources {
		parsed, err := parse(s, in)
		if err != nil {
			faults = append(faults, s.explainTable(err))
		}
		if parsed != nil {
			// Rules usually come before a long file of facts, whose slice has room to spare.
			in.Operators = parsed.Operators
			if len(clauses) < len(parsed.Clauses) {
				clauses = slices.Insert(parsed.Clauses, 0, clauses...)
			} else {
				clauses = append(clauses, parsed.Clauses...)
			}
		}
	}
	return clauses, errors.Join(faults...)
}

func parse(s Source, in *checked.Input) (*parser.Result, error) {
	file, err := source.Decode(s.Name, s.Data)
	if err != nil {
		return nil, err
	}
	parsed, err := parser.ParseFile(file, parser.Options{Operators: in.Operators, Dialect: in.Dialect.String()})
	if !in.Dialect.Has(dialect.PrologSyntax) {
		return parsed, err
	}
	selection := translate.Select(parsed.Clauses)
	in.Warnings = append(in.Warnings, selection.Warnings...)
	parsed.Clauses = translate.Clauses(selection.Clauses, parsed.Operators)
	var faults []error
	for _, fault := range source.Diagnostics(err) {
		if fault.Pos.File == nil || !selection.Skips(fault.Pos.Offset) {
			faults = append(faults, fault)
		}
	}
	return parsed, errors.Join(faults...)
}

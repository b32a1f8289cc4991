package program

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/core"
	"github.com/fuzzpe/fuzzpe/internal/source"
	"github.com/fuzzpe/fuzzpe/internal/truth"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/lattice"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// A Source is the content of a file, in any encoding that editors save.
type Source struct {
	// Name is for messages. The extension of a program's first source gives its
	// dialect: .pl and .pro are plain Prolog, and .bpl is Bousi~Prolog.
	Name string
	Data []byte
}

// Options supply what a program's own text does not.
type Options struct {
	// Lattice or LatticeName takes the place of a lattice directive. The name is
	// written as in the directive: "interval", "powerset([a, b])".
	Lattice     *lattice.Lattice
	LatticeName string
	// Similarity holds further equations.
	Similarity []Source
}

// Parse loads a program from one text. See [Load].
func Parse(name, text string) (*Program, error) {
	return Load([]Source{{name, []byte(text)}}, Options{})
}

// Load reads sources, in order, as one program. An error in them is an
// *[ast.Diagnostic], or several of those joined.
func Load(sources []Source, options Options) (*Program, error) {
	var in core.Input
	if len(sources) > 0 {
		in.Dialect = core.DialectOf(sources[0].Name)
	}
	var err error
	if in.Lattice, err = options.lattice(); err != nil {
		return nil, err
	}
	if in.Clauses, err = parseAll(sources, &in.Operators); err != nil {
		return nil, err
	}
	if in.Given, err = parseAll(options.Similarity, &in.Operators); err != nil {
		return nil, err
	}
	checked, err := core.Check(in)
	if err != nil {
		return nil, err
	}
	return seal(checked), nil
}

func (o Options) lattice() (*truth.Lattice, error) {
	if o.Lattice != nil {
		return (*truth.Handle)(o.Lattice).Lattice(), nil
	}
	if o.LatticeName == "" {
		return nil, nil
	}
	name, place, err := parser.ParseTerm(&ast.File{Name: "lattice", Text: o.LatticeName}, parser.Options{})
	if err != nil {
		return nil, err
	}
	named, err := truth.Named(name)
	if err != nil {
		return nil, core.Fault(place, err.Error())
	}
	return named, nil
}

// parseAll parses each source with the operators that the earlier ones left.
func parseAll(sources []Source, operators **ast.Operators) (clauses []ast.Clause, err error) {
	var faults []error
	for _, s := range sources {
		parsed, err := parse(s, *operators)
		if err != nil {
			faults = append(faults, err)
			continue
		}
		clauses, *operators = append(clauses, parsed.Clauses...), parsed.Operators
	}
	return clauses, errors.Join(faults...)
}

func parse(s Source, operators *ast.Operators) (*parser.Result, error) {
	file, err := source.Decode(s.Name, s.Data)
	if err != nil {
		return nil, err
	}
	return parser.ParseFile(file, parser.Options{Operators: operators})
}

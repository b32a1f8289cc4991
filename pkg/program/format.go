package program

import (
	"errors"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/symbolic"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// Format returns each source in the layout of [parser.Format]. It checks syntax
// only. As in [Load], the operators of the lattice file and of earlier sources hold,
// and [Options.Values] replace their symbols.
func Format(sources []Source, options Options) ([]string, error) {
	var in checked.Input
	if options.LatticeFile != nil {
		if err := loadLattice(*options.LatticeFile, &in); err != nil {
			return nil, err
		}
	}
	var err error
	in.Dialect, err = options.presumedDialect(slices.DeleteFunc(slices.Clone(sources), Source.isLattice))
	if err != nil {
		return nil, err
	}
	texts := make([]string, len(sources))
	faults := make([]error, len(sources))
	for i, s := range sources {
		texts[i], faults[i] = options.format(s, &in)
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	return texts, nil
}

// format formats s, and leaves its operators in in.
func (o Options) format(s Source, in *checked.Input) (string, error) {
	file, err := source.Decode(s.Name, s.Data)
	if err != nil {
		return "", err
	}
	syntax := parser.Options{Operators: in.Operators, Prolog: s.isLattice()}
	// Files that are formatted together need not be of one program. Only a dialect that no
	// extension gives holds for the next.
	if o.Dialect == "" && !s.hasExtension(".sim") && !s.isLattice() && (in.Dialect.Extension() != "" || dialect.OfFile(s.Name) != dialect.Fuzzpe) {
		in.Dialect = dialect.OfFile(s.Name)
	}
	if !s.isLattice() {
		syntax.Dialect = in.Dialect.String()
	}
	parsed, err := parser.ParseFile(file, syntax)
	if stated := o.statedDialect(parsed.Clauses, in.Dialect); stated != in.Dialect {
		in.Dialect = stated
		syntax.Dialect = stated.String()
		parsed, err = parser.ParseFile(file, syntax)
	}
	if err != nil && o.LatticeFile == nil {
		// What is missing may be the operators of a lattice file that it names.
		syntax.Operators = o.namedOperators(parsed.Clauses, syntax.Operators)
		parsed, _ = parser.ParseFile(file, syntax)
	}
	in.Operators = parsed.Operators
	if len(o.Values) > 0 {
		file.Text, err = o.withValues(file, parsed)
		if err != nil {
			return "", err
		}
	}
	return parser.Format(file, syntax)
}

func (o Options) withValues(file *ast.File, parsed *parser.Result) (string, error) {
	values, err := symbolic.ParseValues(o.Values, parsed.Operators)
	if err != nil {
		return "", err
	}
	var symbols []ast.Symbol
	for _, clause := range parsed.Clauses {
		symbols = append(symbols, symbolic.InClause(clause)...)
	}
	values.NameDefaults(symbols)
	return values.Text(file, parsed.Clauses, ast.Printer{Operators: parsed.Operators}), nil
}

// namedOperators returns the operators of the lattice file that clauses name, or else fallback.
func (o Options) namedOperators(clauses []ast.Clause, fallback *ast.Operators) *ast.Operators {
	in := checked.Input{Clauses: clauses}
	if found, err := o.obeyLatticeDirective(&in); !found || err != nil {
		return fallback
	}
	return in.Operators
}

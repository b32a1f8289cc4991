// Package export writes a fuzzy program as a stand-alone Prolog file.
//
// Each predicate gains a last argument for the degree, and has the answers that
// package eval finds, in the same order. Most rules become the clause that one
// would write by hand: where bottom absorbs, a failure step is just failure.
//
// A predicate that is called under another connective, such as an average or
// the Łukasiewicz conjunction, also gets a version that takes the context of
// the call. That version takes failure steps, and abandons a derivation once
// the whole goal can only end in bottom. Goals that are data until run time go
// to a small interpreter. The file holds only the support code that it uses.
package export

import (
	"errors"
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A File is an exported program.
type File struct {
	// Text is the source, for SWI-Prolog 9 or later.
	Text string
	// Renamed lists the predicates whose names Prolog keeps for itself.
	Renamed []Renaming
}

// A Renaming says what a predicate of the fuzzy program is called in the file.
type Renaming struct {
	From, To ast.Symbol
}

// Prolog exports p, with the lattice, equations and facts that it was loaded
// with. An error names what the file could not express.
func Prolog(p *program.Program) (*File, error) {
	source := bridge.Open(p)
	if err := source.NeedValues("export"); err != nil {
		return nil, err
	}
	if err := checkExpressible(source); err != nil {
		return nil, err
	}
	e := newExporter(source)
	rules := e.rules()
	support, err := e.support(rules)
	if err != nil {
		return nil, err
	}
	return &File{Text: e.header() + rules + support, Renamed: e.names.renamed}, nil
}

func checkExpressible(p *checked.Program) error {
	switch {
	case len(p.Rewrites) > 0:
		return checked.Fault(p.Rewrites[0].Place, "cannot export a functional rule: Prolog does not narrow")
	case !isBuiltIn(p.Lattice) && latticefile.Of(p.Lattice) == nil:
		return fmt.Errorf("cannot export the lattice %s: it is written in Go", p.Lattice.Name)
	case p.Flags.DepthLimit > 0:
		return errors.New("cannot export the flag depth_limit: the Prolog file does not count steps")
	case !p.And.Has(degree.TopIdentity | degree.Monotone):
		return fmt.Errorf("cannot export %s as the default &: it must be monotone, with top as its identity", p.And.Name)
	}
	for _, c := range p.Lattice.Connectives() {
		if p.Flags.SimplificationSteps && c.Name[0] == '&' && !c.Has(degree.BottomAbsorbs) {
			return fmt.Errorf("cannot export the flag simplification_steps together with %s, which bottom does not absorb", c.Name)
		}
	}
	return nil
}

// An exporter holds what is known of the whole program.
type exporter struct {
	*checked.Program
	names   *names
	printer ast.Printer
	// contextual holds the predicates that have a version with a context, and
	// stale those among them whose clauses were written before that was known.
	contextual map[ast.Symbol]bool
	stale      []ast.Symbol
	tables     map[ast.Symbol]bool
	// interprets says that some goal is not known until run time; counts, that
	// some construct may count abandoned derivations.
	interprets, counts bool
}

func (e *exporter) header() string {
	var out strings.Builder
	out.WriteString(`% A fuzzy logic program, exported by fuzzpe for SWI-Prolog.
% Each predicate has a last argument for the degree. Answers of degree bottom are hidden.
`)
	for _, r := range e.names.renamed {
		fmt.Fprintf(&out, "%% %s is %s here, since Prolog has the name.\n", e.indicator(r.From), e.indicator(r.To))
	}
	declarations := ""
	for _, pred := range e.Predicates {
		if pred.Dynamic {
			fmt.Fprintf(&out, "%% To add a fact to %s: assertz(fuzzy_fact(%s, Degree)).\n", e.indicator(pred.Symbol), e.printer.Term(e.newClause(0).generalCall(pred.Symbol)))
			declarations = ":- dynamic(fuzzy_fact/2).\n:- multifile(fuzzy_fact/2).\n"
		}
	}
	if e.Flags.OccursCheck {
		declarations += ":- set_prolog_flag(occurs_check, true).\n"
	}
	out.WriteString("\n:- encoding(utf8).\n:- style_check([-singleton, -no_effect]).\n" + declarations)
	return out.String()
}

func (e *exporter) indicator(s ast.Symbol) string {
	return e.printer.Term(ast.New("/", ast.Atom(s.Name), ast.Int(s.Arity)))
}

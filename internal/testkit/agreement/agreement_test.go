package agreement_test

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/library"
	"github.com/fuzzpe/fuzzpe/internal/testkit/swi"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/export"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

// A row is a line of goals.txt.
type row struct {
	goal, note string
	term       ast.Term
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func parse(text string) ast.Term {
	term, _, err := parser.ParseTerm(&ast.File{Text: text}, parser.Options{})
	return must(term, err)
}

func readRows() (rows []row) {
	for line := range strings.Lines(string(must(os.ReadFile("testdata/goals.txt")))) {
		if goal, note, _ := strings.Cut(strings.TrimSpace(line), " % "); goal != "" && goal[0] != '%' {
			rows = append(rows, row{goal, note, parse(goal)})
		}
	}
	return rows
}

func (r row) has(note string) bool { return slices.Contains(strings.Fields(r.note), note) }

// text returns a program whose first line is "row([Variables]) :- Goal."
func (r row) text() string {
	var shown []string
	for _, v := range ast.Vars(r.term) {
		if v.Name[0] != '_' {
			shown = append(shown, v.Name)
		}
	}
	return fmt.Sprintf("row([%s]) :- %s.\n%s", strings.Join(shown, ", "), r.goal, must(os.ReadFile("testdata/prelude.pl")))
}

// An outcome is the answers of row(Values), and then "error" if the search ended in one.
type outcome []string

const raised = "error"

// canonical prints a term with its variables named by their order.
func canonical(t ast.Term) string {
	vars := ast.Vars(t)
	return ast.Format(ast.Substitute(t, func(v ast.Var) ast.Term {
		i := slices.IndexFunc(vars, func(other ast.Var) bool { return other.ID == v.ID })
		return ast.Var{ID: i, Name: fmt.Sprint("V", i)}
	}))
}

func (o outcome) asSet() outcome { return slices.Compact(slices.Sorted(slices.Values(o))) }

var limits = limit.Limits{Steps: 100_000}

func run(t *testing.T, p *program.Program, reference bool) (o outcome, err error) {
	search := must(eval.New(p).Query(t.Context(), "row(Values)", eval.Options{Reference: reference, Limits: limits}))
	for a, err := range search.Answers() {
		if err != nil {
			return append(o, raised), err
		}
		o = append(o, canonical(a.Value("Values")))
	}
	return o, nil
}

func best(t *testing.T, p *program.Program) (o outcome, err error) {
	result, err := table.Best(t.Context(), p, "row(Values)", table.Options{Limits: limits})
	if err != nil {
		return outcome{raised}, err
	}
	for a := range result.Answers() {
		o = append(o, canonical(a.Bindings[0].Value))
	}
	return o.asSet(), nil
}

// checkPlace wants an error to be at the row's own goal.
func checkPlace(t *testing.T, way string, err error) {
	t.Helper()
	if err == nil {
		return
	}
	fault, placed := errors.AsType[*ast.Diagnostic](err)
	if !placed || !strings.Contains(fault.Pos.String(), "pl:1:") {
		t.Errorf("%s: got the error %q, want one at the goal", way, err)
	}
}

func check(t *testing.T, way string, got, want outcome) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Errorf("%s gives %v, and run %v", way, got, want)
	}
}

func residual(t *testing.T, p *program.Program) string {
	return must(pe.Specialize(t.Context(), p, pe.Options{Entries: []string{"row(Values)"}})).Program.String()
}

func TestEveryWayAgreesWithRun(t *testing.T) {
	t.Run("in Prolog", func(t *testing.T) { agreeWithRun(t, "row.pl") })
	t.Run("in a fuzzy program", func(t *testing.T) { agreeWithRun(t, "row.fpl") })
}

func agreeWithRun(t *testing.T, name string) {
	isFuzzy := strings.HasSuffix(name, ".fpl")
	for _, r := range readRows() {
		if isFuzzy && r.has("prolog") {
			continue
		}
		t.Run(r.goal, func(t *testing.T) {
			p := must(program.Parse(name, r.text()))
			want, err := run(t, p, false)
			checkPlace(t, "run", err)
			got, err := run(t, p, true)
			check(t, "the reference evaluator", got, want)
			checkPlace(t, "the reference evaluator", err)
			got, _ = run(t, must(program.Parse(name, residual(t, p))), false)
			check(t, "the residual", got, want)

			got, err = best(t, p)
			checkPlace(t, "best", err)
			switch {
			case isFuzzy && r.has("ordered"):
				if err != nil || len(got) < len(want) {
					t.Errorf("best gives %v and the error %v, and run %v", got, err, want)
				}
			case r.has("refused"):
				check(t, "best", got, outcome{raised})
			case r.has("more"):
				check(t, "best, less its further answers,", slices.DeleteFunc(got, func(a string) bool { return !slices.Contains(want, a) }), want.asSet())
			default:
				check(t, "best", got, want.asSet())
			}
		})
	}
}

func inProlog(t *testing.T, prolog *swi.Process, text, goal string) (o outcome) {
	t.Helper()
	const show = `, copy_term(Values, _Copy), term_variables(_Copy, _Vars), foldl([v(_N), _N, _M]>>succ(_N, _M), _Vars, 0, _),
		format("~n= ~W~n", [_Copy, [quoted(true), ignore_ops(true)]])`
	search := must(prolog.Run(swi.Job{Program: text, Goals: []string{goal + show}, Answers: 100, Inferences: 1_000_000})).Searches[0]
	for line := range strings.Lines(search.Transcript) {
		if answer, ok := strings.CutPrefix(line, "= "); ok {
			o = append(o, canonical(parse(numbered.ReplaceAllString(answer, "V$1"))))
		}
	}
	if search.End != swi.Exhausted {
		o = append(o, raised)
	}
	return o
}

// numbered matches what stands for a variable in the answers of SWI-Prolog.
var numbered = regexp.MustCompile(`\bv\((\d+)\)`)

// exported leaves out the encoding, since the text reaches SWI-Prolog decoded.
func exported(p *program.Program) string {
	return strings.Replace(must(export.Prolog(p)).Text, ":- encoding(utf8).", "", 1)
}

func TestSWIPrologAgreesWithRun(t *testing.T) {
	prolog := swi.ForTest(t)
	for _, r := range readRows() {
		t.Run(r.goal, func(t *testing.T) {
			p := must(program.Parse("row.pl", r.text()))
			want, _ := run(t, p, false)
			check(t, "the export", inProlog(t, prolog, exported(p), "row(Values, _)"), want)
			if !r.has("prolog") {
				fuzzy := must(program.Parse("row.fpl", r.text()))
				want, _ := run(t, fuzzy, false)
				check(t, "the export of a fuzzy program", inProlog(t, prolog, exported(fuzzy), "row(Values, _)"), want)
			}
			if !r.has("fuzzy") {
				check(t, "SWI-Prolog", inProlog(t, prolog, r.text(), "row(Values)"), want)
				check(t, "the residual in SWI-Prolog", inProlog(t, prolog, residual(t, p), "row(Values)"), want)
			}
		})
	}
}

func TestEveryPredicateHasARow(t *testing.T) {
	mentioned := map[ast.Symbol]bool{}
	for _, r := range readRows() {
		for sub := range ast.Subterms(r.term) {
			symbol, _ := ast.SymbolOf(sub)
			if symbol.Name == "call" {
				symbol.Arity = 1
			}
			mentioned[symbol] = true
		}
	}
	for _, symbol := range slices.Concat(builtin.Symbols(), library.NewLibrary().AllSymbols()) {
		// No goal names the built-in that stands for a string.
		if !mentioned[symbol] && symbol.Name != builtin.String {
			t.Errorf("%v has no row in testdata/goals.txt", symbol)
		}
		if builtin.Lacking(symbol, true) {
			t.Errorf("%v is listed as lacking in package builtin, but it is there", symbol)
		}
	}
}

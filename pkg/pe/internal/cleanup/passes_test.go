package cleanup

import (
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/textdiff"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

var update = flag.Bool("update", false, "rewrite what the passes make of the cases in testdata")

// A file of testdata holds the cases of one pass. Each begins "=== NAME", where the
// name gives the dialect, and has a program whose entry is p. What the pass makes of
// it follows afterMark, unless the heading ends in "unchanged". Comments give the
// goals on which both must agree, a threshold, the steps that each clause has saved,
// and the known data that the entry was specialized for.
const caseMark, afterMark = "=== ", "--- after\n"

func TestPasses(t *testing.T) {
	passes := slices.Concat(repeatedPasses(), finalPasses())
	slices.SortFunc(passes, func(a, b pass) int { return strings.Compare(a.name, b.name) })
	for _, pass := range slices.CompactFunc(passes, func(a, b pass) bool { return a.name == b.name }) {
		t.Run(pass.name, func(t *testing.T) {
			file := filepath.Join("testdata", pass.name+".txt")
			want, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			var got strings.Builder
			for _, text := range strings.Split("\n"+string(want), "\n"+caseMark)[1:] {
				before, _, _ := strings.Cut(strings.TrimSuffix(text, "\n")+"\n", afterMark)
				got.WriteString(caseMark + before + runCase(t, pass, before))
			}
			if *update {
				want = []byte(got.String())
				err = os.WriteFile(file, want, 0o644)
			}
			if err != nil || got.String() != string(want) || !strings.Contains(got.String(), afterMark) {
				t.Errorf("the results have changed, or there are none (%v):\n%s", err, textdiff.Unified(string(want), got.String()))
			}
		})
	}
}

// runCase returns afterMark and the program that the pass makes, or "" if it changes nothing.
func runCase(t *testing.T, p pass, text string) string {
	heading, source, _ := strings.Cut(text, "\n")
	name, unchanged := strings.CutSuffix(heading, " unchanged")
	check := contract.Check{Name: name, Original: source}
	saved, known := 0, ""
	for line := range strings.Lines(source) {
		switch key, value, _ := strings.Cut(strings.TrimSpace(line), ": "); key {
		case "% goal":
			check.Goals = append(check.Goals, value)
		case "% threshold":
			check.Threshold = value
		case "% known":
			known = value
		case "% saved":
			saved, _ = strconv.Atoi(value)
			check.AnyLength = true
		}
	}
	loaded, err := program.Parse(name, source)
	if err != nil {
		t.Fatal(err)
	}
	code := codeOf(bridge.Open(loaded), saved)
	if known != "" {
		entry := code.Predicates[0]
		data, _, _ := code.Original.ParseTerm("known", known)
		entry.Entry = ast.New("p", append([]ast.Term{data}, ast.Args(entry.Entry)...)...)
	}
	options := Options{Room: 20, Fuel: local.NewFuel(t.Context()), Verify: true}
	options.Fuel.Refill(1_000_000)
	options.Threshold, _ = code.Original.ParseThreshold(check.Threshold)
	changed := code.run([]pass{p}, options)
	check.Residual = textOf(code)
	if answers, err := check.Run(); err != nil || answers == 0 {
		t.Errorf("%s: %d answers, %v", name, answers, err)
	}
	if changed == unchanged {
		t.Errorf("%s: got\n%s", heading, check.Residual)
	}
	if !changed {
		return ""
	}
	return afterMark + check.Residual
}

// codeOf makes a new predicate of each of the original's.
func codeOf(p *checked.Program, saved int) *Code {
	code := New(p)
	exposures := safety.FindExposures(p)
	own := slices.DeleteFunc(slices.Clone(p.Predicates), safety.Changeable)
	renamed := func(atom ast.Term) ast.Term {
		symbol, _ := ast.SymbolOf(atom)
		if i := slices.Index(own, p.Predicate(symbol)); i >= 0 {
			return ast.New(WorkingName(i), ast.Args(atom)...)
		}
		return atom
	}
	for _, original := range own {
		parameters := make([]ast.Term, original.Symbol.Arity)
		for i := range parameters {
			parameters[i] = ast.Var{ID: i}
		}
		atom, exposure := ast.New(original.Symbol.Name, parameters...), exposures.Of(original.Symbol)
		pred := &Predicate{Definition: local.Clause{Head: renamed(atom), Body: &checked.Goal{Term: atom}, Exposure: exposure}}
		if original.Symbol.Name == "p" {
			pred.Entry = atom
		}
		for _, rule := range original.Rules {
			body := local.MapCalls(p, rule.Body, func(g *checked.Goal) checked.Formula { return checked.MapTerms(g, renamed) })
			pred.Clauses = append(pred.Clauses, local.Clause{Head: renamed(rule.Head), Body: body, Exposure: exposure, Saved: saved})
		}
		code.Add(pred)
	}
	code.Sweep()
	return code
}

// textOf undoes [codeOf].
func textOf(code *Code) string {
	named := func(pred *Predicate, args []ast.Term) ast.Term {
		symbol, _ := ast.SymbolOf(code.term(pred.Definition.Body))
		if symbol.Name == "p" && pred.Entry == nil {
			return ast.New("p_1", args...)
		}
		return ast.New(symbol.Name, args...)
	}
	var rules []*checked.Rule
	for _, pred := range code.Predicates {
		for _, clause := range pred.Clauses {
			rules = append(rules, code.rule(named(pred, ast.Args(clause.Head)), code.mapCalls(clause.Body, named)))
		}
	}
	return strings.ReplaceAll(code.Original.WithRules(rules).String(), "\n\n", "\n")
}

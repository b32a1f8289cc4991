package parser

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A generator makes terms out of the names that are hardest to print.
type generator struct{ *rand.Rand }

func newGenerator(seed uint64) generator { return generator{rand.New(rand.NewPCG(seed, 0))} }

func (g generator) pick(words string) string {
	choices := strings.Fields(words)
	return choices[g.IntN(len(choices))]
}

const operatorNames = `a prod eq with on is mod dynamic - + \ \+ = ~ < <- :- ?- --> -> ; & @ # / ^ ^^ =.. ! <-+ &+ +@ Ab é`

func (g generator) name() string {
	if g.IntN(12) == 0 {
		return g.pick(`. [] {} ' /* % a.b \n 0 ←`)
	}
	return g.pick(operatorNames + " , , | . . &prod |luka @aver a_name_that_makes_lines_break")
}

func (g generator) term(depth int) ast.Term {
	if depth > 0 && g.IntN(4) > 0 {
		args := make([]ast.Term, []int{1, 2, 2, 2, 3}[g.IntN(5)])
		for i := range args {
			args[i] = g.term(depth - 1)
		}
		return ast.New(g.name(), args...)
	}
	switch id := g.IntN(3); g.IntN(8) {
	case 0:
		return ast.Int(g.IntN(5) - 2)
	case 1:
		return ast.Float(g.NormFloat64() * math.Pow10(g.IntN(50)-25))
	case 2:
		return ast.Integer(new(big.Int).Lsh(big.NewInt(int64(id-1)), 63))
	case 3, 4:
		return ast.Var{ID: id, Name: []string{"X", "X", "_"}[id]}
	}
	return ast.Atom(g.name())
}

func (g generator) clause(prolog bool) ast.Clause {
	symbol := func() ast.Symbol { return ast.Symbol{Name: g.name(), Arity: g.IntN(3) - 1} }
	switch kind := g.IntN(10); {
	case kind == 0:
		return &ast.Directive{Goal: g.term(3)}
	case kind == 1:
		return &ast.Rule{Head: g.term(3)}
	case kind < 5 || prolog:
		return &ast.Rule{Head: g.term(2), Body: g.term(5)}
	case kind == 5:
		return &ast.Equation{Left: symbol(), Right: symbol(), Degree: g.term(2)}
	case kind == 6:
		return &ast.Setting{Name: g.pick("tnorm lcut"), Value: g.term(2)}
	case kind == 7:
		return &ast.Rewrite{Left: g.term(2), Right: g.term(3)}
	case kind == 8:
		return &ast.Rule{Head: g.term(2), Weight: g.term(2)}
	}
	return &ast.Rule{Head: g.term(2), Label: "prod", Body: g.term(3), Weight: g.term(1)}
}

func (g generator) operators(t *testing.T) (table *ast.Operators, declared []string) {
	for range g.IntN(2) * g.IntN(5) {
		priority := []int{0, 200, 200, 500, 700, 1000, 1200}[g.IntN(7)]
		kind := g.pick("xfx xfy yfx fx fy xf yf")
		name := g.pick(operatorNames)
		var err error
		table, err = table.With(priority, kind, name)
		if err != nil {
			t.Fatal(err)
		}
		declared = append(declared, fmt.Sprint(priority, " ", kind, " ", name))
	}
	return table, declared
}

// renumbered writes a clause's tree with variables numbered as the parser does.
func renumbered(variables *regexp.Regexp, c ast.Clause) string {
	text := clauseTree(c)
	var order []string
	return variables.ReplaceAllStringFunc(text, func(v string) string {
		if !slices.Contains(order, v) {
			order = append(order, v)
		}
		return fmt.Sprint("V", slices.Index(order, v))
	})
}

func TestPrintThenParse(t *testing.T) {
	variables := regexp.MustCompile(`V\d`)
	for seed := range uint64(4000) {
		g := newGenerator(seed)
		operators, declared := g.operators(t)
		printer := ast.Printer{Operators: operators, Prolog: g.IntN(4) == 0, Compact: g.IntN(4) == 0}
		options := Options{Operators: operators, Prolog: printer.Prolog && (declared != nil || g.IntN(2) == 0)}
		clause := g.clause(printer.Prolog)
		text := printer.Clause(clause)
		result, err := parse(text+"\n", options)
		if got, want := clauseTrees(result.Clauses), renumbered(variables, clause); err != nil || len(got) != 1 || got[0] != want {
			t.Errorf("seed %d, %q: %s\n got %s, %v\nwant %s", seed, declared, text, got, err, want)
		}
		term := g.term(3)
		text = printer.Term(term)
		read, _, err := ParseTerm(&ast.File{Text: text}, options)
		if got, want := "directive "+tree(read), renumbered(variables, &ast.Directive{Goal: term}); err != nil || got != want {
			t.Errorf("seed %d, %q: %s\n got %s, %v\nwant %s", seed, declared, text, got, err, want)
		}
	}
}

// byGrammar reads a file clause by clause, with no shortcut and no second reader.
func byGrammar(text string, options Options) (trees, failures []string) {
	r := newReader(&ast.File{Name: "t", Text: text}, options, 0)
	r.ground.listsFrom = len(text)
	for r.skipLayout(); r.rest() != ""; r.skipLayout() {
		if clause, err := r.clause(); err != nil {
			failures = append(failures, err.Error())
		} else {
			trees = append(trees, fmt.Sprint(clause.Where().Pos.Offset, clauseTree(clause)))
		}
	}
	return trees, failures
}

// checkShortcuts holds ParseFile to the grammar alone.
func checkShortcuts(t *testing.T, text string, options Options) {
	t.Helper()
	want, failures := byGrammar(text, options)
	if len(failures) > maxErrors {
		return
	}
	result, err := parse(text, options)
	var got []string
	for _, clause := range result.Clauses {
		got = append(got, fmt.Sprint(clause.Where().Pos.Offset, clauseTree(clause)))
	}
	if !slices.Equal(got, want) || (err == nil) != (failures == nil) || err != nil && err.Error() != strings.Join(failures, "\n") {
		t.Errorf("%.200q:\n got %.200q, %v\nwant %.200q, %v", text, got, err, want, failures)
	}
}

func TestGroundFactsMatchTheGrammar(t *testing.T) {
	const constants = `a n1 é with dynamic '' 'a_b' 'a''b' 'a\n' '-' 1 -1 007 0.35 -0.5 1e3 1.0Inf 0'a 0x1F 1.2.3 99999999999999999999 [] [a,1] f(a) X - [a|b]`
	shortcuts := 0
	for seed := range uint64(5000) {
		g := newGenerator(seed)
		head := g.pick("p p p 'p' with eq - 1") + "(" + g.pick(constants) + g.pick(", , , ,_ _,_ _") + g.pick(constants) + ")"
		if g.IntN(5) == 0 {
			head = g.pick(constants)
		}
		text := strings.ReplaceAll(head+g.pick("_<-_ _<-_ <- _<- _:-_ _with_ with_ _<prod_ ._")+g.pick(constants)+g.pick(". . _.")+"\n", "_", " ")
		options := Options{Prolog: g.IntN(4) == 0}
		options.Operators, _ = g.operators(t)
		checkShortcuts(t, text+text, options)
		if fact, _ := newReader(&ast.File{Text: text}, options, 0).ground.fact(0, options); fact != nil {
			shortcuts++
		}
	}
	if shortcuts < 500 {
		t.Errorf("only %d facts took the shortcut", shortcuts)
	}
}

func TestLongListsMatchTheGrammar(t *testing.T) {
	items := strings.Repeat("a, -1, f([0.5]), 'B c',\n", longListBytes/20)
	for _, text := range []string{"p(X) <- q([" + items + "z]).", "p([[" + items + "z], X]).", "p([" + items + "z|T]).", "p(- [" + items + "z])."} {
		checkShortcuts(t, text, Options{})
	}
}

func TestSharesMatchOneReader(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(3))
	facts := strings.Repeat("p("+strings.Repeat("a", 200)+").\n", shareBytes/200)
	for _, text := range []string{
		facts + facts + facts,
		facts + "/*\n" + facts + "*/\n" + facts,
		facts[:len(facts)/2] + "a).\n:- op(700, xfx, likes).\n" + facts + facts + "a likes b.\n",
		facts + facts + ":- op(700, xfx, likes).\n" + facts + facts + "a likes b.\n",
		"a b.\n" + facts + facts + "c d.\n" + facts + "e f.\n",
	} {
		checkShortcuts(t, text, Options{})
	}
}

// FuzzParse checks that no text panics, that the shortcuts agree with the
// grammar, and that whatever is read prints and formats as text that reads the same.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"p(X) <prod q(X, Y) &godel r(Y) with 0.8. % why\nr(a) <- 0.5.\n",
		"a/1 ~ b/1 = 0.6. ~tnorm = prod. eq(f, g) = 1. f([H|T]) -> {H}.\n",
		":- op(200, xfy, ^^). p(- 1^^2, \"s\", 0'a, 'it''s', 1e3) :- \\+ (a -> b ; /* c */ @aver(c, d)).\n",
		// These once printed or formatted as other text.
		"'?-'(a). ':-'(b). ~lcut = '<-'(1). (\\+ X ~ 0). p([\\+ '|luka'(a, b)]).\n",
		"p <- a\n% one\n& /* two */ b.\n",
	} {
		f.Add(seed, false)
		f.Add(seed, true)
	}
	f.Fuzz(func(t *testing.T, text string, prolog bool) {
		checkShortcuts(t, text, Options{Prolog: prolog})
		checkFormat(t, text, Options{Prolog: prolog})
		r := newReader(&ast.File{Text: text}, Options{Prolog: prolog}, 0)
		for r.skipLayout(); r.rest() != ""; r.skipLayout() {
			options := r.Options
			clause, err := r.clause()
			if err != nil {
				continue
			}
			printed := ast.Printer{Operators: options.Operators, Prolog: prolog}.Clause(clause)
			again, err := parse(printed, options)
			if got := clauseTrees(again.Clauses); err != nil || len(got) != 1 || got[0] != clauseTree(clause) {
				t.Errorf("%s\n got %s, %v\nwant %s", printed, got, err, clauseTree(clause))
			}
		}
	})
}

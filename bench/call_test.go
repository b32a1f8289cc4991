package bench_test

import (
	"math"
	"os"
	"testing"

	"github.com/expr-lang/expr"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

type application struct {
	Income, Debt float64
	Years        int
	Security     string
}

const (
	creditGoal = "score(retail, app(Income, Debt, Years, Security))"
	// creditFormula is the residual of that goal, in the language of expr.
	creditFormula = `(3 * max(0, min(1, (Income - 1000) / 3000)) + max(0, min(1, Years / 5))) / 4 *
		max(0, min(1, (Debt / Income - 0.6) / (0.2 - 0.6))) *
		max(Security == "house" ? 1.0 : Security == "deposit" ? 0.9 : Security == "car" ? 0.6 : 0.0,
			0.8 * max(0, min(1, (Years - 1) / 2)))`
)

func applications() []application {
	return []application{{4200, 600, 8, "house"}, {2500, 900, 2, "car"}, {3100, 400, 4, "none"}, {1800, 500, 0, "deposit"}}
}

// A scorer is one way to score an application by the retail policy of examples/credit.fpl.
type scorer struct {
	name  string
	score func(application) float64
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func scorers(t testing.TB) []scorer {
	ctx := t.Context()
	original := must(program.Parse("credit.fpl", string(must(os.ReadFile("../examples/credit.fpl")))))
	residual := eval.New(must(pe.Specialize(ctx, original, pe.Options{Entries: []string{creditGoal}})).Program)
	prepared := func(engine *eval.Engine) func(application) float64 {
		f := must(eval.Prepare[application, float64](engine, creditGoal, eval.Options{}))
		return func(a application) float64 { return must(f.Degree(ctx, a)) }
	}
	query := func(a application) float64 {
		bind := map[string]ast.Term{"Income": ast.Float(a.Income), "Debt": ast.Float(a.Debt), "Years": ast.Int(a.Years), "Security": ast.Atom(a.Security)}
		for answer, err := range must(residual.Query(ctx, creditGoal, eval.Options{Bind: bind})).Answers() {
			return float64(must(answer, err).Degree.(ast.Float))
		}
		return 0
	}
	formula := must(expr.Compile(creditFormula, expr.Env(application{}), expr.AsFloat64()))
	return []scorer{
		{"expr", func(a application) float64 { return must(expr.Run(formula, a)).(float64) }},
		{"prepared", prepared(residual)},
		{"query", query},
		{"unspecialized", prepared(eval.New(original))},
	}
}

// BenchmarkCall times one call from Go. A prepared goal should take no longer
// than expr, and Query with Bind at most twice as long.
func BenchmarkCall(b *testing.B) {
	inputs := applications()
	for _, s := range scorers(b) {
		b.Run(s.name, func(b *testing.B) {
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				s.score(inputs[i%len(inputs)])
			}
		})
	}
}

func TestScorersAgree(t *testing.T) {
	all := scorers(t)
	for _, a := range applications() {
		want := all[0].score(a)
		for _, s := range all[1:] {
			if got := s.score(a); math.Abs(got-want) > 1e-12 || want == 0 {
				t.Errorf("%s of %v: got %v, want %v", s.name, a, got, want)
			}
		}
	}
}

package score

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// agree checks that the residual for a goal, whose first variables are its inputs, gives
// each row the original's score, and raises an error for the same rows. It counts those.
func agree(ctx context.Context, p *program.Program, goal string, inputs int, rows [][]ast.Term) (raised int, err error) {
	query, err := bridge.Open(p).ParseQuery("goal", goal)
	if err != nil {
		return 0, err
	}
	inputs = min(inputs, len(query.Vars))
	original, err := eval.New(p).Prepare(goal, eval.Options{}, namesOf(query.Vars[:inputs])...)
	residual := specialize(ctx, bridge.Open(p), query, query.Vars[:inputs], query.Vars[inputs:])
	if err != nil || residual == nil {
		return 0, nil
	}
	describe := func(o outcome) string {
		if o.err != nil {
			return "an error"
		}
		return bridge.Open(p).Pair(o.degree, o.bindings)
	}
	for _, row := range rows {
		want := byDerivations(original.WithLimits(limit.Limits{Steps: 2000}))(ctx, row[:inputs])
		if budget.Exhausted(want.err) {
			continue
		}
		got := byDerivations(residual.WithLimits(limit.Limits{Steps: 20_000}))(ctx, row[:inputs])
		// A row that reaches a limit in the residual is run on the original.
		if !budget.Exhausted(got.err) && describe(got) != describe(want) {
			return 0, fmt.Errorf("%s on %v: got %s (%v), want %s (%v)", goal, row[:inputs], describe(got), got.err, describe(want), want.err)
		}
		if want.err != nil {
			raised++
		}
	}
	return raised, nil
}

func TestResidualKeepsErrorsOfBranchesThatCannotSucceed(t *testing.T) {
	for _, text := range []string{
		"p(X) <- Y is 1 / X & q(b).  p(_) <- 0.5.  q(a).",
		"p(X) <- 1 / X > 0 & q.  p(_) <- 0.5.  q <- 0.",
		"p(X) <- 0.3 &luka (1 / X > 0 & q).  q <- 0.4.",
		"p(X) <- r(X, _) & 0.5.  r(X, Y) <- Y is 1 / X.",
		"p(X) <- 1 / X > 0 & X = 1.",
	} {
		p, err := program.Parse("p.fpl", text)
		if err != nil {
			t.Fatal(err)
		}
		raised, err := agree(t.Context(), p, "p(X)", 1, [][]ast.Term{{ast.Int(0)}, {ast.Int(1)}, {ast.Atom("")}})
		if err != nil || raised != 2 {
			t.Errorf("%s: %d rows raised an error, want 2; %v", text, raised, err)
		}
	}
}

func TestALargeTableGetsTheErrorsOfTheOriginal(t *testing.T) {
	p, err := program.Parse("p.fpl", "p(X) <- q(X) & fail.\np(_) <- 0.5.\nq(X) <- 1 / X > 0.")
	if err != nil {
		t.Fatal(err)
	}
	table := Table{Name: "t", Data: strings.NewReader("x\n" + strings.Repeat("1\n0\n", minRowsToSpecialize))}
	scorer, err := New(t.Context(), p, "p(X)", table, Options{})
	if err != nil || scorer.evaluator.shared == nil {
		t.Fatalf("the program was not specialized: %v", err)
	}
	for row, err := range scorer.Rows(t.Context()) {
		err = cmp.Or(err, row.Err)
		if row.Cells[0] == "1" && row.Degree != ast.Float(0.5) || row.Cells[0] == "0" && !strings.Contains(fmt.Sprint(err), "division by zero (at p.fpl:3:") {
			t.Fatalf("line %d: got %v, %v", row.Line, row.Degree, err)
		}
	}
}

// cellPairs returns rows of two cells, of which some make arithmetic fail.
func cellPairs() (rows [][]ast.Term) {
	cells := []ast.Term{ast.Atom("a"), ast.Atom("b"), ast.Atom(""), ast.Int(0), ast.Int(1), ast.Int(3), ast.Float(0.5)}
	for _, first := range cells {
		for _, second := range cells {
			rows = append(rows, []ast.Term{first, second})
		}
	}
	return rows
}

func randomTask(s *property.Source) (generated randprog.Program, goal string) {
	if s.OneIn(2) {
		generated = randprog.Practical(s, property.Pick(s, randprog.Fuzzy, randprog.Prolog))
		return generated, strings.NewReplacer("C", "N", "L", "[N, M]").Replace(generated.Entries[0])
	}
	switch s.IntN(4) {
	case 0:
		generated = randprog.Intricate(s)
	case 1:
		generated = randprog.InDialect(s, property.Pick(s, dialect.Fasill, dialect.Bousi))
	default:
		generated = randprog.New(s, randprog.Everything)
	}
	return generated, s.Pick(generated.Goals...)
}

func TestResidualAgreesOnRandomPrograms(t *testing.T) {
	total := 0
	property.Check(t, 60, func(s *property.Source) error {
		generated, goal := randomTask(s)
		p, err := program.Parse(generated.Name, generated.Text)
		if err != nil {
			return nil
		}
		raised, err := agree(t.Context(), p, goal, 1+s.IntN(2), cellPairs())
		if err != nil {
			return fmt.Errorf("%w\n%v", err, generated)
		}
		total += raised
		return nil
	})
	if total == 0 {
		t.Error("no row raised an error")
	}
}

package safety_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func load(t *testing.T, name, text string) *checked.Program {
	t.Helper()
	p, err := program.Parse(name, text)
	if err != nil {
		t.Fatal(err)
	}
	return bridge.Open(p)
}

func TestExposure(t *testing.T) {
	const visible, counted, caught = safety.Visible, safety.Counted, safety.Caught
	for callers, want := range map[string]safety.Exposure{
		"t <- 0.5 &luka @very(p).":                 0,
		"t <- p | 0.5.":                            visible,
		"t <- @aver(m, 1). m <- (fail ; call(p)).": visible,
		`t <- @aver(\+ p, +(p), (p -> 1)).`:        0,
		"t <- once(@aver(p, 1)).":                  visible,
		"t <- m on _. m <- p.":                     visible | counted,
		"t <- findall(x, p, _) on _.":              0,
		`t <- catch(\+ p, _, 1).`:                  caught,
		"t <- catch(p, _, 1) | 0.5.":               visible | counted | caught,
		"t <- catch(1, _, p).":                     0,
		"t(G) <- G.":                               visible,
		"t(G) <- G. u <- t(on(x, _)).":             visible | counted,
		"t(X) <- D is X / 2 & D > 0 & D.":          0,
		"t <- (D is 1 ; D = p) & D.":               visible,
	} {
		if got := safety.FindExposures(load(t, "p.fpl", "p. "+callers)).Of(ast.Symbol{Name: "p"}); got != want {
			t.Errorf("%s: got %03b, want %03b", callers, got, want)
		}
	}
}

func TestFold(t *testing.T) {
	const declared = ":- connective(&hard(X, Y) = X * Y * Y). :- connective(@sum(X, Y) = X + Y). "
	for _, c := range []struct {
		body     string
		exposure safety.Exposure
		want     string
	}{
		{"(0.5 &prod a) &prod (b &prod 0.4)", 0, "0.2 &prod a &prod b"},
		{"0.5 &prod (0.5 &luka a)", 0, "0.5 &prod (0.5 &luka a)"},
		{"1 & (0 | a)", 0, "a"},
		{"0 & a", 0, "0.0 & a"},
		{"@sup(0.2, a, @sup(0.3, b))", 0, "@sup(0.3, a, b)"},
		{"@aver(0.2, @aver(0.4, a))", 0, "@aver(0.2, @aver(0.4, a))"},
		{"1 &hard (0.5 &hard a)", 0, "1.0 &hard 0.5 &hard a"},
		{"@sum(0.7, 0.7)", 0, "@sum(0.7, 0.7)"},
		{"@aver(0, 0, 1) & @very(0.5) & a", safety.Counted, "@aver(0.0, 0.0, 1.0) & 0.25 & a"},
	} {
		p := load(t, "p.fpl", declared+"t <- "+c.body+".")
		if got := p.Show(p.Term(safety.Fold(p, p.Rules[0].Body, c.exposure))); got != c.want {
			t.Errorf("%s: got %s, want %s", c.body, got, c.want)
		}
	}
}

func TestFoldKeepsTheBoundAtEachStep(t *testing.T) {
	property.Check(t, 200, func(s *property.Source) error {
		source := randprog.New(s, randprog.Lattices|randprog.Declared)
		seed := s.Uint64()
		p := load(t, source.Name, source.Text)
		// run gives the first few goals of f the degrees that the seed picks.
		run := func(f checked.Formula, goals int) checked.Bound {
			random := rand.New(rand.NewPCG(seed, 0))
			return p.Bound(checked.MapGoals(f, func(g *checked.Goal) checked.Formula {
				goals--
				if goals < 0 {
					return g
				}
				return checked.Const(p.Lattice.Samples[random.IntN(len(p.Lattice.Samples))])
			}))
		}
		for _, rule := range p.Rules {
			for goals := range 5 {
				if was, is := run(rule.Body, goals), run(safety.Fold(p, rule.Body, 0), goals); was.Exact != is.Exact || !p.Lattice.Equal(was.Degree, is.Degree) {
					return fmt.Errorf("after %d goals, folding changes the bound of %s\n%v", goals, p.Show(p.Term(rule.Body)), source)
				}
			}
		}
		return nil
	})
}

func TestSizeGivesUpOnSharedTerms(t *testing.T) {
	var huge ast.Term = ast.Atom("a")
	for range 100 {
		huge = ast.New("f", huge, huge)
	}
	if _, fits := safety.Size(1000, huge); fits {
		t.Error("a term of 2^100 symbols fits a limit of 1000")
	}
	if size, fits := safety.Size(5, ast.List([]ast.Term{ast.Int(1), ast.Int(2)}, ast.Nil)); size != 5 || !fits {
		t.Errorf("[1, 2]: got %d, %t; want 5 symbols that fit", size, fits)
	}
}

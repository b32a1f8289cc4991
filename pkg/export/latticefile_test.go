package export_test

import (
	"os"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func TestLatticeFiles(t *testing.T) {
	const rules = `
		e(a, b) <- D1. e(b, c) <- D2. e(a, c) <- D3. member(a).
		p(X, Y) <- e(X, Y).
		p(X, Y) <- e(X, Z) & p(Z, Y).
		q(X) <- e(a, X) & G = D2 & G & member(a).
		q(X) <- @sup(e(b, X), D3).
		r(X) <- `
	var trials []trial
	for _, c := range []struct{ file, d1, d2, d3, body string }{
		{"unit.lat.pl", "0.9", "0.8", "0.3", "@aver(e(b, X), @very(e(a, X))) |luka 0.1 &luka 0.95"},
		{"helpers.lat", "0.9", "0.8", "0.3", "@median(e(a, X), 0.2, 1) &hamacher @not(e(b, X)) &prod @gap(0.1, 0.7)"},
		{"drastic.lat.pl", "0.9", "1", "0.3", "e(a, X) &mean e(b, X)"},
		{"real.lat.pl", "3", "-2", "7.5", "@add(e(a, X), 1) | e(c, X)"},
		{"cost.lat.pl", "3", "4", "9", "e(a, X) | e(b, X)"},
		{"diamond.lat.pl", "left", "true", "right", "e(a, X) | left"},
		{"pairs.lat.pl", "(0.9, 0.5)", "(0.8, 1)", "(0.1, 0.9)", "e(a, X) &luka (0.95, 0.7)"},
	} {
		data, err := os.ReadFile("../../internal/load/latticefile/testdata/" + c.file)
		must(t, err)
		trials = append(trials, trial{
			label: c.file, name: "test.fpl", lattice: &program.Source{Name: c.file, Data: data},
			text:  strings.NewReplacer("D1", c.d1, "D2", c.d2, "D3", c.d3).Replace(rules) + c.body + ".",
			goals: []string{"p(a, Y)", "q(X)", "q(a)", "r(X)"},
		})
	}
	if answers := agreeInProlog(t, trials); answers < 5*len(trials) {
		t.Errorf("only %d answers were compared", answers)
	}
}

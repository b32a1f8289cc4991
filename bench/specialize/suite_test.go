package main

import (
	"os/exec"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/swi"
)

// TestSuites holds the specializer to what it gains on the suites that it is tuned on, and
// its Prolog residuals to SWI-Prolog. Steps and rules do not depend on the machine.
func TestSuites(t *testing.T) {
	leastGain := map[string]float64{"textbook": 4, "realistic": 3.5}
	suites, err := readSuites(nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range suites {
		t.Run(s.name, func(t *testing.T) {
			prolog, fuzzy := byKind(measureAll(t, s))
			for _, rows := range [][]row{prolog, fuzzy} {
				gain := geometricMean(measured(rows, row.stepRatio))
				growth := arithmeticMean(measured(rows, row.growth))
				if gain < leastGain[s.name] || growth > 2 {
					t.Errorf("%d programs take %.2f times fewer steps with %.2f times the rules, want at least %v and at most 2",
						len(rows), gain, growth, leastGain[s.name])
				}
			}
		})
	}
}

func measureAll(t *testing.T, s suite) (rows []row) {
	var m measurer
	if _, err := exec.LookPath("swipl"); err == nil {
		m.prolog = swi.ForTest(t)
	}
	for _, b := range s.benchmarks {
		r, err := m.measure(t.Context(), b)
		if err != nil {
			t.Errorf("%s: %v", b.name, err)
			continue
		}
		if r.after.steps > r.before.steps {
			t.Errorf("%s takes %d steps, and took %d", b.name, r.after.steps, r.before.steps)
		}
		rows = append(rows, r)
	}
	return rows
}

func TestSummaries(t *testing.T) {
	values := []float64{8, 1, 2, 4}
	if mean, middle := geometricMean(values), median(values); times(mean) != "2.83" || middle != 3 {
		t.Errorf("got the geometric mean %v and the median %v, want 2.83 and 3", mean, middle)
	}
}

package main

import (
	"math"
	"strings"
	"testing"
)

func TestWithoutSwiplTheRaceIsSkipped(t *testing.T) {
	var out strings.Builder
	err := (&race{out: &out}).run([]string{"reverse"})
	if want := "SKIPPED: the race against SWI-Prolog, because swipl is not installed\n"; err != nil || out.String() != want {
		t.Errorf("got %q and error %v, want %q", out.String(), err, want)
	}
}

func TestUnknownPartIsRefused(t *testing.T) {
	err := (&race{}).run([]string{"revers"})
	if err == nil || !strings.Contains(err.Error(), `no part "revers": want some of reverse, `) {
		t.Errorf("got %v, want the names of the parts", err)
	}
}

func TestMeanIsGeometric(t *testing.T) {
	r := &race{ratios: map[string]float64{"reverse": 1, "seating": 1, "recommend": 3.375}}
	if mean := r.mean(strings.Fields(meanWorkloads)); math.Abs(mean-1.5) > 1e-9 {
		t.Errorf("got the mean %v, want 1.5", mean)
	}
}

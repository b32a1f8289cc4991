package main

import (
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

func TestMeanIsHeldToItsTarget(t *testing.T) {
	var out strings.Builder
	r := &race{out: &out, ratios: map[string]float64{"reverse": 1, "seating": 1, "recommend": 3.375}}
	r.mean()
	if !strings.Contains(out.String(), "speed 1.50") || len(r.missed) != 1 {
		t.Errorf("got %q and missed targets %q, want a mean of 1.50 that misses its target", out.String(), r.missed)
	}
}

package score

import (
	"fmt"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func TestBestOfARowDoesNotDependOnEarlierRows(t *testing.T) {
	compared := 0
	property.Check(t, 60, func(s *property.Source) error {
		generated, goal := randomTask(s)
		parsed, err := program.Parse(generated.Name, generated.Text)
		if err != nil {
			return nil
		}
		p := bridge.Open(parsed)
		query, err := p.ParseQuery("goal", goal)
		if err != nil {
			return nil
		}
		inputs := query.Vars[:min(1+s.IntN(2), len(query.Vars))]
		fresh := newTabulator(p, query, inputs)
		fresh.cellsAreCode = true
		limits := limit.Limits{Steps: 300}
		reused := newTabulator(p, query, inputs).within(limits)
		describe := func(o outcome) string {
			if o.err != nil {
				return o.err.Error()
			}
			return p.Pair(o.degree, o.bindings)
		}
		for _, row := range cellPairs() {
			want := fresh.within(limits)(t.Context(), row)
			if budget.Exhausted(want.err) {
				break
			}
			compared++
			if got := reused(t.Context(), row); describe(got) != describe(want) {
				return fmt.Errorf("%s on %v: got %s, want %s\n%v", goal, row[:len(inputs)], describe(got), describe(want), generated)
			}
		}
		return nil
	})
	if compared == 0 {
		t.Error("no row was compared")
	}
}

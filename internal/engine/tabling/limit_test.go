package tabling_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// Each program is a chain of loops whose limits are all 1. Some only touch that
// limit, and so magnify any error of the loop before.
func TestLimitsThatFeedOneAnother(t *testing.T) {
	property.Check(t, 60, func(s *property.Source) error {
		text := "p0(_).\n"
		for i := range 1 + s.IntN(4) {
			self, input := fmt.Sprintf("p%d(%s)", i+1, s.Pick("X", "a", "_")), fmt.Sprintf("p%d(%s)", i, s.Pick("X", "a", "_"))
			body := s.Pick("@aver(%s, %s)", "@very(@aver(%s, %s))", "@aver(@very(%s), %s)", "@aver(%[1]s, %[1]s, %[2]s)", "%s |prod (0.3 &prod %s)")
			text += fmt.Sprintf("p%d(X) <- "+fmt.Sprintf(body, self, input)+".\n", i+1)
			if s.OneIn(3) {
				// This rule raises nothing, but makes the loops one recursion.
				text += fmt.Sprintf("p%d(X) <- p%d(X) &prod 0.5.\n", i, i+1)
			}
		}
		text += s.Pick("", "a ~ b = 0.6.\n")
		result, err := tabling.Model(load(t, "test.fpl", text+"known(a)."), budget.New(t.Context(), limit.Limits{}), tabling.Options{})
		if err != nil {
			return fmt.Errorf("%w\n%s", err, text)
		}
		for a := range result.Answers() {
			if a.Atom != nil && fmt.Sprint(a.Atom) != "known(b)" && math.Abs(a.Degree.Float()-1) > 1e-12 {
				return fmt.Errorf("%v is %.17g, want 1\n%s", a.Atom, a.Degree.Float(), text)
			}
		}
		return nil
	})
}

package report_test

import (
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/compare"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

func side(total int64, lengths ...int) compare.Side {
	s := compare.Side{TotalSteps: total, Time: time.Duration(total) * time.Microsecond}
	for _, length := range lengths {
		s.Answers = append(s.Answers, compare.Answer{Steps: length})
	}
	return s
}

func TestAPairIsShownSideBySide(t *testing.T) {
	c := report.Comparison{Options: compare.Options{Time: true}, Versions: []report.Version{{Results: []compare.Result{
		{Goal: "p('東京都港区')", Verdict: compare.Same, Before: side(20, 5, 5, 5, 5), After: side(8, 1, 2, 2, 3)},
		{Goal: "q &\n  r", Verdict: compare.Undecided, Before: compare.Side{Err: limit.ErrSteps}, After: side(1, 1)},
	}}}}
	const want = `goal              answers             derivation lengths   total steps   ratio   microseconds    time ratio
p('東京都港区')   4, same             5 each -> 1..3       20 -> 8       2.50    20.00 -> 8.00   2.50
q & r             0 -> 1, undecided   - -> 1               0 -> 1        0.00    - -> 1.00       0.00

Answers of q &
  r agree until: step limit reached

The same answers for 1 of 2 goals, 1 undecided. Total steps 20 -> 8, ratio 2.50.
`
	var got strings.Builder
	c.WriteText(&got)
	if got.String() != want {
		t.Errorf("got\n%swant\n%s", &got, want)
	}
}

func TestAVersionThatWasInterruptedLacksItsRows(t *testing.T) {
	result := compare.Result{Goal: "p", Verdict: compare.Different, Before: side(4, 4), After: side(2)}
	c := report.Comparison{Original: "a", Versions: []report.Version{{Name: "b", Results: []compare.Result{result}}, {Name: "c"}}}
	const want = `goal   program   answers   verdict     derivation lengths   total steps   ratio
p      a         1                     4                    4             1.00
       b         0         DIFFERENT   -                    2             2.00
`
	if got := c.Table().Text(); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

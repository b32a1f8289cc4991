package report

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/tune"
)

// Tuning says what tuning found, and how well it fits.
func Tuning(w io.Writer, result *tune.Result) {
	var pairs, undetermined []string
	for _, v := range result.Substitution {
		pairs = append(pairs, v.Symbol+"/"+v.Value)
		if v.Undetermined {
			undetermined = append(undetermined, v.Symbol)
		}
	}
	fmt.Fprintf(w, "best substitution: {%s}\n", strings.Join(pairs, ", "))
	fmt.Fprintln(w, strings.Join(Deviations(result), "\n"))
	if undetermined != nil {
		fmt.Fprintf(w, "not determined by the tests: %s\n", strings.Join(undetermined, ", "))
	}
	worstTests(w, result)
}

// Deviations returns a line on the deviation, and one each on that before tuning
// and that of the held-out tests, where there are such.
func Deviations(result *tune.Result) (lines []string) {
	heldOut := HeldOut(result)
	verdict := "not proved optimal"
	if result.Optimal {
		verdict = "optimal"
	}
	lines = append(lines, "deviation: "+over(result.Deviation, len(result.Tests)-heldOut)+"; "+verdict)
	if !math.IsInf(result.StartDeviation, 1) {
		lines = append(lines, "before tuning: "+figure(result.StartDeviation)+", with middle degrees and default connectives")
	}
	if heldOut > 0 {
		lines = append(lines, "held out: "+over(result.HoldoutDeviation, heldOut))
	}
	return lines
}

// HeldOut counts the tests that were held out.
func HeldOut(result *tune.Result) (count int) {
	for _, test := range result.Tests {
		if test.HeldOut {
			count++
		}
	}
	return count
}

// figureDigits is enough to compare two deviations by eye.
const figureDigits = 6

func figure(x float64) string {
	return strconv.FormatFloat(degree.RoundFloat(x, figureDigits), 'f', -1, 64)
}

func over(deviation float64, tests int) string {
	return fmt.Sprintf("%s over %s, %s on average", figure(deviation), plaintext.Count(tests, "test"), figure(deviation/float64(max(tests, 1))))
}

// WorstTests returns the few tests that the tuned program misses by most, the worst first.
func WorstTests(result *tune.Result) []tune.Test {
	const few = 5
	missed := slices.DeleteFunc(slices.Clone(result.Tests), func(test tune.Test) bool { return test.Distance == 0 })
	slices.SortStableFunc(missed, func(a, b tune.Test) int { return cmp.Compare(b.Distance, a.Distance) })
	return missed[:min(len(missed), few)]
}

func worstTests(w io.Writer, result *tune.Result) {
	worst := WorstTests(result)
	if len(worst) == 0 {
		return
	}
	p := bridge.Open(result.Program)
	show := func(d ast.Term) string { return p.Show(degree.Round(d, figureDigits)) }
	table := plaintext.Table{Gap: 2}
	table.Add("worst tests", "expected", "got", "distance", "where")
	for _, test := range worst {
		where := test.File + ":" + strconv.Itoa(test.Line)
		if test.HeldOut {
			where += ", held out"
		}
		table.Add("  "+p.Show(test.Goal), show(test.Expected), show(test.Got), figure(test.Distance), where)
	}
	fmt.Fprint(w, table.String())
}

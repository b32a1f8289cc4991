package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A metric is a ratio of two measurements of a row, or 0 if they were not taken.
type metric struct {
	name  string
	ratio func(row) float64
}

func ratio[N ~int | ~int64](a, b N) float64 {
	if a == 0 || b == 0 {
		return 0
	}
	return float64(a) / float64(b)
}

func (r row) stepRatio() float64       { return ratio(r.before.steps, max(r.after.steps, 1)) }
func (r row) timeRatio() float64       { return ratio(r.before.time, r.after.time) }
func (r row) inferenceRatio() float64  { return ratio(r.before.inferences, r.after.inferences) }
func (r row) prologTimeRatio() float64 { return ratio(r.before.prologTime, r.after.prologTime) }
func (r row) growth() float64          { return ratio(r.after.rules(), r.before.rules()) }

// printTable prints the rows in Markdown, and a summary of each kind of program.
func printTable(w io.Writer, rows []row) {
	const line = "| %-24s | %6s | %6s | %6s | %6s | %10s | %6s | %6s | %10s | %5s | %5s | %16s |\n"
	headings := fmt.Sprintf(line, "program", "steps", "after", "fewer", "faster", "inferences", "after", "fewer", "SWI faster", "rules", "after", "ms to specialize")
	fmt.Fprint(w, headings, ruleUnder(headings))
	for _, r := range rows {
		fmt.Fprintf(w, line, r.name,
			count(r.before.steps), count(r.after.steps), times(r.stepRatio()), times(r.timeRatio()),
			count(r.before.inferences), count(r.after.inferences), times(r.inferenceRatio()), times(r.prologTimeRatio()),
			strconv.Itoa(r.before.rules()), strconv.Itoa(r.after.rules()), strconv.FormatInt(r.specializing.Milliseconds(), 10))
	}
	fmt.Fprintln(w)
	prolog, fuzzy := byKind(rows)
	printSummary(w, "Prolog", prolog)
	printSummary(w, "fuzzy", fuzzy)
}

// ruleUnder returns the line that goes under the headings of a table, with all
// columns but the first aligned to the right.
func ruleUnder(headings string) string {
	cells := strings.Split(strings.Trim(headings, "|\n"), "|")
	for i, cell := range cells {
		end := ":"
		if i == 0 {
			end = "-"
		}
		cells[i] = " " + strings.Repeat("-", len(cell)-3) + end + " "
	}
	return "|" + strings.Join(cells, "|") + "|\n"
}

func count(n int64) string {
	if n == 0 {
		return ""
	}
	return strconv.FormatInt(n, 10)
}

func times(ratio float64) string {
	if ratio == 0 {
		return ""
	}
	return strconv.FormatFloat(ratio, 'f', 2, 64)
}

func byKind(rows []row) (prolog, fuzzy []row) {
	for _, r := range rows {
		if r.isProlog() {
			prolog = append(prolog, r)
		} else {
			fuzzy = append(fuzzy, r)
		}
	}
	return prolog, fuzzy
}

func printSummary(w io.Writer, kind string, rows []row) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(w, "%d %s:\n", len(rows), kind)
	for _, f := range []metric{
		{"fewer steps", row.stepRatio}, {"faster", row.timeRatio},
		{"fewer inferences in SWI-Prolog", row.inferenceRatio}, {"faster in SWI-Prolog", row.prologTimeRatio},
	} {
		if ratios := measured(rows, f.ratio); len(ratios) > 0 {
			fmt.Fprintf(w, "- %s (%d): geometric mean %.2f, median %.2f, least %.2f\n",
				f.name, len(ratios), geometricMean(ratios), median(ratios), slices.Min(ratios))
		}
	}
	growths := measured(rows, row.growth)
	fmt.Fprintf(w, "- times the rules: arithmetic mean %.2f, most %.2f\n", arithmeticMean(growths), slices.Max(growths))
	var leaving []string
	for _, r := range rows {
		if r.after.choicePoints > r.before.choicePoints {
			leaving = append(leaving, r.name)
		}
	}
	if len(leaving) > 0 {
		fmt.Fprintf(w, "- leave a new choice point in SWI-Prolog: %s\n", strings.Join(leaving, ", "))
	}
	fmt.Fprintln(w)
}

// measured returns the ratios of the rows that have one.
func measured(rows []row, ratio func(row) float64) (ratios []float64) {
	for _, r := range rows {
		if ratio(r) > 0 {
			ratios = append(ratios, ratio(r))
		}
	}
	return ratios
}

func arithmeticMean(values []float64) (mean float64) {
	for _, value := range values {
		mean += value / float64(len(values))
	}
	return mean
}

func geometricMean(values []float64) float64 {
	logarithms := make([]float64, len(values))
	for i, value := range values {
		logarithms[i] = math.Log(value)
	}
	return math.Exp(arithmeticMean(logarithms))
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

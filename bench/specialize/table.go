package main

import (
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"time"
)

// printTable prints the rows in Markdown, and their means.
func printTable(w io.Writer, rows []row) {
	fmt.Fprintln(w, "| program               |  steps |  after |  ratio |      µs |   after | ratio | rules | after | ms to specialize |")
	fmt.Fprintln(w, "| --------------------- | -----: | -----: | -----: | ------: | ------: | ----: | ----: | ----: | ---------------: |")
	for _, r := range rows {
		times := fmt.Sprintf("%7s | %7s | %5s", "", "", "")
		if r.after.time > 0 {
			times = fmt.Sprintf("%7.1f | %7.1f | %5.1f", microseconds(r.before.time), microseconds(r.after.time), r.timeRatio())
		}
		fmt.Fprintf(w, "| %-21s | %6d | %6d | %6.2f | %s | %5d | %5d | %16d |\n",
			r.name, r.before.steps, r.after.steps, r.stepRatio(), times, r.before.rules(), r.after.rules(), r.specializing.Milliseconds())
	}
	fmt.Fprintln(w)
	printMeans(w, "Prolog", slices.DeleteFunc(slices.Clone(rows), row.isFuzzy))
	printMeans(w, "fuzzy", slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return !r.isFuzzy() }))
	printMeans(w, "in all", rows)
}

func printMeans(w io.Writer, kind string, rows []row) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintf(w, "- %d %s, by geometric mean: %.2f times fewer steps, ", len(rows), kind, geometricMean(rows, row.stepRatio))
	if rows[0].after.time > 0 {
		fmt.Fprintf(w, "%.2f times faster, ", geometricMean(rows, row.timeRatio))
	}
	fmt.Fprintf(w, "%.2f times the rules (arithmetic mean %.2f).\n", geometricMean(rows, row.growth), arithmeticMean(rows, row.growth))
}

func microseconds(d time.Duration) float64 { return float64(d) / float64(time.Microsecond) }

func (r row) isFuzzy() bool      { return filepath.Ext(r.name) != ".pl" }
func (r row) stepRatio() float64 { return float64(r.before.steps) / float64(max(r.after.steps, 1)) }
func (r row) timeRatio() float64 { return float64(r.before.time) / float64(r.after.time) }
func (r row) growth() float64    { return float64(r.after.rules()) / float64(r.before.rules()) }

func arithmeticMean(rows []row, value func(row) float64) (mean float64) {
	for _, r := range rows {
		mean += value(r) / float64(len(rows))
	}
	return mean
}

func geometricMean(rows []row, value func(row) float64) float64 {
	return math.Exp(arithmeticMean(rows, func(r row) float64 { return math.Log(value(r)) }))
}

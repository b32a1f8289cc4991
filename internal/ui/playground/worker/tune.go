package worker

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/ui/report"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/tune"
)

// maxPoints is as many as a plot can show apart.
const maxPoints = 2000

// A Fit is the outcome of tuning.
type Fit struct {
	Values []FittedValue `json:"values"`
	Points []Point       `json:"points"`
}

// A FittedValue is undetermined if another does as well.
type FittedValue struct {
	Symbol       string `json:"symbol"`
	Value        string `json:"value"`
	Undetermined bool   `json:"undetermined,omitempty"`
}

// A Point is one test. X and Y place its expected and its computed degree: each is
// the degree if that is a number, and else its distance from bottom.
type Point struct {
	Goal     string  `json:"goal"`
	Expected string  `json:"expected"`
	Got      string  `json:"got"`
	X        float64 `json:"x"`
	Y        float64 `json:"y"`
	HeldOut  bool    `json:"held_out,omitempty"`
}

func (t *task) tune() error {
	options := tune.Options{Continuous: t.Continuous, Holdout: float64(t.Holdout) / 100, Limits: t.limits}
	options.Limits.Steps = maxRowSteps
	if strings.TrimSpace(t.RowGoal) == "" {
		options.Tests = []program.Source{{Name: "tests", Data: []byte(t.Tests)}}
	} else {
		options.Table = &tune.Table{Name: "tests", Data: strings.NewReader(t.Tests), Goal: t.RowGoal}
	}
	// Given a deadline, the search would use all the time. Without, it ends once it stops gaining.
	ctx, cancel := context.WithCancel(context.WithoutCancel(t.ctx))
	defer cancel()
	defer context.AfterFunc(t.ctx, cancel)()
	result, err := tune.Fit(ctx, t.program, options)
	if result != nil {
		t.showFit(result)
	}
	if err != nil && t.ctx.Err() != nil {
		return t.ctx.Err()
	}
	return blame("row_goal", err)
}

func (t *task) showFit(result *tune.Result) {
	t.result.warn(result.Warnings)
	t.result.Residual = new(result.Program.String())
	lines := report.Deviations(result)
	t.result.Summary = asSentence(lines[0])
	for _, line := range lines[1:] {
		t.result.Notes = append(t.result.Notes, asSentence(line))
	}
	fit := &Fit{Values: []FittedValue{}, Points: []Point{}}
	for _, v := range result.Substitution {
		fit.Values = append(fit.Values, FittedValue(v))
	}
	tuned := bridge.Open(result.Program)
	for _, test := range result.Tests[:min(len(result.Tests), maxPoints)] {
		x, hasX := position(result.Program, test.Expected)
		y, hasY := position(result.Program, test.Got)
		if hasX && hasY {
			fit.Points = append(fit.Points, Point{tuned.Show(test.Goal), result.Program.Format(test.Expected), result.Program.Format(test.Got), x, y, test.HeldOut})
		}
	}
	if len(fit.Points) < len(result.Tests) {
		t.result.Notes = append(t.result.Notes, fmt.Sprintf("The plot shows %d of %s.", len(fit.Points), plaintext.Count(len(result.Tests), "test")))
	}
	t.result.Fit = fit
}

func asSentence(line string) string { return strings.ToUpper(line[:1]) + line[1:] + "." }

// position places a degree on an axis, if it has a finite place.
func position(p *program.Program, degree ast.Term) (x float64, ok bool) {
	if n, isNumber := arith.FromTerm(degree); isNumber {
		return n.Float64(), !math.IsInf(n.Float64(), 0)
	}
	l := bridge.Open(p).Lattice
	d, _ := l.Read(degree) // tuning gave it
	x, err := l.Tuning.Distance(l.Bottom, d)
	return x, err == nil && !math.IsInf(x, 0) && !math.IsNaN(x)
}

package worker

import (
	"path"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Result has the parts that its command fills in. Terms are in source syntax.
type Result struct {
	Problems []Problem `json:"problems,omitempty"`
	// Stopped says which limit ended the job. The other parts are valid as far as they go.
	Stopped string `json:"stopped,omitempty"`
	// Summary is one line about the outcome, and Notes say more.
	Summary string   `json:"summary,omitempty"`
	Notes   []string `json:"notes,omitempty"`

	Answers []Answer `json:"answers,omitempty"`
	Fit     *Fit     `json:"fit,omitempty"`
	Scores  *Scores  `json:"scores,omitempty"`
	// RuleCount is the number of rules. Rules are the first of them, after unfolding.
	RuleCount int      `json:"rule_count,omitempty"`
	Rules     []string `json:"rules,omitempty"`
	Reductant string   `json:"reductant,omitempty"`
	Formatted *string  `json:"formatted,omitempty"`
	// Residual is the transformed program, and Diff leads to it from the original.
	Residual    *string      `json:"residual,omitempty"`
	Diff        []DiffLine   `json:"diff,omitempty"`
	Comparisons []Comparison `json:"comparisons,omitempty"`
	// Go is the source that the entries compile to.
	Go      string   `json:"go,omitempty"`
	Picture *Picture `json:"picture,omitempty"`
}

// A Problem is an error or a warning.
type Problem struct {
	Severity string `json:"severity"`
	// Source is the field of the job that Line and Column, both from 1, are in.
	Source  string `json:"source,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Message string `json:"message"`
}

// An Answer is one of run, best or narrow.
type Answer struct {
	Degree string `json:"degree"`
	// Level is the degree as a number, if degrees run from 0 to 1.
	Level    *float64 `json:"level,omitempty"`
	Value    string   `json:"value,omitempty"`
	Bindings string   `json:"bindings"`
	Steps    *int     `json:"steps,omitempty"`
}

// A DiffLine is marked "-" if only the original has it, "+" if only the residual, else " ".
type DiffLine struct {
	Mark string `json:"mark"`
	Text string `json:"text"`
}

// A Comparison is one goal, run in the original and in the residual.
type Comparison struct {
	Goal    string `json:"goal"`
	Verdict string `json:"verdict"`
	// Before and After are the steps of the whole searches.
	Before  int64     `json:"before"`
	After   int64     `json:"after"`
	Answers []Lengths `json:"answers"`
	Stopped string    `json:"stopped,omitempty"`
}

// Lengths are those of an answer's derivation, in each program that has the answer.
type Lengths struct {
	Text   string `json:"text"`
	Before *int   `json:"before,omitempty"`
	After  *int   `json:"after,omitempty"`
}

// A Picture is a tree or a diagram.
type Picture struct {
	Title string `json:"title"`
	SVG   string `json:"svg"`
}

// Failure returns the result that is only an error.
func Failure(err error) Result {
	var r Result
	r.fail(err)
	return r
}

// maxProblems keeps the first problems from being buried.
const maxProblems = 50

func (r *Result) fail(err error) {
	diagnostics := source.Diagnostics(err)
	if len(diagnostics) == 0 {
		diagnostics = []*ast.Diagnostic{{Message: err.Error()}}
	}
	r.report("error", diagnostics)
}

func (r *Result) warn(warnings []*ast.Diagnostic) { r.report("warning", warnings) }

func (r *Result) report(severity string, diagnostics []*ast.Diagnostic) {
	for _, d := range diagnostics[:min(len(diagnostics), maxProblems)] {
		problem := Problem{Severity: severity, Message: d.Message}
		if file := d.Pos.File; file != nil {
			problem.Source = strings.TrimSuffix(file.Name, path.Ext(file.Name))
			problem.Line, problem.Column = d.Pos.LineColumn()
		}
		r.Problems = append(r.Problems, problem)
	}
}

// blame moves the errors in a term that was given as text to the field that it came from.
func blame(field string, err error) error {
	for _, d := range source.Diagnostics(err) {
		if file := d.Pos.File; file != nil && slices.Contains([]string{"goal", "entry", "atom"}, file.Name) {
			d.Pos.File = &ast.File{Name: field, Text: file.Text}
		}
	}
	return err
}

// Package worker is what the playground asks of fuzzpe: a [Job] holds program text,
// a command and its arguments, and a [Result] holds all that the page shows.
// Both are JSON on the wire. No job reads or writes a file.
//
// Limits on steps and memory are checked only while a search runs, and Go cannot
// stop a goroutine or survive every fault in one. So a [Runner] gives each job a
// process of its own, which calls [Work] and can be killed.
package worker

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/ui/draw"
)

// A Job is one request. Each command reads the fields that mean something to it.
type Job struct {
	Command string `json:"command"`
	Program string `json:"program,omitempty"`
	// Dialect is "fasill", "floper", or the extension that the program's file would have;
	// "fpl" if empty.
	Dialect string `json:"dialect,omitempty"`
	// Lattice and Similarity are the texts of those files.
	Lattice    string `json:"lattice,omitempty"`
	Similarity string `json:"similarity,omitempty"`

	Goal string `json:"goal,omitempty"`
	Atom string `json:"atom,omitempty"`
	// Entries, Atoms and Goals hold one item a line. Goals are those on which a
	// residual is compared with its original.
	Entries string `json:"entries,omitempty"`
	Atoms   string `json:"atoms,omitempty"`
	Goals   string `json:"goals,omitempty"`
	// Inputs are the variables of the entries that Go code takes, as "Income:float, Years:int".
	Inputs string `json:"inputs,omitempty"`
	// Cases is a table, as a spreadsheet saves or copies it.
	Cases string `json:"cases,omitempty"`
	// Tests is a file of tests or, with a RowGoal, a table. Holdout is in percent.
	Tests      string `json:"tests,omitempty"`
	RowGoal    string `json:"row_goal,omitempty"`
	Holdout    int    `json:"holdout,omitempty"`
	Continuous bool   `json:"continuous,omitempty"`
	// Rules are unfolded in turn, each numbered in the program that the last one
	// left. 0 stands for every rule.
	Rules     []int     `json:"rules,omitempty"`
	Kind      draw.Kind `json:"kind,omitempty"`
	Threshold string    `json:"threshold,omitempty"`
	Depth     int       `json:"depth,omitempty"`
	Zeros     bool      `json:"zeros,omitempty"`
	Head      bool      `json:"head,omitempty"`
	// Width, in pixels, is where a tree turns compact.
	Width int `json:"width,omitempty"`
	// Source is the editor to format: "program", "lattice" or "similarity".
	Source string `json:"source,omitempty"`
}

// Validate reports a job that no page would send, whatever its user typed.
func (j Job) Validate() error {
	switch {
	case commands()[j.Command] == nil:
		return fmt.Errorf("unknown command %q", j.Command)
	case !slices.Contains([]string{"fpl", "fasill", "floper", "bpl", "pl"}, j.dialect()):
		return fmt.Errorf("dialect: got %q, want fpl, fasill, floper, bpl or pl", j.Dialect)
	case !slices.Contains([]string{"", "program", "lattice", "similarity"}, j.Source):
		return fmt.Errorf("source: got %q, want program, lattice or similarity", j.Source)
	case j.Width < 0:
		return fmt.Errorf("width: got %d, want a whole number from 1", j.Width)
	case j.Holdout < 0 || j.Holdout > 99:
		return fmt.Errorf("holdout: got %d, want a percentage below 100", j.Holdout)
	case j.Depth < 0:
		return fmt.Errorf("depth: got %d, want a whole number from 1", j.Depth)
	case slices.ContainsFunc(j.Rules, func(rule int) bool { return rule < 0 }):
		return fmt.Errorf("rules: got %v, want numbers from 1, or 0 for every rule", j.Rules)
	}
	if _, err := draw.ParseKind(string(j.Kind)); err != nil && j.Kind != "" {
		return fmt.Errorf("kind: %w", err)
	}
	return nil
}

func (j Job) dialect() string { return cmp.Or(j.Dialect, "fpl") }

// items returns the lines of a field that are neither blank nor comments.
func items(field string) (items []string) {
	for line := range strings.Lines(field) {
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '%' {
			items = append(items, line)
		}
	}
	return items
}

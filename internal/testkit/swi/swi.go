// Package swi runs programs in SWI-Prolog, for tests and benchmarks. One process
// serves many programs, each in a module of its own.
package swi

import (
	"context"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"
)

//go:embed server.pl
var server string

// A Process is a running swipl. It is not safe for concurrent use.
type Process struct {
	command  *exec.Cmd
	requests io.WriteCloser
	replies  *json.Decoder
}

// Start starts swipl. The error is [exec.ErrNotFound] if it is not installed.
func Start(ctx context.Context) (*Process, error) {
	boot := "read(Codes), open_string(Codes, In), load_files(server, [stream(In)]), server:serve"
	command := exec.CommandContext(ctx, "swipl", "-q", "-f", "none", "--no-tty", "--no-packs", "-g", boot, "-t", "halt")
	requests, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	replies, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := command.Start(); err != nil {
		return nil, err
	}
	p := &Process{command, requests, json.NewDecoder(replies)}
	if _, err := fmt.Fprintf(requests, "%s.\n", codes(server)); err != nil {
		return nil, errors.Join(err, p.Close())
	}
	return p, nil
}

// ForTest starts a process that ends with t, and skips t if swipl is not installed.
func ForTest(t testing.TB) *Process {
	t.Helper()
	p, err := Start(t.Context())
	if errors.Is(err, exec.ErrNotFound) {
		t.Skip("swipl is not installed")
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = p.Close() }) // the end of the context has killed it by then
	return p
}

// Close ends the process.
func (p *Process) Close() error { return errors.Join(p.requests.Close(), p.command.Wait()) }

// A Job is a program and the goals to run on it, in order.
type Job struct {
	Program string
	Goals   []string
	// Answers and Inferences bound the search of each goal.
	Answers, Inferences int
	// Count asks for [Search.Inferences], and Time for [Search.Time] as well.
	// The goals that end are then run again, so they should leave no lasting effect.
	Count, Time bool
}

// A Report is what SWI-Prolog made of a [Job].
type Report struct {
	// Warnings holds the warnings and errors of loading the program.
	Warnings string
	Searches []Search
}

// An End says why a search ended.
type End string

const (
	// Exhausted: it gave all its answers, or as many as were asked for.
	Exhausted End = "exhausted"
	// Stopped: it reached the limit on inferences or memory.
	Stopped End = "stopped"
	// Raised: it raised an error of the form error(_, _).
	Raised End = "raised"
	// Thrown: it threw another term.
	Thrown End = "thrown"
)

// A Search is the run of one goal.
type Search struct {
	// Transcript is what the goal printed, with a line for each answer as it came.
	// Unbound variables that the goal itself prints are all written "_".
	Transcript string
	Answers    int
	End        End
	// Ball is the term that was thrown, without the context of an error.
	Ball string
	// ChoicePoint says that the last answer left one.
	ChoicePoint bool
	// Inferences and Time are those of finding all the answers. The time is the least of several runs.
	Inferences int64
	Time       time.Duration
}

var variable = regexp.MustCompile(`\b_G?[0-9]+`)

// Run loads the program of job, and runs its goals.
func (p *Process) Run(job Job) (Report, error) {
	goals := make([]string, len(job.Goals))
	for i, goal := range job.Goals {
		goals[i] = codes(goal)
	}
	_, err := fmt.Fprintf(p.requests, "job(%s, [%s], limits(%d, %d), %t, %t).\n",
		codes(job.Program), strings.Join(goals, ","), job.Answers, job.Inferences, job.Count || job.Time, job.Time)
	if err != nil {
		return Report{}, fmt.Errorf("swipl: %w", err)
	}
	var reply struct {
		Warnings []rune
		Searches []struct {
			Search
			Printed, Thrown []rune
		}
	}
	if err := p.replies.Decode(&reply); err != nil {
		return Report{}, fmt.Errorf("swipl: %w", err)
	}
	report := Report{Warnings: string(reply.Warnings)}
	for _, s := range reply.Searches {
		s.Transcript = variable.ReplaceAllString(string(s.Printed), "_")
		s.Ball = string(s.Thrown)
		report.Searches = append(report.Searches, s.Search)
	}
	return report, nil
}

// codes returns text as a list of character codes, which needs no quoting.
func codes(text string) string {
	return strings.ReplaceAll(fmt.Sprint([]rune(text)), " ", ",")
}

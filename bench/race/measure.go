package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/fuzzpe/fuzzpe/bench"
)

// A sample is what a process took, and the answers that it counted.
type sample struct {
	Time time.Duration
	// Processor is its user and system time, over all threads.
	Processor time.Duration
	// Peak is its greatest resident size in bytes, or 0 where the system does not tell.
	Peak   int64
	Output string
}

// launchFlag makes this command a launcher. A process starts with the peak memory
// of its parent, so the one that is measured needs a parent that has used none.
const launchFlag = "launch"

func launcher(args []string) error {
	if len(args) == 0 {
		return errors.New("no command to launch")
	}
	command := exec.Command(args[0], args[1:]...)
	command.Stderr = os.Stderr
	start := time.Now()
	out, err := command.Output()
	if err != nil {
		return err
	}
	state := command.ProcessState
	return json.NewEncoder(os.Stdout).Encode(sample{time.Since(start), state.UserTime() + state.SystemTime(), peakMemory(state), strings.TrimSpace(string(out))})
}

func measure(args []string) (s sample, err error) {
	self, err := os.Executable()
	if err != nil {
		return s, err
	}
	var complaints strings.Builder
	command := exec.Command(self, append([]string{"-" + launchFlag, "--"}, args...)...)
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		return s, fmt.Errorf("%s failed:\n%s", strings.Join(args, " "), &complaints)
	}
	return s, json.Unmarshal(out, &s)
}

// A track is where and how the two sides run.
type track struct {
	dir, fuzzpe string
	// swipl is empty if it is not installed.
	swipl string
	runs  int
	// processor takes processor time for the time of a sample.
	processor bool
}

// commands writes the files of w, and returns the commands of fuzzpe and of its twin.
func (t track) commands(w bench.Workload) (ours, theirs []string, err error) {
	write := func(name string, content []byte) string {
		path := filepath.Join(t.dir, name)
		err = errors.Join(err, os.WriteFile(path, content, 0o644))
		return path
	}
	program := func(name string) string {
		text, missing := bench.Programs.ReadFile("programs/" + name)
		err = errors.Join(err, missing)
		return write(filepath.Base(name), text)
	}
	data := w.Data()
	ours = []string{t.fuzzpe, w.Command, program(w.Program), write("facts.fpl", data.Fuzzy.Bytes()), "--goal", w.Goal, "--count"}
	if w.Twin != "" {
		goal := fmt.Sprintf("aggregate_all(count, (%s), N), print(N)", w.TwinGoal)
		theirs = []string{t.swipl, "-O", "-g", goal, "-t", "halt", program(w.Twin), write("facts.pl", data.Prolog.Bytes())}
	}
	return ours, theirs, err
}

// least runs commands in turn, and returns the least time and peak of each.
func (t track) least(commands ...[]string) ([]sample, error) {
	least := make([]sample, len(commands))
	for run := range t.runs {
		for i, command := range commands {
			s, err := measure(command)
			if err != nil {
				return nil, err
			}
			if t.processor {
				s.Time = s.Processor
			}
			if run > 0 {
				s.Time = min(s.Time, least[i].Time)
				s.Peak = min(s.Peak, least[i].Peak)
			}
			least[i] = s
		}
	}
	return least, nil
}

// best is [track.least] for commands that print their number of answers.
func (t track) best(commands ...[]string) ([]sample, error) {
	samples, err := t.least(commands...)
	for i, s := range samples {
		if count, err := strconv.Atoi(s.Output); err != nil || count == 0 {
			return nil, fmt.Errorf("%s printed %q, want a number of answers above 0", strings.Join(commands[i], " "), s.Output)
		}
	}
	return samples, err
}

// alone measures fuzzpe on each workload.
func (t track) alone(workloads ...bench.Workload) (samples []sample, err error) {
	for _, w := range workloads {
		ours, _, err := t.commands(w)
		if err != nil {
			return nil, err
		}
		best, err := t.best(ours)
		if err != nil {
			return nil, err
		}
		samples = append(samples, best[0])
	}
	return samples, nil
}

// both measures the two sides, which must count the same answers.
func (t track) both(w bench.Workload) (ours, theirs sample, err error) {
	ourCommand, theirCommand, err := t.commands(w)
	if err != nil {
		return ours, theirs, err
	}
	best, err := t.best(ourCommand, theirCommand)
	if err != nil {
		return ours, theirs, err
	}
	ours, theirs = best[0], best[1]
	if ours.Output != theirs.Output {
		err = fmt.Errorf("%s: fuzzpe counts %s answers, SWI-Prolog %s", w.Name, ours.Output, theirs.Output)
	}
	return ours, theirs, err
}

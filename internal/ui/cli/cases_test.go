package cli_test

import (
	"bytes"
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"
)

// A workedCase is a program, perhaps a transformation of it, and queries.
type workedCase struct {
	Name, File, Program, Sim, Lattice string
	// Transform is a command whose output replaces the program. That output has
	// at most MaxRules clauses and none of Lacks. Later is loaded only afterwards.
	Transform []string
	MaxRules  int `toml:"max_rules"`
	Lacks     []string
	Later     string
	// Files are saved beside the program, by name.
	Files map[string]string
	Query []query
}

// A query is a command and what is expected of it. An answer is spelt
// "DEGREE NAME=TERM ...", with no spaces in terms.
type query struct {
	Command, Goal string
	Flags         []string
	Answers       *[]string
	Unordered     bool
	Steps         []int
	MaxSteps      int `toml:"max_steps"`
	MaxTotalSteps int `toml:"max_total_steps"`
	Reaches       string
	Thresholds    []string
	Leaves        *int
	Exit          int
	Mentions      []string
	Deviation     *float64

	// Argv is a whole command line, and Swipl a goal that SWI-Prolog runs on the
	// program without a warning. Either takes the place of Command.
	Argv  []string
	Swipl string
	// Prints is all of their standard output, which has Holds and none of Lacks.
	Prints       *string
	Holds, Lacks []string
	// Keeps is a file that must be as it was.
	Keeps string
}

type result struct {
	Answers []struct {
		Degree      json.RawMessage
		Value, Atom string
		Bindings    map[string]string
		Steps       int
	}
	TotalSteps int `json:"total_steps"`
	Thresholds []json.RawMessage
	Leaves     []string
	Deviation  float64
	Optimal    bool
}

// TestCases runs the worked cases of testdata/cases through the command line.
func TestCases(t *testing.T) {
	files, err := filepath.Glob("testdata/cases/*.toml")
	if err != nil || len(files) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for _, file := range files {
		var suite struct{ Case []workedCase }
		if meta, err := toml.DecodeFile(file, &suite); err != nil || len(meta.Undecoded()) > 0 {
			t.Fatalf("%s: %v; unknown keys: %v", file, err, meta.Undecoded())
		}
		for _, c := range suite.Case {
			t.Run(strings.TrimSuffix(filepath.Base(file), ".toml")+"/"+c.Name, c.check)
		}
	}
}

func (c workedCase) check(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	save := func(name, text string) string {
		path := filepath.Join(folder, name)
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
		return path
	}
	inputs := []string{save(cmp.Or(c.File, "program.fpl"), c.Program)}
	for name, text := range c.Files {
		save(name, text)
	}
	if c.Sim != "" {
		inputs = append(inputs, "--sim", save("near.sim.pl", c.Sim))
	}
	if c.Lattice != "" {
		inputs = append(inputs, "--lattice", save("degrees.lat.pl", c.Lattice))
	}
	if c.Transform != nil {
		residual, _ := execute(t, folder, 0, "fuzzpe", slices.Concat(c.Transform, inputs)...)
		c.checkResidual(t, residual)
		inputs[0] = save("residual"+filepath.Ext(inputs[0]), residual)
	}
	if c.Later != "" {
		inputs = append(inputs, save("later.fpl", c.Later))
	}
	for _, q := range c.Query {
		if q.Argv != nil || q.Swipl != "" {
			q.checkOutput(t, folder, inputs[0])
		} else {
			q.checkAnswers(t, folder, inputs)
		}
	}
}

func (c workedCase) checkResidual(t *testing.T, residual string) {
	code := regexp.MustCompile(`%.*`).ReplaceAllString(residual, "")
	if clauses := strings.Count(code, ".\n"); c.MaxRules > 0 && clauses > c.MaxRules {
		t.Errorf("got %d rules, want at most %d:\n%s", clauses, c.MaxRules, residual)
	}
	for _, text := range c.Lacks {
		if strings.Contains(code, text) {
			t.Errorf("the residual still holds %q:\n%s", text, residual)
		}
	}
}

func (q query) checkOutput(t *testing.T, folder, program string) {
	name, args := "fuzzpe", q.Argv
	if q.Swipl != "" {
		name, args = "swipl", []string{"-g", q.Swipl, "-t", "halt", program}
		if _, err := exec.LookPath(name); err != nil {
			t.Skip("swipl is not installed")
		}
	}
	if q.Keeps != "" {
		defer expectUnchanged(t, filepath.Join(folder, q.Keeps))()
	}
	stdout, stderr := execute(t, folder, q.Exit, name, args...)
	if q.Swipl != "" && stderr != "" {
		t.Errorf("SWI-Prolog says %s", stderr)
	}
	if q.Prints != nil && strings.TrimSpace(stdout) != strings.TrimSpace(*q.Prints) {
		t.Errorf("%q: got\n%s\nwant\n%s", args, stdout, *q.Prints)
	}
	expectAll(t, "standard output", stdout, q.Holds)
	expectAll(t, "standard error", stderr, q.Mentions)
	for _, text := range q.Lacks {
		if strings.Contains(stdout, text) {
			t.Errorf("standard output holds %q:\n%s", text, stdout)
		}
	}
}

// expectUnchanged reads a file, and returns a check that it is still the same.
func expectUnchanged(t *testing.T, path string) func() {
	before, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return func() {
		if after, err := os.ReadFile(path); err != nil || !bytes.Equal(before, after) {
			t.Errorf("%s was changed (%v)", path, err)
		}
	}
}

func expectAll(t *testing.T, stream, output string, texts []string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(output, text) {
			t.Errorf("%s lacks %q:\n%s", stream, text, output)
		}
	}
}

func (q query) checkAnswers(t *testing.T, folder string, inputs []string) {
	command := cmp.Or(q.Command, "run")
	args := slices.Concat([]string{command, "--json"}, inputs, q.Flags)
	if command == "reductant" {
		args = append(args, "--atom", q.Goal)
	} else if q.Goal != "" {
		args = append(args, "--goal", q.Goal)
	}
	stdout, stderr := execute(t, folder, q.Exit, "fuzzpe", args...)
	expectAll(t, "standard error", stderr, q.Mentions)
	if q.Exit != 0 {
		return
	}
	var got result
	if err := json.Unmarshal([]byte(stdout), &got); err != nil {
		t.Fatalf("%s: %v\n%s", q.Goal, err, stdout)
	}
	if unmet := q.unmet(got, command == "run" && !q.Unordered); unmet != "" {
		t.Errorf("%s %s: wrong %s:\n%s", command, q.Goal, unmet, stdout)
	}
}

// unmet names an expectation that got does not meet, if there is one.
func (q query) unmet(got result, ordered bool) string {
	var answers, degrees, thresholds []string
	steps := []int{}
	longest := 0
	for _, a := range got.Answers {
		degree := squeeze(string(a.Degree))
		fields := []string{degree}
		if a.Value != "" {
			fields = append(fields, "value="+squeeze(a.Value))
		}
		if a.Atom != "" {
			fields = append(fields, "atom="+squeeze(a.Atom))
		}
		for _, name := range slices.Sorted(maps.Keys(a.Bindings)) {
			fields = append(fields, name+"="+squeeze(a.Bindings[name]))
		}
		answers = append(answers, strings.Join(fields, " "))
		degrees = append(degrees, degree)
		steps = append(steps, a.Steps)
		longest = max(longest, a.Steps)
	}
	for _, degree := range got.Thresholds {
		thresholds = append(thresholds, squeeze(string(degree)))
	}
	switch {
	case q.Answers != nil && !sameAll(answers, *q.Answers, ordered):
		return "answers, want " + strings.Join(*q.Answers, "; ")
	case q.Reaches != "" && !slices.ContainsFunc(degrees, func(d string) bool { return same(d, q.Reaches) }):
		return "degrees, want one of " + q.Reaches
	case q.Steps != nil && !slices.Equal(steps, q.Steps), q.MaxSteps > 0 && longest > q.MaxSteps:
		return "steps"
	case q.MaxTotalSteps > 0 && got.TotalSteps > q.MaxTotalSteps:
		return "total steps"
	case q.Thresholds != nil && !sameAll(thresholds, q.Thresholds, false):
		return "thresholds"
	case q.Leaves != nil && len(got.Leaves) != *q.Leaves:
		return "leaves"
	case q.Deviation != nil && (math.Abs(got.Deviation-*q.Deviation) > 1e-6 || !got.Optimal):
		return "deviation, or not optimal"
	}
	return ""
}

func squeeze(text string) string { return strings.NewReplacer(" ", "", `"`, "").Replace(text) }

func sameAll(got, want []string, ordered bool) bool {
	if ordered {
		return slices.EqualFunc(got, want, same)
	}
	for _, w := range want {
		i := slices.IndexFunc(got, func(g string) bool { return same(g, w) })
		if i < 0 {
			return false
		}
		got = slices.Delete(slices.Clone(got), i, i+1)
	}
	return len(got) == 0
}

// same compares two spelt answers. The cases give numbers to ten digits.
func same(got, want string) bool {
	number := regexp.MustCompile(`\b\d+(\.\d+)?(e[-+]?\d+)?`)
	return slices.Equal(number.Split(got, -1), number.Split(want, -1)) &&
		slices.EqualFunc(number.FindAllString(got, -1), number.FindAllString(want, -1), func(a, b string) bool {
			x, _ := strconv.ParseFloat(a, 64)
			y, _ := strconv.ParseFloat(b, 64)
			return math.Abs(x-y) <= 1e-8*y
		})
}

func execute(t *testing.T, folder string, wantStatus int, name string, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, notes bytes.Buffer
	command := exec.CommandContext(t.Context(), name, args...)
	command.Dir = folder
	command.Stdout, command.Stderr = &out, &notes
	if status := exitStatus(command.Run()); status != wantStatus {
		t.Fatalf("%s %q: got exit status %d, want %d:\n%s", name, args, status, wantStatus, &notes)
	}
	return out.String(), notes.String()
}

package compile

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A batch is generated commands that are built into one binary, and the lines to give each.
type batch struct {
	t      *testing.T
	folder string
	units  []*unit
}

// A unit is one generated command.
type unit struct {
	about  string
	checks []check
}

// A check is a line of input, and what tells whether its line of output is right.
type check struct {
	request string
	verify  func(got response) error
}

type response struct {
	Answers []answer
	Error   string
}

type answer struct {
	Degree   json.RawMessage
	Bindings map[string]string
}

func newBatch(t *testing.T) *batch {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	b := &batch{t: t, folder: t.TempDir()}
	b.write("go.mod", "module batch\n\ngo 1.23\n")
	b.write("go.work", fmt.Sprintf("go 1.26.0\n\nuse .\nuse %q\n", root))
	return b
}

func (b *batch) write(name, text string) {
	path := filepath.Join(b.folder, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)); err != nil {
		b.t.Fatal(err)
	}
}

// add takes a file that was generated for the package main.
func (b *batch) add(about string, source []byte) *unit {
	name := fmt.Sprint("unit", len(b.units))
	b.write(name+"/generated.go", strings.Replace(string(source), "\npackage main\n", "\npackage "+name+"\n", 1))
	b.write(name+"/start.go", "package "+name+"\n\nfunc Start() { main() }\n")
	b.units = append(b.units, &unit{about: about})
	return b.units[len(b.units)-1]
}

func (b *batch) command(input string, name string, args ...string) string {
	command := exec.CommandContext(b.t.Context(), name, args...)
	command.Dir, command.Stdin = b.folder, strings.NewReader(input)
	command.Env = append(os.Environ(), "GOWORK="+filepath.Join(b.folder, "go.work"))
	var faults bytes.Buffer
	command.Stderr = &faults
	output, err := command.Output()
	if err != nil {
		b.t.Fatalf("%s %v: %v\n%.3000s\n%s", name, args, err, &faults, b.kept())
	}
	return string(output)
}

// kept copies the batch to a folder that outlives the test, if the environment names one.
func (b *batch) kept() string {
	folder := os.Getenv("FUZZPE_KEEP_GENERATED")
	if folder == "" {
		return "set FUZZPE_KEEP_GENERATED to a new folder to keep the generated code"
	}
	return fmt.Sprint("kept in ", folder, ": ", os.CopyFS(folder, os.DirFS(b.folder)))
}

// run builds and vets all units, and makes their checks.
func (b *batch) run() {
	var imports, starts strings.Builder
	for i := range b.units {
		fmt.Fprintf(&imports, "import \"batch/unit%d\"\n", i)
		fmt.Fprintf(&starts, "\"%d\": unit%[1]d.Start, ", i)
	}
	b.write("main.go", fmt.Sprintf("package main\nimport \"os\"\n%sfunc main() {\nstart := map[string]func(){%s}[os.Args[1]]\nos.Args = os.Args[:1]\nstart()\n}\n", &imports, &starts))
	b.command("", "go", "build", "-gcflags=batch/...=-N -l -dwarf=false", "-ldflags=-s -w", "-o", "batch.exe", ".")
	b.command("", "go", "vet", "./...")
	for i, u := range b.units {
		var input strings.Builder
		for _, c := range u.checks {
			input.WriteString(c.request + "\n")
		}
		lines := slices.Collect(strings.Lines(b.command(input.String(), filepath.Join(b.folder, "batch.exe"), fmt.Sprint(i))))
		if len(lines) != len(u.checks) {
			b.t.Fatalf("got %d lines for %d requests to\n%s", len(lines), len(u.checks), u.about)
		}
		for j, c := range u.checks {
			var got response
			err := json.Unmarshal([]byte(lines[j]), &got)
			if err == nil {
				err = c.verify(got)
			}
			if err != nil {
				b.t.Errorf("unit %d, for %.300s\ngot %.1000s%v\n%s", i, c.request, lines[j], err, u.about)
				break
			}
		}
	}
	if b.t.Failed() {
		b.t.Log(b.kept())
	}
}

// A call is an entry and source text for each of its inputs.
type call struct {
	entry Entry
	// inputs holds "Name:type" for each value.
	inputs, values []string
	// facts are lines of source text.
	facts string
}

// request writes the call as a line for the command.
func (c call) request(p *program.Program) string {
	fields := map[string]json.RawMessage{"entry": jsonOf(c.entry.Name)}
	for i, input := range c.inputs {
		name, typeName, _ := strings.Cut(input, ":")
		fields[name] = jsonOf(c.values[i])
		if typeName != "term" {
			fields[name] = jsonValue(p, parse(p, c.values[i]), typeName)
		}
	}
	if c.facts != "" {
		fields["facts"] = jsonOf(strings.Split(strings.TrimSpace(c.facts), "\n"))
	}
	return string(jsonOf(fields))
}

func jsonOf[Value any](value Value) json.RawMessage {
	text, _ := json.Marshal(value)
	return text
}

func parse(p *program.Program, text string) ast.Term {
	t, _, err := bridge.Open(p).ParseTerm("value", text)
	if err != nil {
		panic(err)
	}
	return t
}

func jsonValue(p *program.Program, t ast.Term, typeName string) json.RawMessage {
	if itemType, isList := strings.CutPrefix(typeName, "[]"); isList {
		values := []json.RawMessage{}
		items, _ := ast.Items(t)
		for _, item := range items {
			values = append(values, jsonValue(p, item, itemType))
		}
		return jsonOf(values)
	}
	switch typeName {
	case "atom":
		return jsonOf(string(t.(ast.Atom)))
	case "term":
		return jsonOf(p.Format(t))
	}
	return json.RawMessage(ast.Format(t))
}

// expected returns what run gives for a call, and false if that takes more than so many steps.
func (c call) expected(p *program.Program, steps int64) (want response, ends bool) {
	options := eval.Options{Bind: map[string]ast.Term{}, Limits: limit.Limits{Steps: steps}}
	for i, input := range c.inputs {
		name, _, _ := strings.Cut(input, ":")
		options.Bind[name] = parse(p, c.values[i])
	}
	search, err := eval.New(p).Query(context.Background(), c.entry.Goal, options)
	if err != nil {
		panic(err)
	}
	for found, err := range search.Answers() {
		if err != nil {
			return response{Error: err.Error()}, !budget.Exhausted(err)
		}
		a := answer{json.RawMessage(p.Format(found.Degree)), map[string]string{}}
		if !json.Valid(a.Degree) || a.Degree[0] == '[' || a.Degree[0] == 't' {
			a.Degree = jsonOf(string(a.Degree))
		}
		for _, binding := range found.Bindings {
			a.Bindings[binding.Name] = p.Format(binding.Value)
		}
		want.Answers = append(want.Answers, a)
	}
	return want, true
}

// agrees returns the test that a response has the wanted answers, or an error too.
func agrees(want response) func(got response) error {
	sameDegree := func(a, b json.RawMessage) bool {
		var x, y float64
		// Twelve digits are printed, so the last may be rounded the other way.
		return bytes.Equal(a, b) || json.Unmarshal(a, &x) == nil && json.Unmarshal(b, &y) == nil && math.Abs(x-y) <= 1.1e-11*y
	}
	return func(got response) error {
		if (got.Error == "") == (want.Error == "") && slices.EqualFunc(got.Answers, want.Answers, func(a, b answer) bool {
			return sameDegree(a.Degree, b.Degree) && maps.Equal(a.Bindings, b.Bindings)
		}) {
			return nil
		}
		return fmt.Errorf("want %.1000s", jsonOf(want))
	}
}

// fails returns the test that a response is an error with some text in it.
func fails(text string) func(got response) error {
	return func(got response) error {
		if !strings.Contains(got.Error, text) {
			return fmt.Errorf("want an error with %q", text)
		}
		return nil
	}
}

func load(t *testing.T, name, text string) *program.Program {
	t.Helper()
	p, err := program.Parse(name, text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return p
}

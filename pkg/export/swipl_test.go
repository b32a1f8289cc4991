package export_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/export"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A trial is a program, facts to add after the export, and atomic goals.
type trial struct {
	label, name, text, later string
	goals                    []string
	// steps bounds each search of the fuzzy program.
	steps int64
	// lattice, if not nil, is a lattice file.
	lattice *program.Source
}

func (tr *trial) load(text string) (*program.Program, error) {
	return program.Load([]program.Source{{Name: tr.name, Data: []byte(text)}}, program.Options{LatticeFile: tr.lattice})
}

// A query is a goal, and what the fuzzy program makes of it.
type query struct {
	goal string
	// answers are lists of the goal's arguments and the degree.
	answers []ast.Term
	// end is "done", "error", or empty if the search was cut short.
	end   string
	trial *trial
}

const mostAnswers = 30

// agreeInProlog exports each program, runs all in one SWI-Prolog, and compares.
func agreeInProlog(t *testing.T, trials []trial) (answers int) {
	t.Helper()
	folder := t.TempDir()
	var jobs strings.Builder
	var queries []query
	for i := range trials {
		job, asked := prepare(t, &trials[i], filepath.Join(folder, "m"+strconv.Itoa(i)+".pl"))
		fmt.Fprintf(&jobs, "job(m%d, %s).\n", i, job)
		queries = append(queries, asked...)
	}
	path := filepath.Join(folder, "jobs.pl")
	must(t, os.WriteFile(path, []byte(":- encoding(utf8).\n:- style_check(-singleton).\n"+jobs.String()), 0o644))
	lines := strings.Split(swipl(t, "-g", "main", "-t", "halt", "testdata/driver.pl", path), "\n")
	for _, q := range queries {
		n := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "end ") })
		if n < 0 {
			t.Fatalf("%s: SWI-Prolog stopped before %s", q.trial.label, q.goal)
		}
		got := lines[:n]
		end := strings.TrimPrefix(lines[n], "end ")
		lines = lines[n+1:]
		if q.end != "" && end != q.end || !slices.EqualFunc(got, q.answers, sameAnswer) {
			t.Fatalf("%s: goal %s\ngot  %s %s\nwant %s %s\n%s%% later\n%s", q.trial.label, q.goal, got, end,
				ast.Format(ast.List(q.answers, ast.Nil)), q.end, q.trial.text, q.trial.later)
		}
		answers += n
	}
	return answers
}

// swipl returns the output of SWI-Prolog, which must have nothing to warn of.
func swipl(t *testing.T, args ...string) string {
	t.Helper()
	path, err := exec.LookPath("swipl")
	if err != nil {
		t.Skip("swipl is not installed, so the exported Prolog is not run; on Debian it is in swi-prolog-nox")
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var out, warnings bytes.Buffer
	command := exec.CommandContext(ctx, path, append([]string{"-q", "-f", "none"}, args...)...)
	command.Stdout, command.Stderr, command.Env = &out, &warnings, append(os.Environ(), "LC_ALL=C.UTF-8")
	if err := command.Run(); err != nil || warnings.Len() > 0 {
		t.Fatalf("swipl: %v\n%s", err, &warnings)
	}
	return out.String()
}

// prepare writes the export of a trial to path, and returns the arguments of its job.
func prepare(t *testing.T, tr *trial, path string) (job string, queries []query) {
	t.Helper()
	p, err := tr.load(tr.text)
	must(t, err)
	file, err := export.Prolog(p)
	must(t, err)
	must(t, os.WriteFile(path, []byte(file.Text), 0o644))
	whole, err := tr.load(tr.text + "\n" + tr.later)
	must(t, err)
	source := bridge.Open(whole)
	engine := eval.New(whole)
	var facts, asked []ast.Term
	if tr.later != "" {
		printed := slices.DeleteFunc(slices.Clone(source.Rules), func(r *checked.Rule) bool { return r.Hidden })
		for _, fact := range printed[len(printed)-strings.Count(tr.later, "\n"):] {
			facts = append(facts, ast.New("fuzzy_fact", fact.Head, source.Term(fact.Body)))
		}
	}
	for _, goal := range tr.goals {
		atom, _, err := source.ParseTerm("goal", goal)
		must(t, err)
		q := solve(t, engine, atom, query{goal: goal, trial: tr})
		symbol, _ := ast.SymbolOf(atom)
		if i := slices.IndexFunc(file.Renamed, func(r export.Renaming) bool { return r.From == symbol }); i >= 0 {
			symbol = file.Renamed[i].To
		}
		most := len(q.answers)
		if q.end != "" {
			most++
		}
		call := ast.New(symbol.Name, append(slices.Clone(ast.Args(atom)), ast.Var{ID: 1000, Name: "Degree"})...)
		queries = append(queries, q)
		asked = append(asked, ast.New("query", call, ast.Int(most)))
	}
	printer := ast.Printer{Prolog: true}
	return printer.Term(ast.Atom(path)) + ", " + printer.Term(ast.List(facts, ast.Nil)) + ", " + printer.Term(ast.List(asked, ast.Nil)), queries
}

func solve(t *testing.T, engine *eval.Engine, atom ast.Term, q query) query {
	t.Helper()
	search, err := engine.Query(t.Context(), q.goal, eval.Options{Limits: limit.Limits{Steps: q.trial.steps}})
	must(t, err)
	for answer, err := range search.Answers() {
		// SWI-Prolog has a value for some lists in arithmetic.
		evaluatesList := err != nil && strings.Contains(err.Error(), "is not a number") && strings.Contains(q.trial.text+q.goal, "[")
		if budget.Exhausted(err) || evaluatesList || len(q.answers) == mostAnswers {
			return q
		}
		if err != nil {
			q.end = "error"
			return q
		}
		instance := ast.Substitute(atom, func(v ast.Var) ast.Term {
			if value := answer.Value(v.Name); value != nil {
				return value
			}
			return v
		})
		q.answers = append(q.answers, ast.List(append(slices.Clone(ast.Args(instance)), answer.Degree), ast.Nil))
	}
	q.end = "done"
	return q
}

func sameAnswer(line string, want ast.Term) bool {
	got, _, err := parser.ParseTerm(&ast.File{Text: line}, parser.Options{})
	return line == "cyclic" || err == nil && subst.Alike(numbered(got), numbered(want))
}

// numbered names the variables of t by their order.
func numbered(t ast.Term) ast.Term {
	names := map[ast.Var]ast.Term{}
	return ast.Substitute(t, func(v ast.Var) ast.Term {
		if names[v] == nil {
			names[v] = ast.Var{ID: len(names), Name: "V" + strconv.Itoa(len(names))}
		}
		return names[v]
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

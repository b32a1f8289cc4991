package translate_test

import (
	"context"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func load(t *testing.T, name, text string) *program.Program {
	t.Helper()
	p, err := program.Parse(name, text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return p
}

func spell(p *program.Program, degree ast.Term, bindings []ast.Binding) string {
	text := p.Format(degree)
	for _, binding := range bindings {
		text += " " + binding.Name + "=" + p.Format(binding.Value)
	}
	return text
}

// answers returns those of a goal on one line, or its error. Both evaluators must agree.
func answers(t *testing.T, p *program.Program, goal string) string {
	t.Helper()
	var results [2]string
	for i := range results {
		var found []string
		search, err := eval.New(p).Query(context.Background(), goal, eval.Options{Reference: i == 1})
		if err != nil {
			return err.Error()
		}
		for answer, err := range search.Answers() {
			if err != nil {
				found = append(found, err.Error())
				break
			}
			found = append(found, spell(p, answer.Degree, answer.Bindings))
		}
		results[i] = strings.Join(found, "; ")
	}
	if results[0] != results[1] {
		t.Errorf("%s: the compiled evaluator gives %q, and the reference one %q", goal, results[0], results[1])
	}
	return results[0]
}

// A script is a program, then goals and their answers in turn. An answer that starts
// with "!" is a part of an error.
type script []string

func check(t *testing.T, name string, scripts ...script) {
	t.Helper()
	for _, s := range scripts {
		p := load(t, name, s[0])
		for _, version := range []*program.Program{p, load(t, name, p.String())} {
			for i := 1; i < len(s); i += 2 {
				checkGoal(t, version, s[i], s[i+1])
			}
		}
	}
}

func checkGoal(t *testing.T, p *program.Program, goal, want string) {
	t.Helper()
	got := answers(t, p, goal)
	if part, isError := strings.CutPrefix(want, "!"); got != want && !(isError && strings.Contains(got, part)) {
		t.Errorf("%s\n?- %s\n got %q\nwant %q", p, goal, got, want)
	}
}

func checkPrinted(t *testing.T, name string, pairs ...string) {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if got := strings.Join(strings.Fields(load(t, name, pairs[i]).String()), " "); got != pairs[i+1] {
			t.Errorf("%s\n got %s\nwant %s", pairs[i], got, pairs[i+1])
		}
	}
}

func checkRefused(t *testing.T, name string, pairs ...string) {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if _, err := program.Parse(name, pairs[i]); err == nil || !strings.Contains(err.Error(), pairs[i+1]) {
			t.Errorf("%s: got %v, want an error with %q", pairs[i], err, pairs[i+1])
		}
	}
}

func checkWarned(t *testing.T, name string, pairs ...string) {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		var got string
		for _, warning := range load(t, name, pairs[i]).Warnings() {
			got += warning.Error() + "\n"
		}
		if !strings.Contains(got, pairs[i+1]) || pairs[i+1] == "" && got != "" {
			t.Errorf("%s: got the warnings %q, want %q", pairs[i], got, pairs[i+1])
		}
	}
}

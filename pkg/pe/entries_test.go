package pe_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
)

const policies = `:- dynamic(seen/1).
score(Policy, X) <- limit(Policy, L), seen(X), X < L.
same(X, X).
limit(retail, 5).
limit(mortgage, 9).
`

func retailResidual(t *testing.T) *program.Program {
	result, err := pe.Specialize(t.Context(), parse(t, "p.fpl", policies), pe.Options{Entries: []string{"score(retail, X)", "same(Y, Y)"}})
	if err != nil {
		t.Fatal(err)
	}
	return result.Program
}

func warnsOfEntries(warnings []*ast.Diagnostic) bool {
	return slices.ContainsFunc(warnings, func(w *ast.Diagnostic) bool { return strings.Contains(w.Message, "is specialized for") })
}

func TestGoalsOutsideTheEntriesGetAWarning(t *testing.T) {
	residual := retailResidual(t)
	for _, p := range []*program.Program{residual, parse(t, "r.fpl", residual.String())} {
		for goal, want := range map[string]bool{
			"score(retail, 3)":           false,
			"P = retail, score(P, X)":    false,
			"same(f(Z), f(Z)), seen(X)":  false,
			"score(mortgage, 3)":         true,
			"score(P, X)":                true,
			`\+ score(mortgage, 3)`:      true,
			"same(A, B)":                 true,
			"limit(mortgage, L)":         true,
			"seen(X), score(student, X)": true,
		} {
			search, err := eval.New(p).Query(t.Context(), goal, eval.Options{})
			if err != nil {
				t.Fatal(err)
			}
			if warnsOfEntries(search.Warnings()) != want {
				t.Errorf("%s: got the warnings %v", goal, search.Warnings())
			}
		}
	}
	best, err := table.Best(t.Context(), residual, "score(mortgage, X)", table.Options{})
	if err != nil || !warnsOfEntries(best.Warnings()) {
		t.Errorf("best: got %v and no warning", err)
	}
	again, err := pe.Specialize(t.Context(), residual, pe.Options{Entries: []string{"score(mortgage, X)"}})
	if err != nil || !warnsOfEntries(again.Warnings) {
		t.Errorf("specializing again: got %v and no warning", err)
	}
}

func TestInputsAreHeldToTheEntries(t *testing.T) {
	engine := eval.New(retailResidual(t))
	fixed, err := engine.Prepare("score(mortgage, X)", eval.Options{}, "X")
	if err != nil || !warnsOfEntries(fixed.Warnings()) {
		t.Errorf("a prepared goal: got %v and no warning", err)
	}
	open, err := engine.Prepare("score(Policy, X)", eval.Options{}, "Policy")
	if err != nil || len(open.Warnings()) > 0 {
		t.Fatalf("a goal that inputs may make an instance: got %v, %v", err, open.Warnings())
	}
	for policy, want := range map[ast.Atom]bool{"retail": false, "mortgage": true} {
		search, err := open.Query(t.Context(), policy)
		if err != nil || warnsOfEntries(search.Warnings()) != want {
			t.Errorf("%s: got %v and the warnings %v", policy, err, search.Warnings())
		}
	}
}

func TestOtherFilesAreHeldToTheEntries(t *testing.T) {
	const own = "ok(P, X) <- score(P, X).\nwrong(X) <- score(mortgage, X).\n"
	p, err := program.Load([]program.Source{{Name: "r.fpl", Data: []byte(retailResidual(t).String())}, {Name: "own.fpl", Data: []byte(own)}}, program.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if warnings := p.Warnings(); len(warnings) != 1 || !strings.HasPrefix(warnings[0].Error(), "own.fpl:2:13: this program is specialized for score(retail, X),") {
		t.Errorf("got %v, want one warning, on the call for mortgages", warnings)
	}
	search, err := eval.New(p).Query(t.Context(), "ok(retail, X)", eval.Options{})
	if err != nil || len(search.Warnings()) > 0 {
		t.Errorf("a goal of the other file: got %v, %v", err, search.Warnings())
	}
}

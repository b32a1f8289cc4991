package swi_test

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/swi"
)

func TestSearches(t *testing.T) {
	const program = ":- op(700, xfx, likes).\n" +
		"p(1). p('é' likes _).\n" +
		"say(X) :- write(X), write(_).\n" +
		"loop :- loop.\n" +
		"nat(0). nat(s(N)) :- nat(N).\n"
	want := map[string]swi.Search{
		"p(_ likes X)":  {Transcript: "answer ['X'=A]\n", Answers: 1, End: swi.Exhausted},
		"say(f(1, ''))": {Transcript: "f(1,)_\nanswer []\n", Answers: 1, End: swi.Exhausted},
		"nat(_N)":       {Transcript: "answer []\nanswer []\n", Answers: 2, End: swi.Exhausted, ChoicePoint: true},
		"loop":          {End: swi.Stopped},
		"X is foo":      {End: swi.Raised, Ball: "type_error(evaluable,foo/0)"},
		"throw(up)":     {End: swi.Thrown, Ball: "up"},
	}
	process := swi.ForTest(t)
	for goal, search := range want {
		report, err := process.Run(swi.Job{Program: program, Goals: []string{goal}, Answers: 2, Inferences: 100_000})
		if err != nil || report.Warnings != "" {
			t.Fatalf("%s: %v %s", goal, err, report.Warnings)
		}
		if report.Searches[0] != search {
			t.Errorf("%s: got %+v, want %+v", goal, report.Searches[0], search)
		}
	}
}

func TestWarningsAndInferences(t *testing.T) {
	job := swi.Job{Program: "p(Lonely) :- q, q.\nq.\n", Goals: []string{"p(a)"}, Answers: 9, Inferences: 100_000, Count: true}
	report, err := swi.ForTest(t).Run(job)
	if err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(report.Warnings, "Lonely") || report.Searches[0].Inferences != 3 {
		t.Errorf("got %+v, want a warning of the singleton and 3 inferences", report)
	}
}

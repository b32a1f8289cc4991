package worker

import (
	"encoding/json"
	"strings"
	"testing"
)

func TestResults(t *testing.T) {
	const pq = "p(X) <- q(X) &prod 0.5. q(a) <- 0.8. q(b) <- 0.4."
	const diamond = ":- lattice(powerset([x, y])). p <- [x]. p <- [y]."
	for name, c := range map[string]struct {
		job Job
		// holds are parts of the result's JSON.
		holds []string
	}{
		"a warning has its place": {
			Job{Command: "load", Program: "near(a).\np <- naer(a)."},
			[]string{`"severity":"warning","source":"program","line":2,"column":6`, `"rule_count":2`},
		},
		"an error in the lattice": {
			Job{Command: "load", Lattice: "member(a).\nbot(a"}, []string{`"severity":"error","source":"lattice","line":2`},
		},
		"an error in the threshold": {
			Job{Command: "run", Program: pq, Goal: "p(X)", Threshold: "2"}, []string{`"source":"threshold"`},
		},
		"an error at run time keeps the answers": {
			Job{Command: "run", Program: "p(a).\np(X) <- X is foo.", Goal: "p(X)"}, []string{`"line":2`, "type error", `"bindings":"{X/a}"`},
		},
		"endless answers": {
			Job{Command: "run", Program: "n(0). n(s(X)) <- n(X).", Goal: "n(X)"}, []string{"The first 100 answers"},
		},
		"a dialect that no extension gives": {
			Job{Command: "run", Dialect: "floper", Program: "p <- 0.2 & 0.5 | 0.9.", Goal: "p"}, []string{`"degree":"0.2"`},
		},
		"a threshold": {
			Job{Command: "run", Program: pq, Goal: "p(X)", Threshold: "0.3"}, []string{`[{"degree":"0.4","level":0.4,"bindings":"{X/a}","steps":2}]`},
		},
		"bottom": {Job{Command: "run", Program: pq, Goal: "p(c)", Zeros: true}, []string{`"degree":"0.0","level":0,`}},
		"best joins degrees": {
			Job{Command: "best", Program: diamond, Goal: "p"}, []string{`[{"degree":"[x,y]","bindings":"{}"}]`},
		},
		"narrowing to a head": {
			Job{Command: "narrow", Program: "from(N) -> [N|from(s(N))].", Goal: "from(z)", Head: true}, []string{`"value":"[z|from(s(z))]"`},
		},
		"unfolding numbers the rules anew": {
			Job{Command: "unfold", Program: "a <- b. b <- c. b <- 0.1. c <- 0.7. d <- c.", Rules: []int{1, 6}},
			[]string{`{"mark":"+","text":"a <- c."}`, `{"mark":"+","text":"d <- 0.7."}`, `"rule_count":6`, `"before":3,"after":2`},
		},
		"a rule that is not there": {Job{Command: "unfold", Program: pq, Rules: []int{9}}, []string{`"severity":"error"`, "rule 9"}},
		"a bad goal to compare keeps the residual": {
			Job{Command: "unfold", Program: pq, Rules: []int{1}, Goals: "p(X"}, []string{`"source":"goals"`, `"residual":"p(a) <- 0.4.`},
		},
		"specializing compares on the entries": {
			Job{Command: "specialize", Program: pq, Entries: "p(a)\n\n% a comment\np(b)"},
			[]string{`"goal":"p(b)","verdict":"same"`, `{"text":"<0.2, {}>","before":2,"after":1}`},
		},
		"a bad entry": {Job{Command: "specialize", Program: pq, Entries: "r(X)"}, []string{`"severity":"error","source":"entries"`}},
		"completing adds an answer": {
			Job{Command: "complete", Program: diamond, Goals: "p"},
			[]string{`"verdict":"different"`, `{"text":"<[x,y], {}>","after":1}`, `{"text":"<[x], {}>","before":1,"after":1}`},
		},
		"an infinite model": {
			Job{Command: "complete", Program: ":- lattice(powerset([x, y])). n(0) <- [x]. n(0) <- [y]. n(s(X)) <- n(X)."}, []string{"name the atoms"},
		},
		"a reductant comes with its tree": {
			Job{Command: "reductant", Program: diamond, Atom: "p"}, []string{`"reductant":"p <- @sup([x], [y])."`, `"svg":"<svg `},
		},
		"an endless tree": {Job{Command: "tree", Program: "p <- p.", Goal: "p"}, []string{"The picture is cut at 500 nodes."}},
	} {
		var got strings.Builder
		encoder := json.NewEncoder(&got)
		encoder.SetEscapeHTML(false)
		if err := encoder.Encode(c.job.do(t.Context(), Caps{})); err != nil {
			t.Fatal(err)
		}
		for _, part := range c.holds {
			if !strings.Contains(got.String(), part) {
				t.Errorf("%s: %.900s lacks %s", name, &got, part)
			}
		}
	}
}

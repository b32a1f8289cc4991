package draw

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func parse(t *testing.T, name, text string) *program.Program {
	t.Helper()
	p, err := program.Parse(name, text)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func build(t *testing.T, text string, kind Kind, options Options) *Picture {
	t.Helper()
	picture, err := Build(t.Context(), parse(t, "test.fpl", text), kind, options)
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func (p *Picture) texts(role Role) (texts []string) {
	for _, node := range p.Nodes {
		if node.Role == role {
			texts = append(texts, node.Text)
		}
	}
	return texts
}

// checkAgainstRun reports whether the tree was small enough to be checked.
func checkAgainstRun(t *testing.T, p *program.Program, goal, threshold string) bool {
	t.Helper()
	picture, err := Build(t.Context(), p, Derivation, Options{Goal: goal, Threshold: threshold, MaxNodes: 50, Limits: limit.Limits{Steps: 500}})
	if err != nil || !picture.Complete {
		return false
	}
	search, err := eval.New(p).Query(t.Context(), goal, eval.Options{Threshold: threshold, Reference: true})
	if err != nil {
		t.Fatal(err)
	}
	var want []string
	for answer, err := range search.Answers() {
		if err != nil {
			t.Fatal(err)
		}
		want = append(want, answer.String())
	}
	if got := picture.texts(Answer); !slices.Equal(got, want) {
		t.Errorf("%s\ngoal %s, threshold %q: the tree has %v, and run gives %v", p, goal, threshold, got, want)
	}
	return true
}

func TestAnswersAreThoseOfRun(t *testing.T) {
	checked := 0
	for _, s := range property.Sources(t, 60) {
		random := randprog.New(s, randprog.Everything)
		p := parse(t, random.Name, random.Text)
		for _, goal := range random.Goals {
			for _, threshold := range []string{"", random.Degrees[0]} {
				if checkAgainstRun(t, p, goal, threshold) {
					checked++
				}
			}
		}
	}
	if checked < 500 {
		t.Errorf("only %d trees were small enough to check", checked)
	}
}

func TestCutsDiscardWhatTheyDoInRun(t *testing.T) {
	p := parse(t, "cuts.pl", `
		a(1). a(2). a(3).
		first(X) :- a(X), !.
		first(9).
		either(X) :- (a(X) ; X = 4), X > 1, !.
		either(9).
		opaque(X) :- a(X), call(!).
		late(X) :- G = (a(X), !), G.
		late(9).
		after(X) :- G = a(X), G, !.
		after(9).
		branch(X) :- ( a(X) -> ! ; true ).
		branch(9).`)
	for _, goal := range []string{"first(X)", "a(Y), first(X)", "either(X)", "opaque(X)", "late(X)", "after(X)", "branch(X)", "a(X), !, a(Y)"} {
		if !checkAgainstRun(t, p, goal, "") {
			t.Errorf("the tree of %s is incomplete", goal)
		}
	}
}

func TestEndlessTreesAreCut(t *testing.T) {
	for name, text := range map[string]string{
		"right recursion": "p(0). p(s(X)) <- p(X).",
		"left recursion":  "p(X) <- p(Y) & q(X, Y). p(a). q(b, a).",
		"doubling term":   "p(X) <- p(f(X, X)).",
		"cyclic term":     "p(X) <- X = f(X) & p(X).",
		"endless fan":     "p(X) <- +(n(X)). n(0). n(s(X)) <- n(X).",
	} {
		picture := build(t, text, Derivation, Options{Goal: "p(X)", MaxNodes: 80})
		if len(picture.Nodes) != 80 || picture.Complete || picture.Cut != "cut at 80 nodes" {
			t.Errorf("%s: got %d nodes, complete %v, %q", name, len(picture.Nodes), picture.Complete, picture.Cut)
		}
		if !slices.ContainsFunc(picture.Nodes, func(n Node) bool { return n.More }) {
			t.Errorf("%s: no node says that it has more children", name)
		}
	}
}

func TestLeftRecursionStillShowsAnswers(t *testing.T) {
	picture := build(t, "p(X) <- p(Y) & q(X, Y). p(a). q(b, a).", Derivation, Options{Goal: "p(X)"})
	if got, want := picture.texts(Answer), []string{"<1.0, {X/a}>", "<1.0, {X/b}>"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestATreeThatJustFitsIsComplete(t *testing.T) {
	for size, complete := range map[int]bool{2: false, 3: true} {
		if picture := build(t, "p(a). p(b).", Derivation, Options{Goal: "p(X)", MaxNodes: size}); picture.Complete != complete {
			t.Errorf("in %d nodes: got complete %v", size, picture.Complete)
		}
	}
}

func TestALimitKeepsThePictureSoFar(t *testing.T) {
	p := parse(t, "test.fpl", `p(a). p(b) <- \+ loop. loop <- loop.`)
	picture, err := Build(t.Context(), p, Derivation, Options{Goal: "p(X)", Limits: limit.Limits{Steps: 50}})
	if !errors.Is(err, limit.ErrSteps) || picture.Complete || !slices.Equal(picture.texts(Answer), []string{"<1.0, {X/a}>"}) {
		t.Errorf("got %+v, %v", picture, err)
	}
}

func TestALongGoalIsAbridged(t *testing.T) {
	picture := build(t, "p <- "+strings.Repeat("q & ", 5000)+"q. q.", Derivation, Options{Goal: "p", MaxNodes: 2})
	if text := picture.Nodes[1].Text; !strings.HasPrefix(text, "q & q") || !strings.Contains(text, "...") || plaintext.Width(text) > maxCharacters {
		t.Errorf("got %s", text)
	}
}

func TestNarrowingAbridgesADoublingTerm(t *testing.T) {
	picture := build(t, "f(X) -> f(c(X, X)).", Narrowing, Options{Goal: "f(a)", MaxNodes: 70})
	if last := picture.Nodes[69]; !last.More || !strings.Contains(last.Text, "...") {
		t.Errorf("got %+v", last)
	}
}

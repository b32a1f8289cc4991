package compile

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func TestBadOptionsAreNamed(t *testing.T) {
	p := load(t, "p.fpl", ":- dynamic(seen/1).\np(Income, Y) <- seen(Y).\nterm(_).")
	entries := []Entry{{Goal: "p(Income, Y)"}}
	for want, options := range map[string]Options{
		"no entry": {},
		"input Incme is not a variable of the entry; did you mean Income": {Entries: entries, In: []string{"Incme:float"}},
		"input Income has no type":                                        {Entries: entries, In: []string{"Income"}},
		`input Income: got the type "real"`:                               {Entries: entries, In: []string{"Income:real"}},
		`result Y: got the type ""`:                                       {Entries: entries, Out: []string{"Y:[]"}},
		"input Income is given twice":                                     {Entries: entries, In: []string{"Income:int", "Income:int"}},
		"Y is given both as an input":                                     {Entries: entries, In: []string{"Y:int"}, Out: []string{"Y:int"}},
		`function name "score"`:                                           {Entries: []Entry{{"p(X, Y)", "score"}}},
		"two entries would be the function P":                             {Entries: []Entry{{Goal: "p(1, Y)"}, {Goal: "p(2, Y)"}}},
		"the name Term of the entry term(X) is":                           {Entries: []Entry{{"term(X)", "Term"}}},
		`package name "a-b"`:                                              {Entries: entries, Package: "a-b"},
		"p/2 gets no facts at run time":                                   {Entries: entries, Dynamic: []string{"p(int, int)"}},
		"want a dynamic predicate and its types":                          {Entries: entries, Dynamic: []string{"seen/1"}},
	} {
		if _, err := Go(t.Context(), p, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestDefaultNamesGiveWay(t *testing.T) {
	p := load(t, "p.fpl", "term(1).\nrisk(2).\nrisk_degree(3).")
	generated, err := Go(t.Context(), p, Options{Entries: []Entry{{Goal: "term(X)"}, {Goal: "risk(X)"}, {Goal: "risk_degree(X)"}}})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"TermGoal", "Risk", "RiskDegreeGoal"} {
		if !bytes.Contains(generated.Source, []byte("func "+name+"(")) {
			t.Errorf("there is no function %s", name)
		}
	}
	if len(generated.Warnings) != 2 {
		t.Errorf("got the warnings %v, want one for each changed name", generated.Warnings)
	}
}

func TestNativeNamesTheGoalThatNeedsTheEngine(t *testing.T) {
	p := load(t, "p.fpl", "q(1).\nholds(Goal) <- q(_) & Goal.")
	_, err := Go(t.Context(), p, Options{Entries: []Entry{{Goal: "holds(G)"}}, In: []string{"G:term"}, Native: true})
	if fault, ok := errors.AsType[*ast.Diagnostic](err); !ok || !strings.Contains(fault.Error(), "p.fpl:2:23") || !strings.Contains(fault.Message, "only known at run time") {
		t.Errorf("got %v, want an error at the variable Goal", err)
	}
}

func TestSameInputGivesSameBytes(t *testing.T) {
	generate := func() []byte {
		p := load(t, "expert.fpl", file(t, "testdata/expert-shell.fpl"))
		generated, err := Go(t.Context(), p, Options{Entries: []Entry{{Goal: "diagnose(C, F)"}}, In: []string{"C:atom"}, Package: "main"})
		if err != nil {
			t.Fatal(err)
		}
		return generated.Source
	}
	if !bytes.Equal(generate(), generate()) {
		t.Error("two runs differ")
	}
}

// caller uses the Go functions of two packages, of which the first is native.
const caller = `package main

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"batch/native"
	"batch/stars"
)

func main() {
	ctx := context.Background()
	brief, cancel := context.WithTimeout(ctx, 10*time.Millisecond)
	defer cancel()
	_, err := native.SpinDegree(brief, nil, native.SpinIn{})
	fmt.Println(errors.Is(err, context.DeadlineExceeded))

	stoppable, stop := context.WithCancel(ctx)
	defer stop()
	for out, err := range native.From(stoppable, nil, native.FromIn{N: 5}) {
		fmt.Println(out.M, err)
		stop()
	}
	for range native.From(ctx, nil, native.FromIn{}) {
		break
	}
	_, err = native.FromDegree(ctx, nil, native.FromIn{N: 1<<63 - 2})
	fmt.Println(errors.Is(err, native.ErrOverflow))

	var facts native.Facts
	fmt.Println(facts.AddTag("inn", []string{"old", "calm"}, 0.5), facts.AddTag("inn", nil, 1.5))
	var group sync.WaitGroup
	tags := make([]native.TagsOut, 4)
	for i := range tags {
		group.Add(1)
		go func() {
			defer group.Done()
			for tags[i] = range native.Tags(ctx, &facts, native.TagsIn{Hotel: "inn"}) {
			}
		}()
	}
	group.Wait()
	fmt.Println(tags[3])

	for _, t := range []native.Term{native.Int(2), native.Atom("two"), &native.Compound{Functor: "f", Args: []native.Term{nil}}} {
		for out, err := range native.Same(ctx, nil, native.SameIn{T: t}) {
			fmt.Println(out.X, err)
		}
	}
	func() {
		defer func() { fmt.Println(recover()) }()
		for range native.From(ctx, nil, native.FromIn{}) {
			panic("the caller's own")
		}
	}()

	fmt.Println(stars.RatedDegree(ctx, stars.RatedIn{Hotel: "inn"}))
	fmt.Println(stars.RatedDegree(ctx, stars.RatedIn{Hotel: "hut"}))
	_, err = stars.RatedDegree(brief, stars.RatedIn{Hotel: "inn"})
	fmt.Println(errors.Is(err, context.DeadlineExceeded))
}
`

const callerOutput = `true
5 <nil>
0 context canceled
true
<nil> the degree of a fact of tag/2 is not a number from 0 to 1
{0.5 [old calm]}
2 <nil>
0 X: got two, want float
0 T: got a term with a nil, a variable or a compound without arguments in it
the caller's own
4 <nil>
0 <nil>
true
`

func TestGoFunctions(t *testing.T) {
	b := newBatch(t)
	generate := func(p *program.Program, options Options) {
		generated, err := Go(t.Context(), p, options)
		if err != nil {
			t.Fatal(err)
		}
		b.write(options.Package+"/generated.go", string(generated.Source))
	}
	generate(load(t, "native.fpl", `
		:- dynamic(tag/2).
		spin(N) <- N < 0.
		spin(N) <- Next is N + 1, spin(Next).
		from(N, N).
		from(N, M) <- Next is N + 1, from(Next, M).
		tags(Hotel, Tags) <- tag(Hotel, Tags).
		same(X, X).`), Options{
		Entries: []Entry{{Goal: "spin(N)"}, {Goal: "from(N, M)"}, {Goal: "tags(Hotel, Tags)"}, {Goal: "same(T, X)"}},
		In:      []string{"N:int", "Hotel:atom", "T:term"}, Out: []string{"M:int", "Tags:[]atom", "X:float"},
		Dynamic: []string{"tag(atom, []atom)"}, Package: "native", Native: true,
	})
	loaded := program.Options{LatticeFile: &program.Source{Name: "stars.lat.pl", Data: []byte(`
		member(X) :- integer(X), 0 =< X, X =< 5.
		members([0, 1, 2, 3, 4, 5]).
		bot(0). top(5).
		leq(X, Y) :- X =< Y.
		and_least(X, Y, Z) :- Z is min(X, Y).`)}}
	rated, err := program.Load([]program.Source{{Name: "rated.fpl", Data: []byte("rated(inn) <- 2.\nrated(inn) <- 4.\nrated(inn) <- 3.")}}, loaded)
	if err != nil {
		t.Fatal(err)
	}
	generate(rated, Options{Entries: []Entry{{Goal: "rated(Hotel)"}}, In: []string{"Hotel:atom"}, Package: "stars", Loaded: loaded})
	b.write("main.go", caller)
	if got := b.command("", "go", "run", "-ldflags=-s -w", "."); got != callerOutput {
		t.Errorf("got\n%swant\n%s", got, callerOutput)
	}
}

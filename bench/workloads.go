// Package bench holds the workloads that fuzzpe is timed on. Each is a program, a
// goal and generated facts, with a twin that does the same job by hand in Prolog.
// The Go benchmarks of this package run them in process; command race runs
// whole processes against SWI-Prolog.
package bench

import (
	"embed"
	"fmt"
	"math/rand/v2"
)

// Programs holds the programs and their twins, under programs/.
//
//go:embed programs
var Programs embed.FS

// A Workload is one job for both sides.
type Workload struct {
	Name string
	// Command is "run" or "best".
	Command string
	// Program and Twin are files of [Programs]. A plain Prolog program is its own twin.
	Program, Twin  string
	Goal, TwinGoal string
	// Target is the least that SWI-Prolog's time divided by fuzzpe's should be.
	Target float64
	// generate makes the facts, if there are any.
	generate func(*Data)
}

// HasData reports whether the workload has generated facts.
func (w Workload) HasData() bool { return w.generate != nil }

// Data returns the workload's facts, the same on every call.
func (w Workload) Data() *Data {
	data := &Data{random: rand.New(rand.NewPCG(1, 1))}
	if w.generate != nil {
		w.generate(data)
	}
	return data
}

// Headline returns the workloads that the project's speed is stated on.
func Headline() []Workload {
	return []Workload{
		Reverse(200),
		fuzzy("seating", "main(11)", "main(11, _)"),
		Recommend(2000),
		{"trust", "best", "trust.fpl", "trust.pl", "trusts(Y)", "trusts(_, _)", 5, graph(10_000, 60_000)},
		{"widest", "best", "widest.fpl", "widest.pl", "path(X, Y)", "path(_, _, _)", 5, graph(250, 1250)},
		Load(200_000),
		Similar(2000),
	}
}

// Further returns workloads that guard against tuning for the headline ones.
func Further() []Workload {
	return []Workload{
		fuzzy("queens", "main(11)", "main(11, _)"),
		fuzzy("intervals", "main(11)", "main(11, _, _)"),
		fuzzy("interpreter", "main(500)", "main(500, _)"),
		Qsort(300_000),
	}
}

func fuzzy(name, goal, twinGoal string) Workload {
	return Workload{Name: name, Command: "run", Program: name + ".fpl", Twin: name + ".pl", Goal: goal, TwinGoal: twinGoal, Target: 1}
}

// Reverse reverses a list of 400 elements, rounds times.
func Reverse(rounds int) Workload {
	return fuzzy("reverse", fmt.Sprintf("main(%d, 400)", rounds), fmt.Sprintf("main(%d, 400, _)", rounds))
}

// Qsort sorts a list of the given length.
func Qsort(length int) Workload { return prolog("qsort", fmt.Sprintf("main(%d)", length)) }

// Recommend joins the friends and films of so many users, who have 12 of each.
func Recommend(users int) Workload {
	w := fuzzy("recommend", "main", "main(_)")
	w.generate = func(d *Data) { d.films(users, 12) }
	return w
}

// Similar is [Recommend] with users in classes of ten similar ones. Each step
// then has ten times the answers, so users have fewer friends and films.
func Similar(users int) Workload {
	w := fuzzy("similar", "main", "suggest(_, _, _)")
	w.Program = "recommend.fpl"
	w.generate = func(d *Data) {
		d.films(users, 2)
		d.classes(domain{"u", users}, 10)
	}
	return w
}

// Load reads so many facts, and looks up a few of them.
func Load(facts int) Workload {
	return Workload{"load", "run", "widest.fpl", "widest.pl", "edge(n1, Y)", "edge(n1, _, _)", 5, graph(facts/10, facts)}
}

// Loop takes about the given number of steps, and should need no memory for them.
func Loop(steps int) Workload {
	return Workload{Name: "loop", Command: "run", Program: "loop.fpl", Goal: fmt.Sprintf("main(%d)", steps/7)}
}

// StartUp does next to nothing.
func StartUp() Workload {
	w := fuzzy("seating", "main(1)", "main(1, _)")
	w.Name = "start-up"
	return w
}

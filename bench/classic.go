package bench

import "fmt"

// Classic returns plain Prolog programs of the kinds that Prolog systems are
// compared on. Each repeats a goal that checks its own result, often enough that
// starting a process counts for little.
func Classic() []Workload {
	return []Workload{
		prolog("tak", "findall(A, (between(1, 20, _), tak(18, 12, 6, A)), _)"),
		prolog("fib", "fib(32, _)"),
		prolog("zebra", "findall(x, main(200), _)"),
		prolog("deriv", "main(50000)"),
		repeated("nrev", 54000),
		repeated("crypt", 5400),
		repeated("poly", 400),
		repeated("primes", 1400),
		repeated("queens8", 360),
		repeated("query", 6000),
		repeated("qsort50", 26000),
		repeated("serialise", 38000),
		repeated("sendmore", 220),
		repeated("mu", 20000),
		repeated("rewrite", 24),
		repeated("browse", 140),
		repeated("chart", 640),
		repeated("vanilla", 3200),
		repeated("lifted", 2600),
		repeated("analyse", 940),
		repeated("higher", 2800),
		repeated("avl", 340),
		repeated("combinators", 11200),
		repeated("planner", 1600),
		repeated("tableau", 22),
		repeated("words", 26000),
		repeated("nbody", 1400),
	}
}

// HeldOut returns more programs like those of [Classic], which show how the engine
// does on ones that it was not tuned on. One that is profiled moves to [Classic].
func HeldOut() []Workload {
	return []Workload{
		repeated("hanoi", 1400),
		repeated("simplify", 1500),
		repeated("grammar", 19000),
		repeated("types", 13000),
		repeated("stack", 1400),
		repeated("knight", 65),
		repeated("paths", 490),
		repeated("huffman", 3200),
	}
}

// prolog is a program without degrees. Its target is the mean of all such.
func prolog(name, goal string) Workload {
	return Workload{Name: name, Command: "run", Program: name + ".pl", Twin: name + ".pl", Goal: goal, TwinGoal: goal}
}

// repeated runs top/0 of a program in programs/classic so many times, and fails if that does.
func repeated(name string, rounds int) Workload {
	w := prolog("classic/"+name, fmt.Sprintf(`\+ (between(1, %d, _), \+ top)`, rounds))
	w.Name = name
	return w
}

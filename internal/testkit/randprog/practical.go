package randprog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
)

// A Style is a kind of [Practical] program.
type Style uint8

const (
	// Fuzzy programs have membership functions, weights in variables and "on".
	Fuzzy Style = iota
	// Prolog programs have cuts, library calls, grammar rules and printing.
	Prolog
	// ForeignProlog programs also do what only another Prolog can run, or runs in
	// another way: they assert, delay goals, table, and look at strings and lists.
	ForeignProlog
)

// Practical returns a program as people write them, where [New] aims at the corners
// of the semantics. Its variables have types and modes, so that most goals end,
// with answers and without errors.
//
// Each predicate takes a command, which an entry may give, a number and a list of
// numbers, and returns a number. Entries holds one entry, and Goals its instances.
func Practical(s *property.Source, style Style) Program {
	g := practical{generator: &generator{Source: s, prolog: style != Fuzzy}, style: style}
	p := Program{Name: "practical.pl", Degrees: []string{"0.2", "0.5"}}
	if style == Fuzzy {
		p.Name = "practical.fpl"
	}
	g.helpers()
	names := []string{"p", "q", "r", "s"}[:2+g.IntN(3)]
	for i, name := range names {
		g.callees = names[i+1:]
		g.predicate(name)
	}
	p.Text = g.text.String()
	command, number, list := g.Pick(g.command(), g.command(), g.command(), "C"), g.Pick("N", "N", "N", "2"), g.Pick("L", "L", "L", "[1, N]")
	p.Entries = []string{apply("p", command, number, list, "Out")}
	for range 6 {
		values := strings.NewReplacer("C", g.command(), "N", g.Pick("0", "1", "2", "3", "-1", "2.5"),
			"L", g.Pick("[]", "[1]", "[2, 0]", "[3, 1, 2]", "[1, 1]"), "Out", g.Pick("Out", "Out", "Out", "Out", "0", "1"))
		p.Goals = append(p.Goals, values.Replace(p.Entries[0]))
	}
	return p
}

type practical struct {
	*generator
	style Style
	// callees are the predicates that the one being written may call.
	callees []string
	// variables counts those of the rule being written.
	variables int
}

// A scope is the variables that are bound at some point of a rule, by type.
type scope struct {
	numbers, lists, flags, commands []string
	// computed holds the expressions and calls so far, so that they can be repeated.
	computed []string
}

func with(list []string, more ...string) []string { return slices.Concat(list, more) }

func (g *practical) fresh(stem string) string {
	g.variables++
	return fmt.Sprint(stem, g.variables)
}

func (g *practical) helpers() {
	g.line("size([], 0).\nsize([_|T], N) :- size(T, M), N is M + 1.")
	g.line("elem(X, [X|_]).\nelem(X, [_|T]) :- elem(X, T).")
	g.line("cost(a, 1).\ncost(b, 2).\ncost(f(_), 0).")
	g.line("same(A, B, R) :- (A = B -> R = yes ; R = no).")
	if g.style == Fuzzy {
		g.line(g.Pick("", "", "~tnorm = prod.", "~tnorm = luka.", "a ~ b = 0.7."))
		g.line(g.Pick("", "", ":- set_fasill_flag(simplification_steps, true).", ":- set_fasill_flag(failure_steps, false)."))
		g.line("ramp(X, From, To) <- D is max(0, min(1, (X - From) / (To - From))), D.")
		g.line("weight(a, 0.9).\nweight(b, 0.4).\nweight(b, 0.0).\nweight(f(_), 1).")
		g.line(g.Pick("", ":- dynamic(seen/1).") + "\nseen(1) <- 0.8.\nseen(2) <- 0.3.\nseen(1) <- 0.1.")
		return
	}
	g.line("small(X) :- X < 2.\nadd(X, Y, Z) :- Z is X + Y.")
	g.line("larger(X, Y, X) :- X >= Y, !.\nlarger(_, Y, Y).")
	g.line("truth(G, yes) :- call(G), !.\ntruth(_, no).")
	g.line("total(A, N) --> [X], " + g.Pick("!, ", "", "{ X > 0 }, ") + "{ B is A + X }, total(B, N).\ntotal(N, N) --> [].")
	if g.style == ForeignProlog {
		g.line(":- dynamic(noted/1).\nnoted(1).")
		g.line(g.Pick("", ":- table link/2.") + "\nlink(0, 1).\nlink(1, 2).\nlink(X, Y) :- small(X), Y is X + 2.")
		g.line(g.Pick("", "", ":- initialization(small(0))."))
	}
}

func (g *practical) command() string { return g.Pick("a", "a", "b", "b", "f(a)", "f(b)", "f(f(a))") }

func (g *practical) predicate(name string) {
	for n := range 1 + g.IntN(3) {
		g.write(n, g.clause(name))
	}
	if g.OneIn(2) {
		g.write(1, apply(name, "_", "N", "_", g.Pick("N", "0"))+".")
	}
}

// clause returns a rule, which may recur on its command, its number or its list.
func (g *practical) clause(name string) string {
	g.variables = 0
	in := scope{numbers: []string{"N"}, lists: []string{"L"}}
	command, list := g.Pick("a", "b", "f(_)", "C", "C", "_"), "L"
	if command == "C" {
		in.commands = []string{"C"}
	}
	var before, recursion string
	switch g.IntN(9) {
	case 0, 1:
		command, in.commands = "f(C)", []string{"C"}
		recursion = apply(name, "C", g.Pick("N", "1"), "L", "R")
	case 2, 3:
		list, in.numbers = "[H|L]", with(in.numbers, "H")
		recursion = apply(name, g.Pick(with(in.commands, "a")...), g.Pick("N", "H"), "L", "R")
	case 4:
		before = g.Pick("+(N > 0)", "+(N >= 1)") + ", M is N - 1"
		if g.prolog {
			before = g.Pick("N > 0", "N >= 1", `\+ N =< 0`) + ", M is N - 1"
		}
		recursion = apply(name, g.Pick(with(in.commands, "b")...), "M", "L", "R")
	}
	goals := []string{before}
	if g.OneIn(2) {
		goals = append(goals, g.test(in))
	}
	goals = append(goals, g.cut(3), g.goals(&in, 2, g.IntN(4)), recursion)
	if recursion != "" {
		in.numbers = with(in.numbers, "R", "R")
	}
	goals = append(goals, g.goals(&in, 1, g.IntN(2)), g.cut(8))
	result := g.Pick("Out", "Out", g.number(in))
	if result == "Out" {
		goals = append(goals, g.result(in, "Out"))
	}
	return apply(name, command, "N", list, result) + " :- " + g.sequence(goals...) + "."
}

func (g *practical) cut(oneIn int) string {
	if g.prolog && g.OneIn(oneIn) {
		return g.Shrink("!", "")
	}
	return ""
}

// sequence joins the goals that are not empty.
func (g *practical) sequence(goals ...string) string {
	goals = slices.DeleteFunc(goals, func(goal string) bool { return goal == "" })
	if len(goals) == 0 {
		return "true"
	}
	return strings.Join(goals, ", ")
}

// goals returns n goals in a row, or "" for none, and adds what they bind to the scope.
func (g *practical) goals(in *scope, depth, n int) string {
	if n == 0 {
		return ""
	}
	return g.sequence(several(n, func() string { return g.goal(in, depth) })...)
}

// block returns goals in brackets, whose variables are their own.
func (g *practical) block(in scope, depth int) string {
	return "(" + g.goals(&in, depth, 1+g.IntN(2)) + ")"
}

// binding returns goals that end by binding v to a number.
func (g *practical) binding(in scope, depth int, v string) string {
	goals := g.goals(&in, depth, g.IntN(3))
	return g.sequence(goals, g.cut(8), g.result(in, v))
}

func (g *practical) result(in scope, v string) string {
	return g.Pick(v+" = "+g.number(in), v+" is "+g.expression(in))
}

func (g *practical) number(in scope) string {
	if g.OneIn(4) {
		return g.Pick("0", "1", "2", "2", "0.1")
	}
	return in.numbers[max(g.IntN(len(in.numbers)), g.IntN(len(in.numbers)))]
}

func (g *practical) list(in scope) string {
	return g.Pick(with(in.lists, in.lists[len(in.lists)-1], "[2, 1]", "["+g.number(in)+", 3]")...)
}

func (g *practical) aCommand(in scope) string { return g.Pick(with(in.commands, g.command())...) }

func (g *practical) expression(in scope) string {
	if g.OneIn(3) {
		return g.Pick("N + 1", "N * 2", "(N + 1) * 0.1")
	}
	a, b := g.number(in), g.number(in)
	return g.Pick(a, a+" + "+b, a+" - "+b, a+" * "+b, a+" / 3", "max("+a+", "+b+")", a+" - 0", a+" + "+b+" * 0.7", "1 / ("+a+" + 1)")
}

func (g *practical) test(in scope) string {
	comparison := g.number(in) + g.Pick(" < ", " >= ", " > ", " =< ", " =:= ", ` =\= `, " == ", ` \== `, " = ") + g.number(in)
	switch n := g.IntN(10); {
	case n < 4 && in.flags != nil:
		return in.flags[len(in.flags)-1] + g.Pick(" = ", " == ", ` \== `, ` \= `) + g.Pick("yes", "no")
	case n < 2:
		return g.Pick("N > 1", `\+ N > 1`, "N =< 1")
	case n == 4:
		return g.aCommand(in) + g.Pick(" = ", " == ", ` \== `, ` \= `) + g.Pick(g.command(), "f(_)")
	case n == 5:
		return g.Pick(g.list(in)+g.Pick(" = []", ` \== []`, " = [_|_]"), "integer("+g.number(in)+")", "var(Out)", "v(N, 1) = v("+g.number(in)+", _)")
	}
	return comparison
}

// goal returns a goal, and adds what it binds to the scope. A goal that shrinking
// leaves out still binds its variable.
func (g *practical) goal(in *scope, depth int) string {
	before := *in
	switch n := g.IntN(20); {
	case n < 2:
		flag := g.fresh("F")
		in.flags = with(in.flags, flag)
		return g.Shrink(g.flag(before, flag), flag+" = yes")
	case n < 12:
		v := g.fresh("V")
		goal := g.computation(in, depth, v)
		in.numbers = with(in.numbers, v)
		return g.Shrink(goal, v+" = 1")
	case n < 14 && g.prolog:
		list := g.fresh("L")
		in.lists = with(in.lists, list)
		return g.Shrink(g.collection(before, depth, list), list+" = [1]")
	}
	return g.Shrink(g.check(before, depth), "true")
}

func (g *practical) flag(in scope, flag string) string {
	test := g.test(in)
	flags := []string{
		fmt.Sprintf("(%s -> %s = yes ; %[2]s = no)", test, flag),
		fmt.Sprintf("(%s -> %s = no ; %s -> %[2]s = yes ; %[2]s = no)", test, flag, g.test(in)),
		fmt.Sprintf("(%s = yes ; %[1]s = no)", flag),
		apply("same", g.number(in), g.number(in), flag),
	}
	if g.prolog {
		flags = append(flags, apply("truth", "("+test+")", flag))
	}
	return g.Pick(flags...)
}

// computation returns a goal that binds v to a number, perhaps in several ways.
func (g *practical) computation(in *scope, depth int, v string) string {
	repeatable := func(goal string) string {
		in.computed = with(in.computed, goal)
		return strings.ReplaceAll(goal, "#", v)
	}
	branch := func() string { return g.binding(*in, depth-1, v) }
	switch n := g.IntN(20); {
	case n < 3 && in.computed != nil:
		return repeatable(g.Pick(in.computed...))
	case n < 7 && len(g.callees) > 0:
		return repeatable(apply(g.Pick(g.callees...), g.aCommand(*in), g.number(*in), g.list(*in), "#"))
	case n < 10 && depth > 0:
		return "(" + g.Pick(g.test(*in), g.test(*in), g.block(*in, depth-1)) + " -> " + branch() + " ; " + branch() + ")"
	case n < 11 && depth > 0:
		return g.Pick("("+branch()+" ; "+branch()+")", "once(("+branch()+"))", "catch(("+branch()+"), "+g.Pick("_", "oops")+", "+v+" = 7)")
	case n < 13:
		return repeatable(g.Pick(apply("size", g.list(*in), "#"), apply("elem", "#", g.list(*in)), apply("cost", g.aCommand(*in), "#")))
	case n < 17 && g.prolog:
		return repeatable(g.libraryCall(*in))
	case n < 17:
		return "(" + g.graded(*in, 2) + ") on " + v
	}
	return repeatable("# is " + g.expression(*in))
}

// check returns a goal that binds nothing that later goals use.
func (g *practical) check(in scope, depth int) string {
	block := func() string { return g.block(in, depth-1) }
	switch n := g.IntN(20); {
	case n < 8 && !g.prolog:
		return "(" + g.graded(in, 2) + ")"
	case n < 6:
		return g.Pick("write("+g.number(in)+")", "write("+g.aCommand(in)+")", "nl", `format("~w;", [`+g.number(in)+"])", "write(x)")
	case n < 10 && g.style == ForeignProlog:
		return g.foreignCall(in)
	case n < 12 && depth > 0:
		return g.Pick(`\+ `+block(), `\+ \+ `+block(), "("+g.test(in)+" -> "+block()+" ; "+g.Pick("true", "fail", block())+")",
			"("+block()+", fail ; true)", "("+g.test(in)+" -> throw(oops) ; true)", "call("+block()+")", "("+block()+" -> true)")
	case n < 14 && depth > 0 && g.prolog:
		item := g.fresh("X")
		each := in
		each.numbers = with(in.numbers, item)
		return g.Pick(apply("forall", apply("member", item, g.list(in)), g.block(each, depth-1)), apply("ignore", block()),
			apply("maplist", "small", g.list(in)), "("+block()+" *-> true ; "+block()+")")
	case n == 14:
		return g.Pick("fail", "true", "true")
	}
	return g.test(in)
}

package randprog

import "fmt"

// libraryCall returns a call that binds # to a number.
func (g *practical) libraryCall(in scope) string {
	list, number := g.list(in), g.number(in)
	return g.Pick(
		apply("length", list, "#"), apply("member", "#", list), apply("memberchk", "#", list), apply("nth0", g.Pick("0", "1"), list, "#"),
		apply("sum_list", list, "#"), apply("last", list, "#"), apply("between", "1", "2", "#"), apply("foldl", g.Pick("add", "larger"), list, number, "#"),
		apply("larger", number, g.number(in), "#"), apply("call", apply("add", number), g.number(in), "#"),
		apply("phrase", apply("total", number, "#"), list), apply("aggregate_all", "count", apply("elem", "_", list), "#"),
		apply("memberchk", g.aCommand(in)+" - #", "[a - 1, b - "+number+", _ - 0]"), apply("arg", g.Pick("1", "2"), apply("v", number, "5"), "#"),
	)
}

// collection returns a goal that binds result to a list of numbers.
func (g *practical) collection(in scope, depth int, result string) string {
	list, item := g.list(in), g.fresh("X")
	search := "(" + g.computation(&in, depth-1, item) + ")"
	return g.Pick(
		apply("findall", item, search, result), apply("findall", item, search, result), apply(g.Pick("setof", "bagof"), item, search, result),
		apply("maplist", apply(g.Pick("add", "larger"), g.number(in)), list, result), apply(g.Pick("include", "exclude"), "small", list, result),
		apply("append", list, g.list(in), result), apply(g.Pick("msort", "sort", "reverse"), list, result), apply("select", "_", list, result),
	)
}

// foreignCall returns a goal that fuzzpe cannot run, or on which it differs from SWI-Prolog.
func (g *practical) foreignCall(in scope) string {
	number, v := g.number(in), g.fresh("X")
	shown := func(goal string) string { return "(" + goal + ", write(" + v + "))" }
	return g.Pick(
		apply("assertz", apply("noted", number)), apply("retractall", apply("noted", number)), apply("once", apply("noted", number)),
		shown(apply("findall", "X", "noted(X)", v)), shown(apply("aggregate_all", "count", "link("+g.Pick("0", "1")+", _)", v)),
		apply("dif", number, g.number(in)), apply("dif", "Out", number), shown("nb_setval(key, "+number+"), nb_getval(key, "+v+")"),
		shown("freeze("+v+", write(woken)), ("+v+" = "+number+", 1 > 2 ; true)"), shown("clause(cost("+g.aCommand(in)+", "+v+"), true)"),
		shown(v+` = "text"`), `atomic("text")`, "atom([])", shown("functor([1], "+v+", _)"), shown(apply("atom_length", number, v)),
		shown(apply("maplist", "[A, B]>>add(A, 1, B)", g.list(in), v)), shown(apply("with_output_to", "atom("+v+")", "(small(0), write(in))")),
	)
}

// graded returns a fuzzy formula that binds nothing that later goals use.
func (g *practical) graded(in scope, depth int) string {
	return g.nest(func() string { return "(" + g.graded(in, depth-1) + ")" }, func(part func() string) string {
		d := g.fresh("D")
		switch n := g.IntN(20); {
		case depth > 0 && n < 9:
			return part() + g.Pick(" &prod ", " &godel ", " &luka ", " & ", " |godel ", " |godel ", " |prod ") + part()
		case depth > 0 && n < 11:
			return g.Pick(apply("@aver", part(), part()), apply("@very", part()))
		case depth > 0 && n < 13:
			return g.Pick(fmt.Sprintf("%s on %s, %[2]s > 0.2, %[2]s", part(), d), "("+g.test(in)+" -> "+part()+" ; "+part()+")", `\+ `+part(),
				fmt.Sprintf("+weight(%s, %s), (%[2]s &prod %s)", g.aCommand(in), d, part()),
				fmt.Sprintf("findall(%sW * %[1]sE, (weight(_, %[1]sW), %s on %[1]sE), [%[1]sF, %[1]sG|_]), %[1]s is max(%[1]sF, %[1]sG), %[1]s", d, part()))
		case n%5 == 0:
			return g.Pick("0.0", "0.0", "0.3", "0.9", "1.0")
		case n%5 == 1:
			return g.Pick(apply("seen", g.number(in)), g.test(in), fmt.Sprintf("(%s -> %s = 0.3 ; %[2]s = 0), %[2]s", g.test(in), d), d+" is 1 / N, "+d)
		case n%10 == 2 && len(g.callees) > 0:
			return apply(g.Pick(g.callees...), g.aCommand(in), g.number(in), g.list(in), "_")
		}
		return apply("ramp", g.Pick("N", "N", g.number(in)), g.Pick("0, 3", "0, 3", "2, 0"))
	})
}

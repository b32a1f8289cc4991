package pe_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/contract"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
)

// A writer writes one random program, in plain Prolog or with degrees.
type writer struct {
	*property.Source
	prolog, aggregates bool
	ands               []string
	text               strings.Builder
	later              string
}

func newWriter(r *property.Source) *writer {
	w := &writer{Source: r, prolog: r.IntN(3) == 0, aggregates: r.IntN(3) == 0, ands: []string{","}}
	if !w.prolog {
		w.ands = property.Pick(r, []string{"&prod"}, []string{"&"}, []string{"&luka"}, []string{"&", "&prod", "&luka"})
		tnorm := w.Pick("godel", "godel", "godel", "prod", "luka")
		if w.IntN(5) == 0 {
			// Each of these breaks a law; the last is undefined on some degrees.
			w.text.WriteString(":- connective(&odd(X, Y) = " + w.Pick("(X + Y) / 2", "sqrt(X * Y)", "X * Y * Y", "X * Y * (2 - Y - X / 2) / 2", "X * Y / (Y - 0.1)") + ").\n")
			w.ands, tnorm = append(w.ands, "&odd"), w.Pick(tnorm, "odd")
		}
		w.text.WriteString("~tnorm = " + tnorm + ".\n")
		w.text.WriteString(w.Pick("", "", "", "", "a ~ b = 0.7.\n", "a ~ b = 0.6.\nb ~ c = 0.8.\n", "c ~ d = 0.5.\n",
			":- transitivity(no).\na ~ b = 0.7.\nb ~ c = 0.6.\n", ":- lambda_cut(0.5).\na ~ b = 0.7.\nb ~ c = 0.6.\n"))
		if w.IntN(6) == 0 {
			w.text.WriteString(":- set_fasill_flag(" + w.Pick("failure_steps, false", "simplification_steps, true", "occurs_check, true") + ").\n")
		}
	}
	return w
}

func (w *writer) name() string {
	if w.prolog {
		return "lists.pl"
	}
	return "lists.fpl"
}

func (w *writer) degree() string { return w.Pick("0.9", "0.8", "0.95", "0.6", "0.99") }

// rule writes a rule. Empty goals are left out.
func (w *writer) rule(head string, goals ...string) {
	var body string
	for _, goal := range goals {
		switch {
		case goal == "" || !w.Keep():
		case body == "":
			body = goal
		case w.aggregates && !w.prolog && w.IntN(6) == 0:
			body = fmt.Sprintf(w.Pick("@aver((%s), %s)", "((%s) |godel %s)", "(@very((%s)) & %s)"), body, goal)
		default:
			body += " " + w.Pick(w.ands...) + " " + goal
		}
	}
	if body != "" {
		head += " :- " + body
	}
	if !w.prolog && w.IntN(3) == 0 {
		head += " with " + w.degree()
	}
	w.text.WriteString(head + ".\n")
}

func (w *writer) item() string { return w.Pick("a", "a", "b", "b", "c") }

// list returns a short list, which may hold variables or end in one.
func (w *writer) list(variables bool) string {
	items := make([]string, w.IntN(5))
	for i := range items {
		items[i] = w.item()
		if variables && w.IntN(5) == 0 {
			items[i] = w.Pick("U", "V")
		}
	}
	if len(items) > 0 && variables && w.IntN(8) == 0 {
		return "[" + strings.Join(items, ",") + "|" + w.Pick("U", "Rest") + "]"
	}
	return "[" + strings.Join(items, ",") + "]"
}

func (w *writer) anyList() string { return w.list(w.IntN(2) == 0) }

// test returns a goal on the item x, or none.
func (w *writer) test(x string) string {
	return strings.ReplaceAll(w.Pick("", "", "", "good(#)", "good(#)", `# \== `+w.item(), `# \= `+w.item(), "# = "+w.item(), "# == "+w.item(),
		`\+ good(#)`, "nonvar(#)", "(# = a ; good(#))", "(good(#) -> true ; # = c)", "once(like(#, _))", `\+ # = b`), "#", x)
}

// stage writes a predicate that turns a list into another.
func (w *writer) stage(name string) {
	rule := func(head string, goals ...string) {
		for i := range goals {
			goals[i] = strings.ReplaceAll(goals[i], "#", name)
		}
		w.rule(strings.ReplaceAll(head, "#", name), goals...)
	}
	switch w.IntN(10) {
	case 8:
		rule("#(Xs, Ys)", "map("+w.Pick("like", "like", "differs")+", Xs, Ys)")
	case 0:
		rule("#([], [])")
		rule("#([X|Xs], [Y|Ys])", w.Pick("like(X, Y)", "call(like, X, Y)", "G =.. [like, X, Y], G", "Y = X"), "#(Xs, Ys)")
	case 1:
		rule("#([], [])")
		rule("#([X|Xs], [X|Ys])", w.test("X"), "#(Xs, Ys)")
		rule("#([X|Xs], Ys)", w.test("X"), "#(Xs, Ys)")
	case 2:
		rule("#(Xs, Ys)", w.Pick("app(Xs, "+w.list(false)+", Ys)", "app("+w.list(false)+", Xs, Ys)", "app(Xs, Xs, Ys)", "app(_, Ys, Xs)"))
	case 3:
		rule("#(Xs, Ys)", "#(Xs, [], Ys)")
		rule("#([], A, A)")
		rule("#([X|Xs], A, Ys)", w.test("X"), "#(Xs, [X|A], Ys)")
	case 4:
		rule("#([X|Xs], Ys)", "#(Xs, Zs)", "app(Zs, [X], Ys)")
		rule("#([], [])")
	case 5:
		rule("#([], [])")
		rule("#([X], [X])")
		rule("#([X, X|T], [X|R])", "#(T, R)")
		rule("#([X, Y|T], [X|R])", "X "+w.Pick(`\==`, `\=`)+" Y", "#([Y|T], R)")
	case 6:
		pattern := w.list(false)
		rule("#(T, R)", "#("+pattern+", T, "+pattern+", T, R)")
		rule("#([], R, _, _, R)")
		rule("#([A|_], [B|_], P, [_|T], R)", "A "+w.Pick(`\==`, `\=`)+" B", "#(P, T, P, T, R)")
		rule("#([A|Ps], [A|Ts], P, T, R)", "#(Ps, Ts, P, T, R)")
	case 7:
		rule("#(Xs, Ys)", "#(Xs, 0, Ys)")
		rule("#([], _, [])")
		rule("#(_, N, [])", "N >= "+w.Pick("1", "2", "3"))
		rule("#([X|Xs], N, [X|Ys])", "N < 3", "M is N + 1", "#(Xs, M, Ys)")
	default:
		rule("#(Xs, Ys)", "(Xs = [] -> Ys = [] ; Xs = [X|T], "+w.Pick("like(X, Y)", "Y = X", "findall(Z, like(X, Z), [Y|_])")+", Ys = [Y|R], #(T, R))")
	}
}

func (w *writer) common() {
	w.rule("app([], L, L)")
	w.rule("app([H|T], L, [H|R])", "app(T, L, R)")
	w.rule("map(_, [], [])")
	w.rule("map(P, [X|Xs], [Y|Ys])", w.Pick("call(P, X, Y)", "G =.. [P, X, Y], call(G)"), "map(P, Xs, Ys)")
	w.rule("differs(X, Y)", `X \== Y`, "like(X, Y)")
	if w.IntN(6) == 0 {
		w.text.WriteString(":- dynamic(good/1).\n")
		w.later = "good(" + w.item() + ").\n"
	}
	for range 2 {
		w.rule("good(" + w.item() + ")")
	}
	for range 3 {
		w.rule("like(" + w.item() + ", " + w.item() + ")")
	}
	w.rule("like(X, X)", w.test("X"))
}

func (w *writer) trial(entry string, value func() string) trial {
	options := pe.Options{Entries: []string{entry}}
	if !w.prolog && w.IntN(5) == 0 {
		options.Threshold = w.Pick("0.5", "0.7", "0.85")
	}
	goals := instances(w.Source, options.Entries, func(name string) string {
		if name == "Out" && w.IntN(4) > 0 {
			return w.Pick("Out", "Out", "Out", "U")
		}
		return value()
	})
	return trial{contract.Check{Name: w.name(), Original: w.text.String(), Later: w.later, Goals: goals, Steps: 600}, options}
}

func TestListProgramsKeepTheContract(t *testing.T) {
	eachTrial(t, 12, func(r *property.Source) trial {
		w := newWriter(r)
		w.common()
		for _, name := range []string{"f", "g", "h"} {
			w.stage(name)
		}
		w.rule("main(In, Out)", property.Pick(r,
			[]string{"f(In, T)", "g(T, Out)"}, []string{"f(In, T)", "f(T, Out)"}, []string{"f(In, T)", "g(T, U)", "h(U, Out)"},
			[]string{"f(In, _)", "g(In, Out)"}, []string{"f(In, Out)", `\+ g(Out, [])`}, []string{"f(In, T)", "g(In, U)", "app(T, U, Out)"})...)
		return w.trial(w.Pick("main(In, Out)", "main(In, Out)", "main([a,Item|In], Out)", "main(In, "+w.list(false)+")", "f(In, Out)"), w.anyList)
	})
}

// treeStage writes a predicate that turns a tree into another.
func (w *writer) treeStage(name string) {
	w.rule(name+w.Pick("(leaf(X), leaf(X))", "(leaf(X), leaf(X))", "(leaf(a), leaf(b))", "(leaf(_), _)"), w.Pick("", "", "", w.test("X")))
	for range property.Pick(w.Source, 1, 1, 1, 2) {
		w.rule(name+"(node(L, R), "+w.Pick("node(A, B)", "node(B, A)", "node(A, R)", "A")+")", name+"(L, A)", name+"(R, B)")
	}
}

func (w *writer) tree(depth int) string {
	if depth == 0 || w.IntN(4) == 0 {
		return w.Pick("leaf(a)", "leaf(a)", "leaf(b)", "leaf(U)", "leaf(c)", "V")
	}
	return "node(" + w.tree(depth-1) + ", " + w.tree(depth-1) + ")"
}

func TestTreeProgramsKeepTheContract(t *testing.T) {
	eachTrial(t, 20, func(r *property.Source) trial {
		w := newWriter(r)
		w.common()
		w.treeStage("f")
		w.treeStage("g")
		w.rule("main(In, Out)", "f(In, T)", w.Pick("f", "g")+"(T, Out)")
		return w.trial("main(In, Out)", func() string { return w.tree(2) })
	})
}

// expression returns a regular expression as a term.
func (w *writer) expression(depth int) string {
	if depth == 0 {
		return "ch(" + w.item() + ")"
	}
	return regexp.MustCompile("#").ReplaceAllStringFunc(w.Pick("seq(#, #)", "seq(#, #)", "alt(#, #)", "star(seq(ch(a), #))", "unless(#)", "#"),
		func(string) string { return w.expression(depth - 1) })
}

func (w *writer) matcher() (entry string) {
	w.rule("gen(ch(C), [X|T], T)", w.Pick("like(C, X)", "X = C", "like(X, C)"))
	w.rule("gen(alt(A, _), H, T)", "gen(A, H, T)")
	w.rule("gen(alt(_, B), H, T)", "gen(B, H, T)")
	w.rule("gen(seq(A, B), H, T)", "gen(A, H, M)", "gen(B, M, T)")
	w.rule("gen(star(_), T, T)")
	w.rule("gen(star(A), H, T)", "gen(A, H, M)", "gen(star(A), M, T)")
	w.rule("gen(unless(A), T, T)", `\+ gen(A, T, _)`)
	return "gen(" + w.expression(3) + ", In, " + w.Pick("Out", "[]") + ")"
}

func (w *writer) interpreter() (entry string) {
	w.rule("solve([], D, D)")
	w.rule("solve([G|Gs], D, R)", "clause_of(G, Body)", w.Pick("solve(Body, s(D), M)", "solve(Body, D, M)"), "solve(Gs, M, R)")
	w.rule("solve([run(G)|Gs], D, R)", w.Pick("G", "call(G)"), "solve(Gs, D, R)")
	w.rule("clause_of(cat([], L, L), [])")
	w.rule("clause_of(cat([H|T], L, [H|R]), [cat(T, L, R)])")
	w.rule("clause_of(rev([], []), [])")
	w.rule("clause_of(rev([H|T], R), [rev(T, S), cat(S, [H], R)])")
	w.rule("clause_of(keep([], []), [])")
	w.rule("clause_of(keep([H|T], [H|R]), [run(" + w.Pick("good(H)", `H \== a`, "like(H, b)") + "), keep(T, R)])")
	w.rule("clause_of(keep([_|T], R), [keep(T, R)])")
	w.rule("run(Goals, Depth)", "solve(Goals, z, Depth)")
	return "run([" + w.Pick("cat(In, [a], Out)", "rev(In, Out)", "keep(In, Out)", "keep(In, More), cat(More, In, Out)") + "], " + w.Pick("Out", "_", "_", "_") + ")"
}

// shell writes an interpreter whose rules may lie under an aggregator.
func (w *writer) shell() (entry string) {
	w.rule("holds(test(X))", w.Pick("good(X)", "like(X, b)"))
	w.rule("holds(goal(G))", "law(G, Body)", "holds(Body)")
	w.rule("holds(both(A, B))", "holds(A)", "holds(B)")
	if w.prolog {
		w.rule("holds(mean(A, B))", "(holds(A) -> true ; holds(B))")
	} else {
		w.rule("holds(mean(A, B))", "@aver(holds(A), holds(B))")
	}
	for range 2 {
		w.rule("law(outer(X, Y), " + w.Pick("mean", "both") + "(goal(inner(X)), " + w.Pick("goal(inner(Y))", "test(Y)") + "))")
		w.rule("law(inner(" + w.Pick("X", "X", "[X|_]") + "), " + w.Pick("test(X)", "test(a)", "mean(test(X), test(c))") + ")")
	}
	return "holds(goal(outer(In, Out)))"
}

func TestInterpretersKeepTheContract(t *testing.T) {
	eachTrial(t, 12, func(r *property.Source) trial {
		w := newWriter(r)
		w.common()
		return w.trial(property.Pick(r, w.matcher, w.interpreter, w.shell)(), w.anyList)
	})
}

// TestAccumulatorsKeepTheContract checks loops that inspect what they have gathered.
func TestAccumulatorsKeepTheContract(t *testing.T) {
	eachTrial(t, 20, func(r *property.Source) trial {
		w := newWriter(r)
		w.common()
		w.rule("proper([])")
		w.rule("proper(["+w.Pick("_", "_", "_", "in(_)", "in(a)")+"|T])", "proper(T)")
		if w.IntN(4) == 0 {
			w.rule("proper([out(_)|T])", w.Pick("", "proper(T)"))
		}
		w.rule("elem(X, [Y|_])", w.Pick("X = Y", "X == Y"))
		w.rule("elem(X, [_|T])", "elem(X, T)")
		w.rule("loop([], A, "+w.Pick("A", "A", "[]")+")", w.Pick("", "", "proper(A)"))
		for range 1 + w.IntN(2) {
			check := w.Pick("proper(A)", "proper(A)", `\+ proper(A)`, "elem(out(X), A)", `\+ elem(out(X), A)`, `\+ elem(in(X), A)`, "(elem(out(_), A) ; proper(A))")
			w.rule("loop([X|Xs], A, Ys)", check, "loop(Xs, "+w.Pick("[in(X)|A]", "[in(X)|A]", "[in(X)|A]", "[out(X)|A]", "[X|A]", "[in(X)|Xs]")+", Ys)")
		}
		return w.trial("loop(In, "+w.Pick("[]", "[]", "[]", "[out(a)]", "[in(a)|More]", "More")+", Out)", w.anyList)
	})
}

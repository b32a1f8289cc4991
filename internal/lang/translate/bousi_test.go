package translate_test

import "testing"

const temperatures = `:- domain(temp, 0, 40, celsius).
	:- fuzzy_set(temp, [cold(0,0,10,20), mild(10,20,30), hot(20,30,40,40)]).
	:- domain(km, 0, 200, km). :- fuzzy_set(km, [near(0, 0, 50)]).
`

func TestLinguisticTerms(t *testing.T) {
	check(t, "p.bpl", script{
		temperatures + "day(wed, temp#14). same(X, X). deep(f(cold)).",
		"cold ~ mild = A, mild ~ cold = B", "1.0 A=0.25 B=0.25",
		"cold ~ temp#14 = A, temp#14 ~ cold = B", "1.0 A=0.6 B=0.3",
		"cold ~ very#cold = A, very#cold ~ cold = B", "1.0 A=1.0 B=0.9",
		"cold ~ temp#12#16 = A, temp#12#16 ~ cold = B", "1.0 A=0.72 B=0.4",
		"about#km#40 ~ km#42 = D", "1.0 D=0.6",
		"day(wed, cold)", "0.6",
		"day(wed, very#cold)", "0.3096",
		"day(wed, more_or_less#cold)", "0.774596669241",
		"day(wed, extremely#cold)", "0.154656",
		"day(D, T)", "1.0 D=wed T=temp_14",
		"deep(f(temp#14))", "0.3",
		"same(temp#14, cold)", "0.6",
		"cold ~ hot", "",
		"cold ~ near", "",
		"day(wed, 14) ; day(wed, about#14)", "",
		"cold(14)", "0.6",
	}, script{
		temperatures + ":- lambda_cut(0.5). :- transitivity(yes). cold ~ icy = 0.8. hot ~ mild = 0.7. p(temp#14). q(cold).",
		"p(cold)", "0.6",
		"q(temp#14)", "",
		"p(icy)", "",
		"mild ~ hot = D", "1.0 D=0.7",
	}, script{
		temperatures + "cold(oslo). temp#14(rome).",
		"cold(X)", "1.0 X=oslo; 0.3 X=rome",
		"very#cold(X)", "1.0 X=oslo; 0.18 X=rome",
		"temp#14(X)", "1.0 X=rome; 0.6 X=oslo",
		"hot(25)", "0.5",
	}, script{
		":- domain(h, -100, 100, m). :- domain(t, 0, 9, s). :- fuzzy_set(t, [a(0, 1, 2), very#a, b(0.5, 1, 2)]). at(h#-3).",
		"at(about#h#-1)", "0.6",
		"a ~ b", "",
		"G = (a ~ very#a), atom_concat(h_, '2', H), G, \\+ at(H)", "1.0 G=~(a,very_a) H=h_2",
	})
	check(t, "p.bpl", script{
		`:- domain(temp, 0, 40, c). :- fuzzy_set(temp, [low(0, 0, 10, 20)]).
		 :- domain(floor, 0, 10, n). :- fuzzy_set(floor, [low(0, 0, 2, 6), ground(0, 0, 2)]).
		 flat(floor # 3, temp #14).`,
		"low ~ temp#14 = A, low ~ floor#3 = B, very # low ~ floor#2 = C", "1.0 A=0.6 B=0.75 C=1.0",
		"flat(low, low)", "0.6",
		"temp#3 ~ floor#3", "",
		"ground ~ floor#1 = D, ground(a)", "1.0 D=0.5",
	})
	check(t, "p.fpl", script{temperatures, "cold ~ mild", "", "cold(14)", "0.6"})
}

func TestSymbolicWeightIsNoLinguisticTerm(t *testing.T) {
	checkPrinted(t, "p.bpl", "p(very # low) with #w.", "p(very_low) with #w.")
}

func TestRelations(t *testing.T) {
	check(t, "p.bpl", script{
		`tea ~ mate = 0.6. f ~ g = 0.5.
		 animal ~> dog = 0.8. dog ~> pug = 0.6. dog <~ pet = 0.9.
		 a ~1~ b = 0.5. c ~1~ b = 0.4.
		 :- fuzzy_rel(~2~, [transitive(product)]).
		 a ~2~ b = 0.5. b ~2~ c = 0.4.
		 :- fuzzy_rel(~3~, [reflexive, symmetric]).
		 a ~3~ b = 0.5. b ~3~ c = 0.4.`,
		"tea ~ mate", "1.0",
		"f(X, tea) ~ g(1, mate) = D", "1.0 X=1 D=0.5",
		"tea ~ mate > 0.5, tea ~ mate =< 0.6, tea ~ mate =\\= 1, tea ~ tea = 1, tea ~ tea =:= 1, tea ~ mate >= 0.6, tea ~ mate < 1", "1.0",
		"tea ~ mate > 0.6", "",
		"(tea ~ mate) on D", "1.0 D=0.6",
		"tea ~ soup < 0.5", "",
		"animal ~> pug = D", "1.0 D=0.6",
		"pug ~> animal ; dog <~ animal ; pet ~> dog ; animal ~ dog", "",
		"dog <~ pet = D, tea ~> tea", "1.0 D=0.9",
		"h(animal, 1, X) ~> h(dog, 1, X) = D", "1.0 D=0.8",
		"X ~> dog", "",
		"tea ~> mate", "",
		"c ~1~ a = D", "1.0 D=0.4",
		"a ~2~ c = D", "1.0 D=0.2",
		"a ~2~ a ; b ~2~ a ; a ~3~ c", "",
		"b ~3~ a = D", "1.0 D=0.5",
	})
	checkRefused(t, "p.bpl",
		":- fuzzy_rel(~, [symmetric]).", "want ~> or <~",
		":- fuzzy_rel(~>, [reflexive]).", "must stay reflexive and transitive",
		":- fuzzy_rel(~1~, [odd]).", "want reflexive or symmetric or transitive",
		"a ~> f(b) = 0.5.", "want a name on each side of ~>",
		"a ~> b = 2.", "1:10: 2 is not a degree",
	)
	checkRefused(t, "p.fpl", ":- fuzzy_logic(product).", "--dialect bousi")
}

func TestBousiControl(t *testing.T) {
	check(t, "p.bpl", script{
		"a ~ b = 0.7. p(a). q(X) with 0.5. hi ~ hello = 0.6. s --> [x], t, [hello]. t --> [].",
		"not(p(b))", "0.3",
		"not(p(a)) ; \\+ p(a)", "",
		"not(p(c)), \\+ p(c), \\+ p(b)", "1.0",
		"not(q(X))", "0.5",
		"call(p(b)), call(p, b), once(p(b)), findall(X, p(b), _), setof(X, (p(b), X = 1), _)", "1.0",
		"G = p(b), G", "0.7 G=p(b)",
		"phrase(s, [x, hi])", "0.6",
	})
}

func TestFuzzyLogic(t *testing.T) {
	const program = "a ~ b = 0.5. b ~ c = 0.8. p(a). r :- p(b), p(b). two(a, a). deep(f(a, a)). same(X, X). u :- p(b). v(a) :- p(b)."
	for logic, want := range map[string]string{"min": "0.5", "product": "0.25", "luka": "", "drastic": "", "nilpotent": "", "hamacher": "0.333333333333"} {
		check(t, "p.bpl", script{
			":- fuzzy_logic(" + logic + "). " + program,
			"r", want, "two(b, b)", want, "u", "0.5",
			"deep(f(b, b))", "0.5", "same(f(a, a), f(b, b))", "0.5", "f(a, a) ~ f(b, b) = D", "1.0 D=0.5",
		})
	}
	check(t, "p.bpl", script{
		":- transitivity(product). " + program, "r", "0.5", "p(c)", "0.4",
	}, script{
		":- transitivity(yes). :- fuzzy_logic(product). " + program, "p(c)", "0.5",
	}, script{
		program, "p(c)", "",
	}, script{
		":- fuzzy_logic(product). :- lambda_cut(0.4). " + program, "r ; two(b, b) ; v(b)", "", "u", "0.5", "u, u", "0.25",
	}, script{
		":- fuzzy_logic(product). :- lambda_cut(0.25). " + program, "r", "0.25",
	}, script{
		":- lambda_cut(0.6). " + program, "u", "", "b ~ c = D", "1.0 D=0.8",
	})
	check(t, "p.fpl", script{":- transitivity(product). " + program, "r", "0.25"})
}

func TestWarningOfBlocks(t *testing.T) {
	const chain = "a ~ b = 0.8. b ~ c = 0.6. r(a). s(c)."
	check(t, "p.bpl", script{chain, "r(b), s(b)", "0.6"})
	checkWarned(t, "p.bpl",
		chain, "1:1: b is close to a and to c",
		"b ~ c = 0.6. a ~ b = 0.8.", "b is close to",
		":- weak_unification(a2). "+chain, "a3",
		":- weak_unification(a1). :- filtering(true). :- ext_block_equs(false). "+chain, "",
		":- transitivity(yes). "+chain, "",
		"a ~ c = 0.1. "+chain, "",
		temperatures+"p(X) :- cold(X).", "",
		temperatures+"p(cold).", "mild is close to cold and to hot",
	)
}

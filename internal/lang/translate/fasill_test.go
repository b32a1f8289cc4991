package translate_test

import "testing"

const fasill = ":- dialect(fasill).\n"

func TestFasillSpellingsAreReadEverywhere(t *testing.T) {
	check(t, "p.fpl", script{
		`<- set_fasill_flag(occurs_check, true).
		 a ~ b = 0.6.
		 same(D) <- a ~ b on D.`,
		"X = f(X)", "",
		"same(D)", "1.0 D=0.6",
	}, script{
		`a ~ b = 0.6. arg(mine, _, _). atomic(mine).`,
		"weakly_unify_with_occurs_check(f(a, X), f(b, c))", "0.6 X=c",
		"weakly_unify_with_occurs_check(X, f(X))", "",
		"arg(X, 1, 1), atomic(Y)", "1.0 X=mine Y=mine",
	})
}

func TestGuards(t *testing.T) {
	const program = `tea ~ mate = 0.5. hot(tea) <- 0.7. hot(soup) <- 0.4.
		k(X) <- guards (X ~ tea -> D &prod 0.8 ; X ~ mate -> D &prod 0.1 ; ^(X ~ _) -> 0.3) on D.
		some(X) <- guards (hot(X) -> @very(D) ; X ~ ice -> 0.2) on D.
		early(X) <- guards (^(true) -> 0.1 ; X ~ tea -> 0.9 ; ^(true) -> 0.2 ; ^(true) -> 0.3) on _.
		nested(X, Y) <- guards (X ~ tea -> guards (Y ~ tea -> D &prod E) on E) on D.`
	for _, dialect := range []string{"", fasill} {
		check(t, "p.fpl", script{
			dialect + program,
			"k(tea)", "0.8; 0.05",
			"k(mate)", "0.4; 0.1",
			"k(ice)", "0.3",
			"k(X), X == mate", "0.1 X=mate",
			"some(X)", "0.49 X=tea; 0.16 X=soup; 0.2 X=ice",
			"@aver(some(stone), 0.8)", "0.4",
			"@aver(some(soup), 0.8)", "0.48",
			"some(soup) on D", "1.0 D=0.16",
			"early(tea)", "0.1; 0.9",
			"early(ice)", "0.1; 0.2; 0.3",
			"nested(mate, mate)", "0.25",
		})
	}
	check(t, "p.fpl", script{
		"p(X) <- guards (X ~ tea -> 0.5 ; X ~ ice -> 0.0 & q ; ^(X ~ _) -> 0.0) on _. q.",
		"p(tea) on D", "1.0 D=0.5",
		"p(soup) on D", "1.0 D=0.0",
	})
	check(t, "p.fpl", script{"guards(_ on mine). p(X) <- guards(a on X).", "p(X)", "1.0 X=mine"})
	checkRefused(t, "p.fpl",
		"p <- guards (a ; b -> c) on D.", "1:14: a branch of guards is Guard -> Body",
		"p <- guards (a -> b) on 1.", "1:25: guards needs a variable",
		"+(_). p <- guards (a -> b) on D.", "needs the built-in +/1",
	)
}

func TestFasillBuiltins(t *testing.T) {
	const program = `tea ~ mate = 0.6. f/1 ~ g/1 = 0.5. t(a) <- 0.4. t(b) <- 0.9.`
	check(t, "p.fpl", script{
		fasill + program,
		"(t(X) -> 0.8 ; 0.1)", "0.8 X=a",
		"(t(c) -> 0.8 ; 0.1)", "0.1",
		"(t(X) -> 0.8)", "0.4 X=a",
		"fuzzpe((t(X) -> 0.8 ; 0.1))", "0.4 X=a",
		"findall('&', X, t(X), L)", "0.4 L=[a,b]",
		"findall('&prod', X, t(X), L)", "0.36 L=[a,b]",
		"findall('&'(luka), X, t(X), L)", "0.3 L=[a,b]",
		"findall('|', X, t(X), L)", "1.0 L=[a,b]",
		"findall('|', X, t(X), [a])", "",
		"@aver(findall('|', X, t(f(X)), L), 0.8)", "0.4 L=[]",
		"catch(throw(tea), mate, X = caught)", "0.6 X=caught",
		"catch(catch(throw(tea), soup, X = inner), tea, X = outer)", "1.0 X=outer",
		"f(tea) =.. [f, mate]", "0.6",
		"T =.. [f, tea]", "1.0 T=f(tea)",
		"X is 4 / 2, Y is 2 ** 3, Z is 4 // 2", "1.0 X=2.0 Y=8.0 Z=2",
		"catch(_ is 1 / 0, error(E, _), true)", "1.0 E=evaluation_error(zero_division)",
		"atom_length(abc, N)", "1.0 N=3",
		"catch(atom_length(12, _), error(E, _), true)", "1.0 E=type_error(atom,12)",
		"catch(atom_length(a, b), error(E, _), true)", "1.0 E=type_error(integer,b)",
		"G = (t(a) -> 0.8 ; 0.1), G, E = 4 / 2, X is E", "0.4 G=t(a) -> 0.8 ; 0.1 E=4/2 X=2",
	}, script{
		program,
		"(t(X) -> 0.8 ; 0.1)", "0.4 X=a",
		"findall(X, t(X), L, [c])", "0.4 L=[a,b,c]",
		"catch(throw(tea), mate, true)", "!tea",
		"f(tea) =.. [f, mate]", "",
		"X is 4 / 2, Y is 2 ** 3, atom_length(12, N)", "1.0 X=2 Y=8 N=2",
	})
}

func TestFasillFlags(t *testing.T) {
	const program = `:- set_fasill_flag(weak_unification, false). :- set_fasill_flag(unknown, error). ~tconorm = luka. a ~ b = 0.5.`
	check(t, "p.fpl", script{fasill + program, "a ~ b", "", "0.2 | missing | 0.3", "0.3"})
	check(t, "p.fpl", script{program, "a ~ b", "0.5", "0.2 | 0.3", "0.5", "missing", "!missing/0"})
	checkWarned(t, "p.fpl", fasill+program, "~tconorm has no effect in the dialect fasill", fasill+program, "the flag unknown has no effect")
}

package translate_test

import "testing"

const floper = ":- dialect(floper).\n"

func TestFloper(t *testing.T) {
	check(t, "p.fpl", script{
		floper + `a with 0.2. b with 0.5. c with 0.9.
		 warm (soup) with 0.7.
		 soup ~ stew. tea ~ mate = 0.3. mate ~ tea = 0.6. ~lcut = 0.8.
		 p(X) <- td(X).
		 adult(N) <prod {N >= 18} c with 0.8.`,
		"a &godel b |godel c", "0.2",
		"(a &godel b) |godel c", "0.9",
		"a @aver c", "0.55",
		"a @aver c &godel b", "0.35",
		"warm (stew)", "0.7",
		"tea ~ mate", "0.6",
		"p(0.7)", "0.7",
		"adult(30)", "0.72",
		"a {1 > 2} |godel b", "0.5",
		"@aver(missing, 0.8)", "0.4",
	}, script{
		floper + ":- set_fasill_flag(failure_steps, false). td(mine).",
		"@aver(missing, 0.8)", "",
		"td(X)", "1.0 X=mine",
	}, script{
		"s with 0.9. t with 0.8. w <-luka &godel (s, t) with 0.7. q <- s {X = 1} &prod {X > 0} t.",
		"w", "0.5",
		"q", "0.72",
		"0.2 &godel 0.5 |godel 0.9", "0.9",
	})
	checkWarned(t, "p.fpl", "p(X) <- td(X).", "--dialect floper", floper+"~lcut = 0.5.", "~lcut has no effect")
}

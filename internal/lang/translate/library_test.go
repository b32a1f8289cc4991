package translate_test

import "testing"

func TestLibraryInFuzzyPrograms(t *testing.T) {
	const program = "tea ~ mate = 0.5. ripe(fig) <- 0.4. ripe(plum) <- 0.9. last(mine, _). later(G) <- G.\n"
	for _, directive := range []string{"", fasill, ":- set_fasill_flag(failure_steps, false)."} {
		check(t, "p.fpl", script{
			directive + program,
			"member(X, [fig, kiwi, plum]) & ripe(X)", "0.4 X=fig; 0.9 X=plum",
			"member(mate, [tea]), memberchk(mate, [a, tea, mate])", "0.5",
			"length([a, b], N), nth1(2, [a, b], X), sum_list([1, 2], S), msort([b, a], L)", "1.0 N=2 X=b S=3 L=[a,b]",
			"flatten([a, [b, [c]]], L), max_member(M, L)", "1.0 L=[a,b,c] M=c",
			"maplist(ripe, [fig, plum])", "0.4",
			"include(ripe, [kiwi, plum], L)", "0.9 L=[plum]",
			"forall(ripe(X), atom(X))", "1.0",
			"setof(X, ripe(X), L)", "0.4 L=[fig,plum]",
			"aggregate_all(count, ripe(kiwi), N)", "1.0 N=0",
			"last(X, [a])", "1.0 X=mine",
			"later(append(X, [b], [a, b]))", "1.0 X=[a]",
			"G = ([a], [b]), phrase(G, L)", "1.0 G=[a], [b] L=[a,b]",
		})
	}
	check(t, "p.fpl", script{
		program,
		"@aver(member(a, [a, b]), 0.8)", "0.9",
		"@aver(member(c, [a, b]), 0.8)", "0.4",
		"@aver(nth0(5, [a], X), 0.8)", "0.4",
		"@aver(maplist(ripe, [kiwi, fig]), 0.8)", "0.4",
	})
	check(t, "p.fpl", script{"member/2 ~ in/2 = 0.5. in(a, club). later(G) <- G. p(X) <- later(member(a, X)).", "p(X)", "0.5 X=club"})
	checkWarned(t, "p.fpl", "p <- write(a).", "write/1 has no rules", "p <- append(_, _, []).", "")
}

func TestLibraryCallsGiveNoExtraBottom(t *testing.T) {
	const linked = "has(X, L) <- member(X, L). "
	check(t, "p.fpl", script{
		"tea ~ mate = 0.5.",
		"member(tea, [tea, ice, mate]) on D", "1.0 D=1.0; 1.0 D=0.5",
		"member(soup, [tea]) on D", "1.0 D=0.0",
		"nth0(I, [a], X) on D", "1.0 I=0 X=a D=1.0",
		"@aver(catch(append(X, [b], [a, b]), _, true), 0.8)", "0.9 X=[a]",
	}, script{
		linked,
		"has(a, [a, b]) on D", "1.0 D=1.0",
		"has(c, [a, b]) on D", "1.0 D=0.0",
	}, script{
		linked + "rate(G, D) <- G on D.",
		"rate(has(a, [a]), D), rate(last([a], a), E)", "1.0 D=1.0 E=1.0",
	})
}

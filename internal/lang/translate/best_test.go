package translate_test

import (
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/pkg/table"
)

func TestGreatestAnswersInEachDialect(t *testing.T) {
	const ripe = "ripe(fig) <- 0.4. ripe(plum) <- 0.9. tea ~ mate = 0.5.\n"
	for _, c := range [][4]string{
		{"p.fpl", fasill + ripe + "pick(X) <- (ripe(X) -> 0.8 ; 0.1).", "pick(fig) &prod pick(tea)", "0.08"},
		{"p.fpl", fasill + ripe, "findall('&prod', X, ripe(X), L)", "0.36 L=[fig,plum]"},
		{"p.fpl", ripe + "k(X) <- guards (X ~ tea -> @aver(D, 0.9) ; X ~ ice -> 0.1) on D.", "k(ice) |luka k(mate)", "0.8"},
		{"p.fpl", ripe, "member(X, [fig, kiwi]) & maplist(ripe, [X, plum]) & aggregate_all(count, ripe(kiwi), N)", "0.4 X=fig N=0"},
		{"p.bpl", "e(a, b) with 0.5. e(b, a). t(X, Y) :- e(X, Y). t(X, Z) :- call(t, X, Y), e(Y, Z).", "t(a, Y)", "1.0 Y=a; 0.5 Y=b"},
		{"p.bpl", "animal ~> dog = 0.8. a ~ b = 0.7. p(a).", "animal ~> dog = D, not(p(b)), not(p(c))", "0.3 D=0.8"},
		{"p.bpl", temperatures + "day(temp#14).", "day(T)", "1.0 T=temp_14; 0.6 T=cold; 0.36 T=mild"},
		{"p.bpl", temperatures + "same(X, X).", "same(temp#14, cold), same(very#cold, cold)", "0.6"},
	} {
		p := load(t, c[0], c[1])
		result, err := table.Best(t.Context(), p, c[2], table.Options{})
		if err != nil {
			t.Fatalf("%s: %v", c[2], err)
		}
		var got []string
		for answer := range result.Answers() {
			got = append(got, spell(p, answer.Degree, answer.Bindings))
		}
		if strings.Join(got, "; ") != c[3] {
			t.Errorf("%s: got %q, want %q", c[2], got, c[3])
		}
	}
}

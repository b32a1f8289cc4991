package agreement_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
)

// A goalMaker nests the constructs that quantify variables. What it makes does not
// depend on the order or the number of a goal's derivations.
type goalMaker struct {
	*property.Source
	vars int
}

func (m *goalMaker) fresh() string {
	m.vars++
	return fmt.Sprint("V", m.vars)
}

// generator returns a goal that binds a new variable, and that variable.
func (m *goalMaker) generator(bound []string) (goal, v string) {
	v = m.fresh()
	return fmt.Sprintf(m.Pick("e(%s, %s)", "path(%s, %s)", "e(%[2]s, %[1]s)", "member(%[2]s, [%[1]s, c])"), m.Pick(bound...), v), v
}

// test returns a goal that binds none of the terms in bound.
func (m *goalMaker) test(bound []string, depth int) string {
	simple := fmt.Sprintf(m.Pick("e(%s, %s)", "path(%s, %s)", "%s == %s", "%s @< %s", "compare(<, %s, %s)", "memberchk(%s, [%s, b])"), m.Pick(bound...), m.Pick(bound...))
	if depth == 0 {
		return simple
	}
	generator, v := m.generator(bound)
	inner := m.test(append(slices.Clip(bound), v), depth-1)
	list := m.fresh()
	return m.Shrink(fmt.Sprintf(m.Pick(
		"forall(%[1]s, (%[2]s))", "every(%[1]s, (%[2]s))", `\+ (%[1]s, %[2]s)`, "none((%[1]s, %[2]s))", "either(forall(%[1]s, (%[2]s)), fail)",
		"findall(%[3]s, (%[1]s, %[2]s), %[4]s), sort(%[4]s, [_])",
		"aggregate_all(set(%[3]s), (%[1]s, %[2]s), %[4]s), length(%[4]s, 2)",
		"setof(%[3]s, %[1]s, %[4]s), maplist(e(a), %[4]s)",
		"setof(%[3]s, %[1]s, %[4]s), exclude(path(b), %[4]s, [])",
	), generator, inner, v, list), simple)
}

const graphRules = `
path(X, Y) :- e(X, Y).
path(X, Y) :- e(X, Z), path(Z, Y).
none(G) :- \+ G.
every(C, A) :- \+ (C, \+ A).
either(G, _) :- G.
either(_, G) :- G.
`

func TestRandomQuantifiersMeanTheSameInTheModel(t *testing.T) {
	property.Check(t, 100, func(s *property.Source) error {
		text := "e(a, b).\n"
		for _, edge := range []string{"a, c", "b, c", "b, d", "c, d"} {
			if s.OneIn(2) {
				text += "e(" + edge + ").\n"
			}
		}
		text += "p(X) :- " + (&goalMaker{Source: s}).test([]string{"X", "a"}, 1+s.IntN(2)) + "." + graphRules
		p := must(program.Parse("random.pl", text))
		for _, atom := range []string{"p(a)", "p(b)", "p(d)"} {
			want := holds(t, p, atom)
			result, err := table.Best(t.Context(), p, atom, table.Options{})
			if err != nil || (len(slices.Collect(result.Answers())) > 0) != want {
				return fmt.Errorf("%s is %t under run, but not under best (%v)\n%s", atom, want, err, text)
			}
			completion, err := threshold.Complete(t.Context(), p, threshold.CompleteOptions{Atoms: []string{atom}})
			if err != nil || holds(t, completion.Program, atom) != want {
				return fmt.Errorf("%s is %t under run, but not once completed (%v)\n%s", atom, want, err, text)
			}
		}
		return nil
	})
}

func holds(t *testing.T, p *program.Program, atom string) bool {
	return must(must(eval.New(p).Query(t.Context(), atom, eval.Options{})).Count(1)) > 0
}

// The model finds its atoms by calls with variables, which some predicates can tell from values.
func TestTheModelListsJustWhatHolds(t *testing.T) {
	for rule, want := range map[string]string{
		"p(X) :- var(X).":                                           "",
		"p(X) :- compare(<, X, b).":                                 "p(a)",
		"p(X) :- forall(e(X, Y), Y == b).":                          "p(a) p(c)",
		"p(X) :- findall(Y, e(X, Y), L), length(L, 1).":             "p(a) p(b)",
		"p(X) :- findall(Y, e(X, Y), L), member(c, L).":             "p(b)",
		"p(X) :- aggregate_all(count, e(X, _), N), N > 0, X \\= a.": "p(b)",
	} {
		result, err := table.Model(t.Context(), must(program.Parse("model.pl", "e(a, b). e(b, c).\n"+rule)), table.Options{Limits: limits})
		if err != nil {
			t.Fatalf("%s: %v", rule, err)
		}
		var got []string
		for a := range result.Answers() {
			if atom := canonical(a.Atom); slices.Contains([]string{"p(a)", "p(b)", "p(c)"}, atom) {
				got = append(got, atom)
			}
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %v, want %s", rule, got, want)
		}
	}
}

package lint_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/ui/lint"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// findings returns those of one kind, each as "line:column: message".
func findings(t testing.TB, name, text string, kind lint.Kind) (found []string) {
	t.Helper()
	p, err := program.Load([]program.Source{{Name: name, Data: []byte(text)}}, program.Options{})
	if err != nil {
		t.Fatal(err)
	}
	report, err := lint.Program(t.Context(), bridge.Open(p))
	if err != nil {
		t.Fatal(err)
	}
	for _, finding := range report.Findings {
		if finding.Kind == kind {
			found = append(found, strings.TrimPrefix(finding.Error(), name+":"))
		}
	}
	return found
}

const (
	ages     = "age(ann, 30). vip(cy).\n"
	simplify = "\n:- set_fasill_flag(simplification_steps, true)."
	lists    = `has(X, [X|_]). has(X, [_|T]) <- has(X, T).
		drop(X, [X|T], T). drop(X, [H|T], [H|R]) <- drop(X, T, R).
		tail(L, L). tail(S, [_|T]) <- tail(S, T).`
)

func TestFindings(t *testing.T) {
	for _, c := range []struct {
		name string
		kind lint.Kind
		text string
		want []string
	}{
		{"a singleton", lint.Singleton, "p(X, Y, _Z) <- q(X). q(_).", []string{"1:6: singleton variable Y"}},
		{"an undefined predicate", lint.Undefined, "p <- chep. cheap.", []string{"1:6: chep/0 has no rules"}},
		{"a built-in that is lacking", lint.Undefined, "p <- assertz(q).", []string{"1:6: assertz/1 is a predicate of other Prolog systems"}},
		{"an overruled equation", lint.Equation, "a ~ b = 0.9. b ~ c = 0.9.\na ~ c = 0.1.", []string{"2:1: conflicting equations"}},
		{"left recursion", lint.Recursion, "e(a, b). t(X, Y) <- e(X, Y).\nt(X, Y) <- t(X, Z) & e(Z, Y).", []string{"2:12: run does not end"}},
		{"a cycle in the data", lint.Recursion, "e(a, b). e(b, a).\nt(X) <- e(X, Y) & t(Y).", []string{"2:19: run does not end"}},
		{"no cycle in the data", lint.Recursion, "e(a, b). e(b, c).\nt(X) <- e(X, Y) & t(Y).", nil},
		{"a loop that falls to bottom", lint.Recursion, "p <- 0.9 &luka p.", nil},
		{"lists, on which best does not end either", lint.Recursion, lists, nil},

		{"a look-up before a recursion", lint.FailureStep, "boss(a, b). vip(c).\npower(X) <- boss(Y, X), power(Y).\nenter(X) <- power(X) | vip(X).",
			[]string{"2:13: under | a goal that fails is only bottom, so if boss(Y, X) fails, the recursion power(Y) still runs, and may never end; write +(boss(Y, X))"}},
		{"a guard before a recursion", lint.FailureStep, "c(0).\nc(N) <- N > 0 & M is N - 1 & c(M).\np <- @aver(c(3), 0.5).", []string{"2:11: under @aver"}},
		{"a recursion on a part", lint.FailureStep, ages + "all([]). all([H|T]) <- vip(H) & all(T). p(L) <- all(L) | 0.5.", nil},
		{"a look-up before arithmetic", lint.FailureStep, ages + "p(P) <- (age(P, A) & A > 18) | vip(P).", []string{"2:10: under |"}},
		{"the arithmetic in a callee", lint.FailureStep, ages + "p(P) <- (age(P, A) & old(A)) | vip(P). old(A) <- A > 70.", []string{"2:10: under |"}},
		{"a look-up under on", lint.FailureStep, ages + "p(P) <- age(P, A) on _ & A > 18.", []string{"2:9: under on"}},
		{"a look-up under on before a recursion", lint.FailureStep, "e(a, b).\nfar(X) <- e(X, Y) on _ & far(Y).", []string{"2:11: under on"}},
		{"where bottom absorbs", lint.FailureStep, ages + "p(P) <- age(P, A) & A > 18.", nil},
		{"mended with +", lint.FailureStep, ages + "p(P) <- (+(age(P, A)) & A > 18) | vip(P).", nil},
		{"mended with the flag", lint.FailureStep, ages + "p(P) <- (age(P, A) & A > 18) | vip(P)." + simplify, nil},
		{"beyond the flag's reach", lint.FailureStep, ages + "p(P) <- @aver(age(P, A), A > 18)." + simplify, []string{"2:15: under @aver"}},
	} {
		got := findings(t, "test.fpl", c.text, c.kind)
		if !slices.EqualFunc(got, c.want, strings.HasPrefix) {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

// BenchmarkCheck checks every program of the specializer's suite.
func BenchmarkCheck(b *testing.B) {
	paths, _ := filepath.Glob("../../../bench/specialize/*/*.*pl")
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			b.Fatal(err)
		}
		b.Run(filepath.Base(path), func(b *testing.B) {
			for b.Loop() {
				findings(b, path, string(text), lint.Recursion)
			}
		})
	}
}

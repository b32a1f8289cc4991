package latticefile_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/load/latticefile"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func readFile(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func load(t testing.TB, name string) *latticefile.File {
	t.Helper()
	file, err := latticefile.Load(&ast.File{Name: name, Text: string(readFile(t, name))})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

// answers runs a goal, and returns its answers followed by any error.
func answers(t *testing.T, lattice program.Source, rules, goal string) string {
	t.Helper()
	p, err := program.Load([]program.Source{{Name: "test.fpl", Data: []byte(rules)}}, program.Options{LatticeFile: &lattice})
	if err != nil {
		return err.Error()
	}
	var found []string
	for answer, err := range eval.New(p).Answers(t.Context(), goal) {
		if err != nil {
			return strings.Join(append(found, err.Error()), " ")
		}
		found = append(found, strings.TrimSuffix(answer.String()[1:], ", {}>"))
	}
	return strings.Join(found, " ")
}

const countdown = "down(0). down(N) <- N > 0 & M is N - 1 & down(M)."

func TestAnswers(t *testing.T) {
	for _, c := range []struct{ file, rules, goal, want string }{
		{"unit.lat.pl", "", "0.8 &prod 0.9 &prod 0.7", "0.504"},
		{"unit.lat.pl", "", "&prod(0.5, 0.5, 0.5) |prod @very(0.5)", "0.34375"},
		{"unit.lat.pl", "", "0.3 &luka 0.7", ""},
		{"unit.lat.pl", "", "0.4 & @aver(1, 0)", "0.4"},
		{"helpers.lat", "", "0.6 & 0.7", "0.3"},
		{"helpers.lat", "", "0.6 | 0.7", "1.0"},
		{"helpers.lat", "", "0.5 &hamacher 0.5", "0.333333333333"},
		{"helpers.lat", "", "@gap(0.2, 0.9)", "0.7"},
		{"helpers.lat", "", "@tenths(0.26)", "0.3"},
		{"helpers.lat", "", "@excess(0.1, 0.2, 0.3)", ""},
		{"helpers.lat", "", "@median(0.9, 0.1, 0.4)", "0.4"},
		{"helpers.lat", "", "@not(missing)", "1.0"},
		{"helpers.lat", "", "@sup(0.2, 0.3, 0.1)", "0.3"},
		{"helpers.lat", countdown, "down(3)", "1.0"},
		{"drastic.lat.pl", "", "1 & 0.3", "0.3"},
		{"drastic.lat.pl", "", "0.3 & 1.0", "0.3"},
		{"drastic.lat.pl", "", "0.9 & 0.3", ""},
		{"drastic.lat.pl", "", "missing &mean 0.8", "0.4"},
		{"drastic.lat.pl", "", "0.93 &luka 0.07", ""},
		{"table.lat.pl", "", "1.0 & 0.5", "0.5"},
		{"table.lat.pl", "", "@flip(0)", "1"},
		{"real.lat.pl", "p <- -3. q.", "@add(p, 10.5) & q", "7.5"},
		{"real.lat.pl", "q.", "q & +inf", "+inf"},
		{"real.lat.pl", "", "2 & -inf", ""},
		{"real.lat.pl", "p(X) <- +(X \\= a) & 4.", "p(b)", "4"},
		{"real.lat.pl", countdown, "down(3)", "+inf"},
		{"cost.lat.pl", "p <- 3 & q. q <- 4. q <- never. q <- 1.", "p", "7 4"},
		{"cost.lat.pl", countdown, "down(3) & @sup(5, 2)", "2"},
		{"diamond.lat.pl", "p <- left. q <- right.", "p | q", "true"},
		{"diamond.lat.pl", "p <- left. q <- right.", "p & q", ""},
		{"diamond.lat.pl", "", "@sup(fail, left) & true", "left"},
		{"covers.lat.pl", countdown, "down(3) & low & top", "low"},
		{"looping.lat.pl", "", "maybe & yes", "maybe"},
		{"pairs.lat.pl", "p <- (0.5, 0.2). q <- (0.4, 1).", "p, q", "0.2, 0.2"},
		{"pairs.lat.pl", "p <- (0.5, 0.2). q <- (0.4, 1).", "@sup(p, q)", "0.5, 1"},
		{"pairs.lat.pl", "p <- (0.93, 0.1). q <- (0.07, 0.9).", "p &luka q", ""},
		{"traced.lat.pl", "p <- info(0.5, 'P.') & q. q <- info(1, 'Q.').", "p", "info(0.5,'P.Q.')"},
		{"traced.lat.pl", countdown, "down(2)", "info(1,'')"},
		{"sets.lat.pl", "p <- [ana, bob]. q <- [eva, bob].", "p & q", "[bob]"},
		{"sets.lat.pl", "p <- [eva]. q <- [ana].", "@sup(p, q)", "[ana,eva]"},
		{"sets.lat.pl", "p <- [eva]. q <- [ana].", "p & q", ""},
		{"divisors.lat.pl", "", "@sup(12, 18) & 8", "4"},
	} {
		if got := answers(t, program.Source{Name: c.file, Data: readFile(t, c.file)}, c.rules, c.goal); got != c.want {
			t.Errorf("%s: %s gives %q, want %q", c.file, c.goal, got, c.want)
		}
	}
}

func TestErrorsOfCalls(t *testing.T) {
	lattice := program.Source{Name: "helpers.lat", Data: readFile(t, "helpers.lat")}
	for goal, want := range map[string]string{
		"@add(0.7, 0.6)": "agr_add(0.7, 0.6, Z) has no degree: it gives 1.3, which member/1 does not accept",
		"@typo(0.5)":     "helpers.lat:24:18: unknown predicate tims/3",
		"@loop(0.5)":     "does not end within the limits of 1000000 steps",
		"@shell(0.5)":    "shell/1 is a predicate of other Prolog systems",
		"@vary(0.5)":     "did you mean @very",
		"1.5":            "1.5 is not a degree of the lattice helpers.lat",
	} {
		if got := answers(t, lattice, "", goal); !strings.Contains(got, want) {
			t.Errorf("%s gives %q, want %q in it", goal, got, want)
		}
	}
}

func TestErrorsOfFiles(t *testing.T) {
	const order = "member(_). leq(X, X). "
	for text, want := range map[string]string{
		"member(a). top(a).":                  "this one lacks bot/1, leq/2",
		order + "top(a). bot(b":               "x.lat:1:34: this clause is left out",
		order + "top(a). bot(a).":             "top and bottom are the same degree",
		order + "top(a). bot(_).":             "bot/1 gives no degree: it has no solution",
		order + "top(a). bot(X) :- bot(X).":   "bot/1 gives no degree: it does not end",
		order + "top(a). bot(X) :- X = f(X).": "its result is a cyclic term",
		order + "top(a). bot(X) :- big(40, X). big(0, a). big(N, f(X, X)) :- M is N - 1, big(M, X).": "degree size limit",
	} {
		if got := answers(t, program.Source{Name: "x.lat", Data: []byte(text)}, "", "top"); !strings.Contains(got, want) {
			t.Errorf("%s gives %q, want %q in it", text, got, want)
		}
	}
}

func TestOldEncoding(t *testing.T) {
	text := "% Reticulo de Jos\xe9\r\nmember(ning\xfan). member(s\xed).\r\nbot(ning\xfan). top(s\xed).\r\nleq(X,X). leq(ning\xfan,_)."
	if got := answers(t, program.Source{Name: "x.lat", Data: []byte(text)}, "p <- sí. p <- ningún.", "p"); got != "sí" {
		t.Errorf("got %q, want sí", got)
	}
}

func TestBrokenClausesAreWarnings(t *testing.T) {
	var lines []int
	for _, warning := range load(t, "helpers.lat").Warnings {
		line, _ := warning.Pos.LineColumn()
		lines = append(lines, line)
	}
	if want := []int{35, 36}; !slices.Equal(lines, want) {
		t.Errorf("warnings on lines %v, want %v", lines, want)
	}
}

func TestKernels(t *testing.T) {
	for file, kernels := range map[string]map[string]degree.Kernel{
		"unit.lat.pl": {
			"&prod": degree.Product, "&godel": degree.Min, "&luka": degree.LukaAnd, "|prod": degree.ProbSum,
			"|godel": degree.Max, "|luka": degree.LukaOr, "@aver": degree.Mean, "@very": degree.Square,
		},
		"helpers.lat": {
			"&prod": degree.Product, "&godel": degree.Min, "&luka": degree.LukaAnd, "|godel": degree.Max,
			"|luka": degree.LukaOr, "@very": degree.Square, "@sup": degree.Max, "@inf": degree.Min,
		},
	} {
		l := load(t, file).Lattice
		if !l.Reals {
			t.Errorf("%s is not taken for the unit lattice", file)
		}
		for _, c := range l.Connectives() {
			if c.Kernel != kernels[c.Name] && c.Name != "@sup" && c.Name != "@inf" {
				t.Errorf("%s: %s has kernel %d, want %d", file, c.Name, c.Kernel, kernels[c.Name])
			}
		}
	}
}

// A function that agrees with a kernel on every sample is still not that kernel.
func TestKernelsAreNotGuessed(t *testing.T) {
	text := string(readFile(t, "unit.lat.pl")) + "and_odd(X, Y, Z) :- ( X * 1000 =:= 125 -> Z = 0.01 ; Z is X * Y )."
	if got := answers(t, program.Source{Name: "x.lat", Data: []byte(text)}, "", "0.125 &odd 1"); got != "0.01" {
		t.Errorf("got %q, want 0.01", got)
	}
}

func TestLaws(t *testing.T) {
	for _, c := range []struct {
		file, connective string
		arity            int
		has, lacks       degree.Laws
	}{
		{"helpers.lat", "&hamacher", 2, degree.Monotone | degree.BottomAbsorbs | degree.TopIdentity | degree.Associative, degree.Idempotent},
		{"helpers.lat", "@not", 1, 0, degree.Monotone | degree.BottomAbsorbs},
		{"helpers.lat", "@add", 2, 0, degree.Monotone | degree.Commutative},
		{"drastic.lat.pl", "&mean", 2, degree.Monotone | degree.Commutative, degree.BottomAbsorbs | degree.TopIdentity},
		{"drastic.lat.pl", "&drastic", 2, degree.BottomAbsorbs | degree.Monotone, degree.Positive},
		{"real.lat.pl", "&godel", 2, degree.Monotone | degree.BottomAbsorbs | degree.TopIdentity | degree.Positive, 0},
		{"real.lat.pl", "@add", 2, degree.Monotone, degree.Associative | degree.Commutative},
		{"diamond.lat.pl", "&", 2, degree.Monotone | degree.Associative | degree.Distributes, degree.Positive},
		{"covers.lat.pl", "&min", 2, degree.BottomAbsorbs | degree.Associative, degree.Monotone | degree.BelowInfimum},
		{"traced.lat.pl", "&prod", 2, degree.Monotone | degree.BottomAbsorbs, degree.Commutative | degree.TopIdentity},
		{"pairs.lat.pl", "&prod", 2, degree.Monotone | degree.Commutative, degree.Positive | degree.Idempotent},
	} {
		connective, err := load(t, c.file).Lattice.Connective(c.connective, c.arity)
		if err != nil {
			t.Fatal(err)
		}
		for law := range degree.EachLaw() {
			if (c.has|c.lacks)&law != 0 && connective.Has(law) != (c.has&law != 0) {
				t.Errorf("%s: Has(%#b) of %s is %t", c.file, law, c.connective, connective.Has(law))
			}
		}
	}
}

func TestOrders(t *testing.T) {
	for _, c := range []struct {
		file                   string
		finite, total, numeric bool
		broken                 string
	}{
		{"unit.lat.pl", false, true, true, ""},
		{"drastic.lat.pl", false, true, true, ""},
		{"table.lat.pl", true, true, true, ""},
		{"real.lat.pl", false, false, false, ""},
		{"cost.lat.pl", false, false, false, "defined"},
		{"diamond.lat.pl", true, false, false, ""},
		{"covers.lat.pl", true, false, false, "bounded transitive"},
		{"looping.lat.pl", true, false, false, "defined bounded transitive"},
		{"pairs.lat.pl", false, false, false, ""},
		{"traced.lat.pl", false, false, false, "antisymmetric"},
		{"sets.lat.pl", false, false, false, "antisymmetric"},
		{"divisors.lat.pl", true, false, true, ""},
	} {
		file := load(t, c.file)
		degrees, finite := file.Degrees()
		var broken []string
		for _, fault := range file.OrderFaults(degrees) {
			broken = append(broken, fault.Law)
		}
		if l := file.Lattice; finite != c.finite || l.Total != c.total || l.Numeric != c.numeric || strings.Join(broken, " ") != c.broken {
			t.Errorf("got finite %t, total %t, numeric %t, broken %q; want %v", finite, l.Total, l.Numeric, broken, c)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	l := load(t, "pairs.lat.pl").Lattice
	and, _ := l.Connective("&prod", 2)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if !and.Has(degree.Commutative) {
				t.Error("&prod is not commutative")
			}
		})
	}
	group.Wait()
}

func TestDirectiveReadsNoFileUnasked(t *testing.T) {
	_, err := program.Parse("p.fpl", ":- lattice('testdata/unit.lat.pl').")
	if err == nil || !strings.Contains(err.Error(), "cannot name a lattice file here") {
		t.Errorf("got the error %v, want a refusal", err)
	}
}

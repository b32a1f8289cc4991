package tune_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/tune"
)

func ExampleFit() {
	p, _ := program.Parse("trip.fpl", `
		warm(oslo) <- #w.    warm(rome) <- 0.9.
		cheap(oslo) <- 0.2.  cheap(rome) <- 0.6.
		trip(X) <- warm(X) #&c cheap(X).`)
	tests := program.Source{Name: "trip.test.fpl", Data: []byte("0.1 -> trip(oslo).  0.55 -> trip(rome).")}
	result, _ := tune.Fit(context.Background(), p, tune.Options{Tests: []program.Source{tests}})
	for _, v := range result.Substitution {
		fmt.Println(v.Symbol, "=", v.Value)
	}
	fmt.Println("deviation", result.Deviation, "optimal", result.Optimal)
	// Output:
	// #w = 0.5
	// #&c = &prod
	// deviation 0.01 optimal true
}

func fit(ctx context.Context, text, lattice, tests string, options tune.Options) (*tune.Result, error) {
	var loading program.Options
	if strings.Contains(lattice, "member(") {
		loading.LatticeFile = &program.Source{Name: "l.lat.pl", Data: []byte(lattice)}
	} else {
		loading.LatticeName = lattice
	}
	p, err := program.Load([]program.Source{{Name: "p.fpl", Data: []byte(text)}}, loading)
	if err != nil {
		return nil, err
	}
	options.Tests = []program.Source{{Name: "t.fpl", Data: []byte(tests)}}
	return tune.Fit(ctx, p, options)
}

// spell writes a substitution with a ? after each symbol that is undetermined.
func spell(values []tune.Value) string {
	var pairs []string
	for _, v := range values {
		if v.Undetermined {
			pairs = append(pairs, v.Symbol+"?")
		} else {
			pairs = append(pairs, v.Symbol+"="+v.Value)
		}
	}
	return strings.Join(pairs, " ")
}

const trip = "warm(oslo) <- #w. warm(rome) <- 0.9. cheap(oslo) <- 0.2. cheap(rome) <- 0.6. trip(X) <- warm(X) #&c cheap(X)."

func TestOptima(t *testing.T) {
	for _, c := range []struct {
		name, program, lattice, tests, want string
		deviation                           float64
	}{
		{"own members, and an excluded connective", trip, fewDegrees + "members(w, [0.25, 0.75]). exclude(and_prod/3).",
			"0.1 -> trip(oslo). 0.55 -> trip(rome).", "#w? #&c?", 0.15},
		{"one name at two arities", "", "", "0.25 -> #@a(0.5). 0.3 -> #@a(0.2, 0.4).", "#@a/1=@very #@a/2=@aver", 0},
		{"a declared connective", ":- connective(@low(X, Y) = X * Y / 2).", "", "0.1 -> #@m(0.5, 0.4).", "#@m=@low", 0},
		{"a symbolic implication", "p #<i q with 0.5. q <- 0.8.", "", "0.3 -> p.", "#&i=&luka", 0},
		{"a symbolic t-norm", "~tnorm = #t. p <- 0.5, 0.8.", "", "0.4 -> p.", "#&t=&prod", 0},
		{"a symbolic t-norm with its sign", "~tnorm = #&t. p <- 0.5, 0.8.", "", "0.4 -> p.", "#&t=&prod", 0},
		{"a condition that two degrees make bottom", "p <- (#a &luka #b -> 0.1 ; 0.9).", "", "0.9 -> p. 0.3 -> #a. 0.6 -> #b.", "#a=0.3 #b=0.6", 0},
		{"a degree with a name", "p <- ((#a &prod 0.5) on D), q(D). q(X) <- X |luka X.", "", "0.6 -> p.", "#a=0.6", 0},
		{"a named degree that a head looks at", "p <- ((#a &prod 0.5) on D), q(D). q(0.2).", "", "1 -> p.", "#a=0.4", 0},
		{"a symbol in a condition and in its branch", "p <- (q -> q ; 0.9). q <- #a.", "", "0.3 -> p.", "#a=0.3", 0},
		{"a first answer that becomes bottom", "p <- #w &prod 0.1. p <- 0.8.", "", "0.8 -> p.", "#w=0.0", 0},
		{"a bottom under negation", `p <- \+ q & 0.7. q <- #w.`, "", "0.7 -> p.", "#w=0.0", 0},
		{"a similarity that is cut off", "a ~ b = #s. ~lcut = 0.5. p(a).", "", "0.3 -> p(b).", "#s=0.5", 0.2},
		{"a threshold as data", "p(X) <- X > #t.", "", "1 -> p(0.35). 0 -> p(0.25).", "#t=0.3", 0},
		{"endless answers", "p <- #w. p <- p.", "", "0.3 -> p. #w.", "#w=0.3", 0},
		{"a test that raises an error", "p(X) <- #w & X > 0.", "", "0.4 -> p(1). 0.1 -> p(none).", "#w=0.4", 0.1},
		{"symbols that no test fixes", "p <- #a &godel 0.2. q <- #b.", "", "0.2 -> p.", "#a? #b?", 0},
		{"a test that calls the library", "", "", "0.4 -> (member(X, [0.5, 0.2]) & #w &prod X).", "#w=0.8", 0},
		{"bool", "p <- #a &bool #b.", "bool", "1 -> p.", "#a=1 #b=1", 0},
		{"intervals", "p <- #a.", "interval", "i(0.22, 0.7) -> p.", "#a=i(0.2, 0.7)", 0.01},
		{"sets", "p <- #a | [c].", "powerset([a, b, c])", "[a] -> p. [a] -> #a.", "#a=[a]", 1},
		{"chains", "p <- #a & mid.", "chains([[low, mid, high]])", "high -> p. high -> #a.", "#a=high", 1},
	} {
		result, err := fit(t.Context(), c.program, c.lattice, c.tests, tune.Options{Limits: limit.Limits{Steps: 20_000}})
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
		} else if got := spell(result.Substitution); got != c.want || result.Deviation != c.deviation || !result.Optimal {
			t.Errorf("%s: got %s at %v (optimal: %t), want %s at %v", c.name, got, result.Deviation, result.Optimal, c.want, c.deviation)
		}
	}
}

func TestManySymbolsUnderNegation(t *testing.T) {
	var text, tests string
	for i := range 6 {
		text += fmt.Sprintf("bad(%d) <- #w%[1]d.\n", i)
		tests += fmt.Sprintf("0.%d -> bad(%[1]d).\n", i)
	}
	text += `p <- \+ (bad(0) &prod bad(1) &prod bad(2) &prod bad(3) &prod bad(4) &prod bad(5)).`
	result, err := fit(t.Context(), text, "", tests+"0 -> p.", tune.Options{})
	if err != nil || !result.Optimal || result.Deviation != 0.1 {
		t.Errorf("got %+v, %v; want the optimum 0.1", result, err)
	}
}

func TestErrors(t *testing.T) {
	const bare = "member(X) :- number(X), 0 =< X, X =< 1. bot(0). top(1). leq(X, Y) :- X =< Y.\n"
	const distance = "distance(X, Y, D) :- D is abs(X - Y).\n"
	for _, c := range []struct {
		lattice, tests string
		options        tune.Options
		want           string
	}{
		{"", "1.5 -> trip(oslo).", tune.Options{}, "t.fpl:1:1: malformed test: it expects 1.5"},
		{"", "0.5 -> trip(oslo).\np <- q.", tune.Options{}, "t.fpl:2:1: malformed test"},
		{"", "0.5 -> @mean(trip(oslo)).", tune.Options{}, "t.fpl:1:8: the lattice unit has no connective @mean"},
		{"", "% none", tune.Options{}, "no test"},
		{"", "0.1 -> trip(oslo).\n#w &luka 0.0.", tune.Options{}, "t.fpl:2:4: unsatisfiable precondition"},
		{"", "#w &luka 0.3.\n\\+ (#w &luka 0.5).", tune.Options{}, "together with the others"},
		{"", "0.1 -> trip(oslo).", tune.Options{Holdout: 0.5}, "at least two tests"},
		{bare, "0.1 -> trip(oslo).", tune.Options{}, "l.lat.pl has no distance/3"},
		{bare + distance, "0.1 -> trip(oslo).", tune.Options{}, "p.fpl:1:1: #w has no candidates"},
		{bare + distance + "members([0, 1]).", "0.1 -> trip(oslo).", tune.Options{}, "#&c has no candidates: the lattice l.lat.pl offers no conjunction of 2 arguments"},
		{bare + "distance(_, _, far). members([1]). and_x(X, _, X).", "0.1 -> trip(oslo).", tune.Options{}, "t.fpl:1:8: this test has no distance"},
	} {
		if _, err := fit(t.Context(), trip, c.lattice, c.tests, c.options); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %s", c.tests, err, c.want)
		}
	}
}

func TestValuesUnderWhichATestNeverEndsArePassedOver(t *testing.T) {
	const text = "p <- #w &prod 0.5. p <- p."
	result, err := fit(t.Context(), text, "", "0 -> p.", tune.Options{Limits: limit.Limits{Steps: 1000}})
	if err != nil || spell(result.Substitution) != "#w=0.1" || result.Optimal {
		t.Errorf("got %+v, %v; want #w=0.1, not proved optimal", result, err)
	}
	if _, err := fit(t.Context(), "p <- p | #w.", "", "0 -> p.", tune.Options{Limits: limit.Limits{Steps: 1000}}); !errors.Is(err, limit.ErrSteps) {
		t.Errorf("got %v, want the step limit", err)
	}
}

func TestIndependentGroupsAreSearchedApart(t *testing.T) {
	var tests strings.Builder
	for i := range 40 {
		fmt.Fprintf(&tests, "0.33 -> #a%d &prod #b%[1]d. 0.52 -> #a%[1]d.\n", i)
	}
	// The best of each group is 0.5 × 0.7, so the optimum of 11^80 substitutions is known.
	result, err := fit(t.Context(), "", "", tests.String(), tune.Options{})
	if err != nil || !result.Optimal || math.Abs(result.Deviation-40*0.04) > 1e-9 {
		t.Errorf("got %+v, %v; want the optimum 1.6", result, err)
	}
}

func TestBoundsProveTheOptimumOfALargeTask(t *testing.T) {
	// Trying each of the 11^12 substitutions would take hours. The best mean is 11.8 / 12.
	const tests = "0.985 -> @aver(#a, #b, #c, #d, #e, #f, #g, #h, #i, #j, #k, #l)."
	result, err := fit(t.Context(), "", "", tests, tune.Options{})
	if err != nil || !result.Optimal || math.Abs(result.Deviation-(0.985-11.8/12)) > 1e-9 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestContinuousWeightsAreRecovered(t *testing.T) {
	w := weightedRules(t, 6, 150)
	result := w.fit(t, tune.Options{Continuous: true, Holdout: 0.2})
	if result.Deviation > 1e-3 || result.HoldoutDeviation > 1e-3 {
		t.Errorf("got the deviation %v, and %v held out", result.Deviation, result.HoldoutDeviation)
	}
	for _, v := range result.Substitution {
		if _, decimals, _ := strings.Cut(v.Value, "."); len(decimals) > 6 {
			t.Errorf("%s has the value %s, want at most 6 digits", v.Symbol, v.Value)
		}
	}
}

func TestContinuousWeightsOverAllReals(t *testing.T) {
	var tests strings.Builder
	for x := -3.0; x <= 3; x += 0.5 {
		fmt.Fprintf(&tests, "%.12f -> p(%.1f).\n", 1/(1+math.Exp(-(2.5*x-1.25))), x)
	}
	result, err := fit(t.Context(), "p(X) <- #@f((#w &prod X) |add #b).", string(realsLattice(t).Data), tests.String(), tune.Options{Continuous: true})
	if err != nil || spell(result.Substitution) != "#@f=@sigmoid #w=2.5 #b=-1.25" {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestTheResultDependsOnTheSeedAlone(t *testing.T) {
	w := weightedRules(t, 3, 30)
	for i := range w.tests {
		w.tests[i].expected = "0." + strconv.Itoa(10+i*37%80)
	}
	on := func(cores int, seed uint64) *tune.Result {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		return w.fit(t, tune.Options{Continuous: true, Holdout: 0.3, Seed: seed})
	}
	one, many, other := on(1, 7), on(5, 7), on(2, 8)
	if !reflect.DeepEqual(one.Substitution, many.Substitution) || !reflect.DeepEqual(one.Tests, many.Tests) {
		t.Errorf("one core gives %v, and five give %v", one.Substitution, many.Substitution)
	}
	if reflect.DeepEqual(one.Tests, other.Tests) {
		t.Error("another seed holds out the same tests")
	}
}

func TestConcurrentWorkersDeriveTestsAgain(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const text = "p(X) <- X > #t & #a &prod X |luka #b &prod #c."
	result, err := fit(t.Context(), text, "", "0.05 -> p(0.25). 0.33 -> p(0.35). 0.61 -> p(0.9).", tune.Options{})
	// With #t at 0.3, #a at 0.6 and a product of 0.06 or 0.07, the errors sum to 0.07.
	if err != nil || !result.Optimal || result.Deviation > 0.07+1e-9 {
		t.Errorf("got %+v, %v", result, err)
	}
}

func TestAnEndedContextLeavesTheBestSoFar(t *testing.T) {
	w := weightedRules(t, 6, 50)
	ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
	defer cancel()
	options := tune.Options{Tests: []program.Source{w.testFile()}, Progress: func(float64, float64) { cancel() }}
	result, err := tune.Fit(ctx, w.mustLoad(t, nil), options)
	if !errors.Is(err, context.Canceled) || result == nil || result.Optimal || result.Deviation >= result.StartDeviation {
		t.Fatalf("got %+v, %v; want an improvement that is not proved optimal", result, err)
	}
	if ran := deviationByRun(t.Context(), result.Program, w.tests); math.Abs(ran-result.Deviation) > 1e-9 {
		t.Errorf("got the deviation %v, but the program has %v", result.Deviation, ran)
	}
}

func TestCutEndsTheSearch(t *testing.T) {
	w := weightedRules(t, 6, 50)
	if result := w.fit(t, tune.Options{Cut: 1}); result.Deviation > 1 || result.Optimal {
		t.Errorf("got the deviation %v (optimal: %t), want at most 1 and no proof", result.Deviation, result.Optimal)
	}
}

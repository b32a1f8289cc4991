package eval_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"reflect"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

const loans = `
score(Income, Security) <- D is min(1, Income / 4000) &prod D &prod security(Security).
security(house).
security(car) <- 0.6.
security('café') <- 0.1.
same(X, X).
count(0).
count(N) <- N > 0 & M is N - 1 & count(M).
`

func engineOf(t testing.TB, name, text string) *eval.Engine {
	t.Helper()
	p, err := program.Parse(name, text)
	if err != nil {
		t.Fatal(err)
	}
	return eval.New(p)
}

func prepare[In, Out any](t testing.TB, e *eval.Engine, goal string) *eval.Func[In, Out] {
	t.Helper()
	f, err := eval.Prepare[In, Out](e, goal, eval.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return f
}

type application struct {
	ID       int
	Income   float64
	Security string
}

func ExamplePrepare() {
	type Application struct {
		Income   float64
		Security string
	}
	p, err := program.Parse("loans.fpl", loans)
	if err != nil {
		log.Fatal(err)
	}
	score, err := eval.Prepare[Application, float64](eval.New(p), "score(Income, Security)", eval.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(score.Degree(context.Background(), Application{Income: 3000, Security: "car"}))
	// Output: 0.45 <nil>
}

func ExampleFunc_Answers() {
	type Offer struct {
		Security string
		Degree   float64
	}
	p, err := program.Parse("loans.fpl", loans)
	if err != nil {
		log.Fatal(err)
	}
	offers, err := eval.Prepare[int, Offer](eval.New(p), "score(Income, Security)", eval.Options{Threshold: "0.2"})
	if err != nil {
		log.Fatal(err)
	}
	for offer, err := range offers.Answers(context.Background(), 2000) {
		fmt.Println(offer, err)
	}
	// Output:
	// {house 0.5} <nil>
	// {car 0.3} <nil>
}

type LoanRequest struct {
	Amount uint64
	Parts  []int8
	Next   *tagged
	hidden int
}

type tagged struct {
	_    struct{} `fuzzpe:"t"`
	Flag bool
	Skip chan int `fuzzpe:"-"`
}

func roundTrip[T any](t *testing.T, value T, text string) {
	t.Helper()
	type in struct{ X T }
	type out struct {
		Y    T
		Term ast.Term `fuzzpe:"Z"`
	}
	f := prepare[in, out](t, engineOf(t, "loans.fpl", loans), "same(X, Y) & same(X, Z)")
	got, found, err := f.Best(t.Context(), in{value})
	if !found || !reflect.DeepEqual(got.Y, value) || ast.Format(got.Term) != text {
		t.Errorf("%#v: got %#v as %v, %v; want it back as %s", value, got.Y, got.Term, err, text)
	}
}

func TestValuesGoInAndComeBack(t *testing.T) {
	roundTrip(t, -7, "-7")
	roundTrip(t, float32(0.1), "0.1")
	roundTrip(t, "New York", "'New York'")
	roundTrip(t, new(big.Int).Lsh(big.NewInt(1), 70), "1180591620717411303424")
	roundTrip(t, [2][]string{{"a"}, {}}, "[[a], []]")
	roundTrip(t, map[string]float64{"b": 1, "a": 2.5}, "[a - 2.5, b - 1.0]")
	roundTrip(t, ast.New("f", ast.Atom("a")), "f(a)")
	roundTrip(t, LoanRequest{Amount: 1 << 63, Parts: []int8{1}, Next: &tagged{Flag: true}, hidden: 0}, "loan_request(9223372036854775808, [1], t(true))")
}

func TestFaultsAreReportedByName(t *testing.T) {
	e := engineOf(t, "loans.fpl", loans)
	ctx := t.Context()
	errorOf := func(_ *eval.Search, err error) error { return err }
	bind := func(name string, value ast.Term) error {
		return errorOf(e.Query(ctx, "security(Security)", eval.Options{Bind: map[string]ast.Term{name: value}}))
	}
	type link struct{ Next *link }
	ring := &link{}
	ring.Next = ring
	cyclic := &ast.Compound{Functor: "f", Args: []ast.Term{nil, ast.Int(1)}}
	cyclic.Args[0] = cyclic
	for want, err := range map[string]error{
		"scor/2 has no rules, so it is bottom; did you mean score?":          prepareError[application, float64](e, "scor(Income, Security)"),
		"write _Incom; did you mean Income?":                                 prepareError[application, float64](e, "score(Incom, Security)"),
		"has a field Securty, and the goal has no such variable; did you":    prepareError[int, struct{ Securty string }](e, "score(I, Security)"),
		"Security is a field of both":                                        prepareError[application, struct{ Security string }](e, "score(Income, Security)"),
		"has 2 to bind":                                                      prepareError[int, float64](e, "score(I, S)"),
		"X: time.Time has no exported fields":                                prepareError[struct{ X time.Time }, float64](e, "same(X, _)"),
		"cannot bind Securty: the goal has no such variable; did you mean S": bind("Securty", ast.Atom("car")),
		"cannot bind Security: its value is nil":                             bind("Security", nil),
		"cannot bind Security: argument 2 of f/2 is nil":                     bind("Security", ast.List([]ast.Term{ast.New("f", ast.Int(1), nil)}, ast.Nil)),
		"cannot bind Security: its value has the variable Y":                 bind("Security", ast.New("f", ast.Var{Name: "Y"})),
		"cannot bind Security: its value contains itself":                    bind("Security", cyclic),
		"cannot bind X: index 1: field Next: the value is nil":               callError[[]LoanRequest, float64](t, e, "same(X, _)", []LoanRequest{{Next: &tagged{}}, {}}),
		"cannot bind X: the value contains itself":                           callError[[]*link, float64](t, e, "same(X, _)", []*link{ring}),
		"cannot bind Income: the input is nil":                               callError[*application, float64](t, e, "score(Income, Security)", nil),
		"cannot return Y: got 300, want int8":                                callError[int, struct{ Y int8 }](t, e, "same(X, Y)", 300),
		"cannot return Y: it is unbound":                                     callError[int, struct{ Y string }](t, e, "same(X, _) & same(Y, Y)", 1),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func prepareError[In, Out any](e *eval.Engine, goal string) error {
	_, err := eval.Prepare[In, Out](e, goal, eval.Options{})
	return err
}

func callError[In, Out any](t *testing.T, e *eval.Engine, goal string, in In) error {
	_, _, err := prepare[In, Out](t, e, goal).Best(t.Context(), in)
	return err
}

func TestBoundAtomsAreNormalized(t *testing.T) {
	e := engineOf(t, "loans.fpl", loans)
	const decomposed = "cafe\u0301"
	if d, err := prepare[string, float64](t, e, "security(S)").Degree(t.Context(), decomposed); d != 0.1 {
		t.Errorf("got %v, %v; want 0.1", d, err)
	}
	value := ast.New("f", ast.Atom(decomposed), ast.Atom(decomposed))
	got := answers(t, e, "same(X, f(S, S)) & security(S)", eval.Options{Bind: map[string]ast.Term{"X": value}})
	if !strings.HasPrefix(got, "<0.1, {S/café}>") || ast.Args(value)[0] != ast.Atom(decomposed) {
		t.Errorf("got %s, and the caller's term is %+q", got, value)
	}
}

func TestLimitsHoldForEachCall(t *testing.T) {
	count := prepare[int, float64](t, engineOf(t, "loans.fpl", loans), "count(N)")
	brief := count.WithLimits(limit.Limits{Steps: 100})
	for _, n := range []int{10, 1000, 10, 10, 10, 10} {
		d, err := brief.Degree(t.Context(), n)
		if n == 10 && d != 1 || n == 1000 && !errors.Is(err, limit.ErrSteps) {
			t.Errorf("count(%d): got %v, %v", n, d, err)
		}
	}
	if d, err := count.Degree(t.Context(), 1000); d != 1 {
		t.Errorf("without the limit: got %v, %v", d, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := count.Degree(ctx, 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the cancellation", err)
	}
}

func TestBestHasTheSupremum(t *testing.T) {
	e := engineOf(t, "sets.fpl", ":- lattice(powerset([a, b, c])). p(1) <- [a]. p(2) <- [a, b]. p(3) <- [c]. p(4) <- [a, b].")
	type out struct {
		X      int
		Degree []string
	}
	f := prepare[struct{}, out](t, e, "p(X)")
	if got, found, err := f.Best(t.Context(), struct{}{}); !found || fmt.Sprint(got) != "{2 [a b c]}" {
		t.Errorf("got %v, %v; want the second answer with every element", got, err)
	}
	if _, err := f.Degree(t.Context(), struct{}{}); err == nil {
		t.Error("a set came back as a float")
	}
}

// An input must do what its value would do, written in the goal.
func TestInputsAgreeWithTheirText(t *testing.T) {
	const prolog = "p(a). p(b). run(G, X) :- call(G, [3, 1, 2], X). pick(G) :- G."
	for _, c := range []struct {
		file, text, goal string
		value            ast.Term
	}{
		{"p.pl", prolog, "run(V, X)", ast.Atom("last")},
		{"p.pl", prolog, "run(V, X)", ast.Atom("msort")},
		{"p.pl", prolog, "p(X), V", ast.Atom("!")},
		{"p.pl", prolog, "member(X, V)", ast.List([]ast.Term{ast.Atom("new"), ast.New("f", ast.Int(1<<60), ast.Atom("x"))}, ast.Nil)},
		{"p.fpl", "run(G, X) <- 0.5 & call(G, [3, 1, 2], X).", "run(V, X)", ast.Atom("last")},
		{"p.fpl", loans, "V &prod security(X)", ast.Float(0.5)},
		{"p.fpl", ":- lattice(interval). p <- i(0.2, 0.5).", "p & i(V, 0.4)", ast.Float(0.1)},
	} {
		e := engineOf(t, c.file, c.text)
		want := answers(t, e, strings.Replace(c.goal, "V", ast.Format(c.value), 1), eval.Options{})
		for _, reference := range []bool{false, false, true} {
			if got := answers(t, e, c.goal, eval.Options{Reference: reference, Bind: map[string]ast.Term{"V": c.value}}); got != want || want == "" {
				t.Errorf("%s with %v: got %s, want %s", c.goal, c.value, got, want)
			}
		}
	}
}

// Machines are reused across goals and goroutines, and number new names as they meet them.
func TestPreparedGoalsServeManyGoroutines(t *testing.T) {
	e := engineOf(t, "loans.fpl", loans)
	var group sync.WaitGroup
	for i := range 8 {
		type out struct{ Y []string }
		f := prepare[string, out](t, e, fmt.Sprintf("same([own%d, X], Y) & _G = same(X, X) & _G", i))
		for range 2 {
			group.Go(func() {
				for j := range 500 {
					name := fmt.Sprint("name", j)
					if got, _, err := f.Best(t.Context(), name); fmt.Sprint(got.Y) != fmt.Sprintf("[own%d %s]", i, name) {
						t.Errorf("goal %d with %s: got %v, %v", i, name, got, err)
						return
					}
				}
			})
		}
	}
	group.Wait()
}

func TestTermsPrintAsSourceText(t *testing.T) {
	term := ast.New("f", ast.List([]ast.Term{ast.Atom("New York"), ast.Float(1)}, ast.Var{Name: "T"}))
	city := ast.Atom("New York")
	got := fmt.Sprintf("%v %v %v %v; %s %q %.2f", term, city, ast.Float(1), ast.Int(-2), city, city, ast.Float(1))
	if want := `f(['New York', 1.0|T]) 'New York' 1.0 -2; New York "New York" 1.00`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

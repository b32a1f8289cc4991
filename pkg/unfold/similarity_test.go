package unfold_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

// similarConjunctions returns a program whose bodies are conjunctions, so that
// bindings may move into heads, and whose terms are dense with similar symbols.
func similarConjunctions(random *property.Source) randprog.Program {
	pick := random.Pick
	var term func(depth int) string
	term = func(depth int) string {
		if depth > 0 && random.IntN(4) == 0 {
			return pick("f", "g", "h", "h") + "(" + term(depth-1) + ")"
		}
		return pick("X", "X", "Y", "Y", "Z", "_", "a", "b", "c", "d")
	}
	atom := func(name string) string { return fmt.Sprintf("%s(%s, %s, %s)", name, term(2), term(1), term(1)) }
	text := []string{
		":- set_fasill_flag(occurs_check, true). a ~ b = 0.7. b ~ c = 0.4. f/1 ~ g/1 = 0.5.",
		pick("", "~tnorm = prod.", "~tnorm = luka."), pick("", ":- transitivity(no)."), pick("", "", ":- lambda_cut(0.4)."),
		pick("", "", "q/3 ~ r/3 = 0.8."), pick("", "", ":- set_fasill_flag(failure_steps, false)."),
		pick("p(X, Y, Z)", "p(X, Y, Z)", atom("p")) + " <- " + atom("q") + pick("", "", " & "+atom("r"), " & 0.9") + ".",
		atom("q") + pick("", " <- 0.9", " <- "+atom("r")) + ".", "r(X, _, X).", atom("r") + ".",
	}
	entry := pick("p", "spy")
	if entry == "spy" {
		text = append(text, "spy(X, Y, Z) <- 0.1 |prod "+pick("p(X, Y, Z)", "catch(p(X, Y, Z), _, true)", "call(p, X, Y, Z)")+".")
	}
	p := randprog.Program{Name: "p.fpl", Text: strings.Join(text, "\n")}
	for range 40 {
		p.Goals = append(p.Goals, atom(entry))
	}
	return p
}

func TestSimilarBindingsKeepTheContract(t *testing.T) {
	answers := 0
	programs := property.Check(t, quickPrograms, func(s *property.Source) error {
		source := similarConjunctions(s)
		p, err := program.Parse(source.Name, source.Text)
		if err != nil {
			t.Fatalf("%v\n%v", err, source)
		}
		result, err := unfold.Program(t.Context(), p, unfold.Options{Rounds: 2})
		if err != nil {
			return fmt.Errorf("%w\n%v", err, source)
		}
		compared, err := checkGoals(source, result.Program)
		answers += compared
		return err
	})
	if answers < programs {
		t.Errorf("only %d answers were compared", answers)
	}
}

package machine_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/machine"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

func load(t testing.TB, name, text string) *checked.Program {
	t.Helper()
	p, err := program.Parse(name, text)
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, text)
	}
	return bridge.Open(p)
}

func parseQuery(t testing.TB, p *checked.Program, goal string) *checked.Query {
	t.Helper()
	q, err := p.ParseQuery("goal", goal)
	if err != nil {
		t.Fatal(err)
	}
	return q
}

// An event is all that can be seen of an answer, or of the end of a search.
type event struct {
	// term holds the degree and the bindings, or the ball.
	term                       ast.Term
	steps, applications, total int64
	end                        string
	cyclic                     bool
}

func (e event) String() string {
	return fmt.Sprintf("%s%s, %d steps, %d interpretive, %d in all", e.end, ast.Format(e.term), e.steps, e.applications, e.total)
}

// equal compares two events. The engines may cut a cyclic term at different
// points, so such terms need only be two parts of one.
func (e event) equal(other event) bool {
	alike := subst.Alike(e.term, other.term)
	if _, isError := ast.Match(e.term, "error", 2); !alike && (isError || e.cyclic || other.cyclic) {
		var store subst.Store
		apart := func(t ast.Term) ast.Term {
			return ast.Substitute(t, func(ast.Var) ast.Term { return store.Fresh("_") })
		}
		alike = store.Unify(apart(degree.Round(e.term, 9)), apart(degree.Round(other.term, 9)))
	}
	return alike && e.steps == other.steps && e.applications == other.applications && e.total == other.total && e.end == other.end
}

func answerTerm(p *checked.Program, degree degree.Degree, bindings []ast.Binding) ast.Term {
	parts := []ast.Term{p.Lattice.Term(degree)}
	for _, b := range bindings {
		parts = append(parts, ast.New("=", ast.Atom(b.Name), b.Value))
	}
	return ast.List(parts, ast.Nil)
}

func ending(err error, total int64) event {
	if thrown, ok := errors.AsType[*builtin.Thrown](err); ok {
		_, ball := subst.Present(nil, nil, thrown.Ball)
		return event{term: ball[0], total: total, end: thrown.Pos.String() + ": "}
	}
	return event{term: ast.Atom(fmt.Sprint(err)), total: total, end: "end: "}
}

// mostAnswers ends a comparison of searches that go on and on.
const mostAnswers = 40

// byReference returns the events of a search.
func byReference(t testing.TB, p *checked.Program, q *checked.Query, options machine.Options) (events []event) {
	stepper := &reference.Stepper{Program: p, Meter: budget.New(t.Context(), options.Limits)}
	search := stepper.Search(stepper.Start(q.Formula, p.NewStore(q.Term)), reference.Options{Zeros: options.Zeros, Threshold: options.Threshold})
	for len(events) < mostAnswers {
		answer, found, err := search.Next()
		if !found {
			return append(events, ending(err, stepper.Meter.Steps()))
		}
		final := answer.State
		_, finite := final.Store.Resolve(q.Term)
		events = append(events, event{
			term: answerTerm(p, answer.Degree, final.Bindings(q.Vars)), cyclic: !finite,
			steps: int64(final.Steps), applications: int64(checked.Applications(final.Formula())), total: stepper.Meter.Steps(),
		})
	}
	return events
}

func byMachine(m *machine.Machine) (events []event) {
	for len(events) < mostAnswers {
		degree, found, err := m.Next()
		if !found {
			return append(events, ending(err, m.TotalSteps()))
		}
		events = append(events, event{
			term:  answerTerm(m.Source(), degree, m.Bindings()),
			steps: int64(m.Steps()), applications: int64(m.InterpretiveSteps()), total: m.TotalSteps(),
		})
	}
	return events
}

// disagreement runs a query on the reference evaluator, and on the machine both
// with and without collections. It returns the answers, and how the runs differ.
func disagreement(t testing.TB, p *checked.Program, compiled *machine.Program, q *checked.Query, options machine.Options) (want []event, report string) {
	want = byReference(t, p, q, options)
	for run, m := range []*machine.Machine{compiled.Query(t.Context(), q, options), compiled.Query(t.Context(), q, options).CollectOften()} {
		got := byMachine(m)
		for i := range min(len(got), len(want)) {
			if !got[i].equal(want[i]) {
				return want, fmt.Sprintf("event %d of run %d:\n got %v\nwant %v", i+1, run+1, got[i], want[i])
			}
		}
	}
	return want, ""
}

// summary shows the answers of a goal as the command does, and the error if any.
func summary(m *machine.Machine) string {
	var shown []string
	for p := m.Source(); ; {
		d, found, err := m.Next()
		if err != nil {
			shown = append(shown, err.Error())
		}
		if !found {
			return strings.Join(shown, " ")
		}
		shown = append(shown, p.Pair(degree.Round(p.Lattice.Term(d), degree.AnswerDigits), m.Bindings()))
	}
}

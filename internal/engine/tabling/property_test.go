package tabling_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/engine/tabling"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/testkit/property"
	"github.com/fuzzpe/fuzzpe/internal/testkit/randprog"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

const quickPrograms = 100

func load(t testing.TB, name, text string) *checked.Program {
	t.Helper()
	p, err := program.Parse(name, text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return bridge.Open(p)
}

func solve(t testing.TB, p *checked.Program, goal string, options tabling.Options) (*tabling.Result, error) {
	return tabling.Solve(p, must(p.ParseQuery("goal", goal)), budget.New(t.Context(), limit.Limits{Steps: 3_000_000}), options)
}

// near is equality, but for how closely the naive model comes to a limit.
func near(l *degree.Lattice, a, b degree.Degree) bool {
	if !l.Reals && !l.IsInterval() {
		return a == b
	}
	within := func(x, y uint64) bool { return math.Abs(math.Float64frombits(x)-math.Float64frombits(y)) < 1e-9 }
	return within(a.A, b.A) && within(a.B, b.B)
}

// instanceOf returns the values that an answer gives the variables of a goal.
func instanceOf(query *checked.Query, bindings []ast.Binding) ast.Term {
	values := make([]ast.Term, len(query.Vars))
	byName := map[string]ast.Term{}
	name := func(v ast.Var) ast.Term {
		if byName[v.Name] == nil {
			byName[v.Name] = ast.Var{ID: len(byName)}
		}
		return byName[v.Name]
	}
	for i, v := range query.Vars {
		values[i] = v
		if j := slices.IndexFunc(bindings, func(b ast.Binding) bool { return b.Name == v.Name }); j >= 0 {
			values[i] = bindings[j].Value
		}
	}
	return ast.Substitute(ast.New("values", values...), name)
}

// covered returns the supremum of the answers that cover an instance.
func covered(p *checked.Program, query *checked.Query, answers []tabling.Answer, instance ast.Term) degree.Degree {
	degree := p.Lattice.Bottom
	for _, a := range answers {
		if subst.Subsumes(instanceOf(query, a.Bindings), instance) {
			degree = must(p.Lattice.Sup(degree, a.Degree))
		}
	}
	return degree
}

func TestAgreesWithTheNaiveModel(t *testing.T) {
	checked := 0
	programs := property.Check(t, quickPrograms, func(s *property.Source) error {
		d := randprog.NewDatalog(s, randprog.Everything)
		p := load(t, d.Name, d.Text)
		constants, _ := tabling.Constants(p)
		own := len(constants)
		if !d.Tests {
			constants = append(constants, ast.Atom("zebra"))
		}
		m, converged := naiveModel(p, d.Strata, constants)
		if !converged {
			return nil
		}
		checked++
		err := checkModel(t, m, constants[:own])
		for i, goal := range d.Goals {
			err = errors.Join(err, checkGoal(t, m, goal, must(p.ParseThreshold(d.Degrees[i%len(d.Degrees)]))))
		}
		if err != nil {
			return fmt.Errorf("%w\n%s", err, d.Text)
		}
		return nil
	})
	if checked < programs*9/10 {
		t.Errorf("only %d of %d programs were checked", checked, programs)
	}
}

func checkModel(t *testing.T, m *naive, constants []ast.Term) error {
	result, err := tabling.Model(m.Program, budget.New(t.Context(), limit.Limits{}), tabling.Options{})
	if err != nil {
		return err
	}
	got := map[string]degree.Degree{}
	for a := range result.Answers() {
		got[ast.Format(a.Atom)] = a.Degree
	}
	if len(got) != result.Len() {
		return errors.New("the model lists an atom twice")
	}
	for _, atom := range m.atoms {
		degree, listed := got[ast.Format(atom)]
		want := m.degree(atom)
		if slices.ContainsFunc(ast.Args(atom), func(arg ast.Term) bool { return !slices.Contains(constants, arg) }) {
			want = m.Lattice.Bottom
		}
		if !listed {
			degree = m.Lattice.Bottom
		}
		if listed == m.Lattice.IsBottom(degree) || !near(m.Lattice, degree, want) {
			return fmt.Errorf("model: %s is %v (listed: %t), want %v", ast.Format(atom), m.Lattice.Term(degree), listed, m.Lattice.Term(want))
		}
		delete(got, ast.Format(atom))
	}
	if len(got) > 0 {
		return fmt.Errorf("model: %d atoms too many", len(got))
	}
	return nil
}

// checkGoal checks the answers of a goal under each option that changes how they are found.
func checkGoal(t *testing.T, m *naive, goal string, threshold *degree.Degree) error {
	query := must(m.ParseQuery("goal", goal))
	if constants, _ := tabling.Constants(m.Program, query.Formula); slices.ContainsFunc(constants, func(c ast.Term) bool { return !slices.Contains(m.constants, c) }) {
		return nil
	}
	var plain []tabling.Answer
	for i, options := range []tabling.Options{{}, {NoPruning: true}, {Forest: true}, {Proofs: true}, {Threshold: threshold}, {First: 2}} {
		result, err := solve(t, m.Program, goal, options)
		if err != nil {
			return fmt.Errorf("%s: %w", goal, err)
		}
		answers := slices.Collect(result.Answers())
		switch {
		case options.First > 0:
			err = checkFirst(m, answers, plain[:min(options.First, len(plain))])
		case options.Threshold != nil:
			err = checkFirst(m, answers, slices.DeleteFunc(slices.Clone(plain), func(a tabling.Answer) bool { return !m.Lattice.Leq(*threshold, a.Degree) }))
		default:
			err = checkAnswers(m, query, answers)
		}
		if i == 0 {
			plain = answers
		}
		if err != nil {
			return fmt.Errorf("%s with %+v: %w", goal, options, err)
		}
	}
	return nil
}

func checkFirst(m *naive, got, want []tabling.Answer) error {
	if !slices.EqualFunc(got, want, func(a, b tabling.Answer) bool { return near(m.Lattice, a.Degree, b.Degree) }) {
		return fmt.Errorf("got %s, want the degrees of %s", show(m.Program, got), show(m.Program, want))
	}
	return nil
}

func checkAnswers(m *naive, query *checked.Query, answers []tabling.Answer) error {
	general := instanceOf(query, nil)
	for _, instance := range m.instances(nil, query.Vars) {
		got := covered(m.Program, query, answers, instance.Apply(general))
		want := m.value(query.Formula, instance)
		if !near(m.Lattice, got, want) {
			return fmt.Errorf("%s is %v, want %v; the answers are %s",
				ast.Format(instance.Apply(query.Term)), m.Lattice.Term(got), m.Lattice.Term(want), show(m.Program, answers))
		}
	}
	for i, a := range answers {
		others := slices.Delete(slices.Clone(answers), i, i+1)
		if m.Lattice.Leq(a.Degree, covered(m.Program, query, others, instanceOf(query, a.Bindings))) {
			return fmt.Errorf("answer %d of %s is redundant", i+1, show(m.Program, answers))
		}
		if err := checkProof(m.Program, a); err != nil {
			return err
		}
	}
	return nil
}

// checkProof checks that the supports of each part of a proof make up its degree.
func checkProof(p *checked.Program, a tabling.Answer) error {
	if a.Proof == nil {
		return nil
	}
	if a.Proof.Degree != a.Degree || len(a.Proof.Supports) == 0 {
		return fmt.Errorf("the proof is not of the answer:\n%s", strings.Join(a.Proof.Lines(p), "\n"))
	}
	seen := map[*tabling.Proof]bool{}
	for open := []*tabling.Proof{a.Proof}; len(open) > 0; open = open[1:] {
		proof, sup := open[0], p.Lattice.Bottom
		if seen[proof] || len(proof.Supports) == 0 {
			continue
		}
		seen[proof] = true
		for _, s := range proof.Supports {
			sup = must(p.Lattice.Sup(sup, s.Degree))
			open = append(open, s.Premises...)
		}
		if !near(p.Lattice, sup, proof.Degree) {
			return fmt.Errorf("the supports of %s fall short:\n%s", ast.Format(proof.Goal), strings.Join(a.Proof.Lines(p), "\n"))
		}
	}
	return nil
}

func show(p *checked.Program, answers []tabling.Answer) string {
	texts := make([]string, len(answers))
	for i, a := range answers {
		texts[i] = p.Pair(p.Lattice.Term(a.Degree), a.Bindings)
	}
	return strings.Join(texts, " ")
}

// With function symbols there is no naive model, but no derivation may pass the
// greatest answers, and a ground goal has what the open one gives it.
func TestCoversDerivationsWithFunctionSymbols(t *testing.T) {
	compared := 0
	programs := property.Check(t, quickPrograms, func(s *property.Source) error {
		r := randprog.New(s, randprog.Lattices|randprog.Recursion)
		p := load(t, r.Name, r.Text)
		for _, goal := range r.Goals {
			n, err := checkDerivations(t, p, goal)
			compared += n
			if err != nil {
				return fmt.Errorf("%s: %w\n%s", goal, err, r.Text)
			}
		}
		return nil
	})
	if compared < programs {
		t.Errorf("only %d derivations were compared", compared)
	}
}

func checkDerivations(t *testing.T, p *checked.Program, goal string) (compared int, err error) {
	query := must(p.ParseQuery("goal", goal))
	few := limit.Limits{Steps: 100}
	result, err := tabling.Solve(p, query, budget.New(t.Context(), few), tabling.Options{})
	if budget.Exhausted(err) {
		return 0, nil
	} else if err != nil {
		return 0, err
	}
	answers := slices.Collect(result.Answers())
	stepper := &reference.Stepper{Program: p, Meter: budget.New(t.Context(), few)}
	store := p.NewStore(query.Term)
	store.OccursCheck = true
	for derived, err := range stepper.Search(stepper.Start(query.Formula, store), reference.Options{}).All() {
		if err != nil || compared == 5 {
			break
		}
		instance := instanceOf(query, derived.State.Bindings(query.Vars))
		greatest := covered(p, query, answers, instance)
		compared++
		if !p.Lattice.Leq(derived.Degree, greatest) {
			return compared, fmt.Errorf("a derivation gives %s %v; the answers are %s", ast.Format(instance), p.Lattice.Term(derived.Degree), show(p, answers))
		}
		atom := ast.Substitute(derived.State.Store.Export(query.Term), func(v ast.Var) ast.Term { return ast.Atom(fmt.Sprint("fresh", v.ID)) })
		ground, err := tabling.Solve(p, must(p.NewQuery(atom, ast.Place{})), budget.New(t.Context(), few), tabling.Options{})
		if found := slices.Collect(ground.Answers()); err == nil && (len(found) != 1 || !near(p.Lattice, found[0].Degree, greatest)) {
			return compared, fmt.Errorf("%s has %s, but the open goal has %s", ast.Format(atom), show(p, found), show(p, answers))
		}
	}
	return compared, nil
}

// Whatever a program holds, tabulation gives answers or an error that is meant for users.
func TestSurvivesEveryFeature(t *testing.T) {
	property.Check(t, quickPrograms, func(s *property.Source) error {
		r := randprog.New(s, randprog.Everything)
		p := load(t, r.Name, r.Text+r.Later)
		options := tabling.Options{Forest: s.OneIn(2), Proofs: s.OneIn(3)}
		for _, goal := range r.Entries {
			// A few steps may combine very many answers.
			ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
			result, err := tabling.Solve(p, must(p.ParseQuery("goal", goal)), budget.New(ctx, limit.Limits{Steps: 300}), options)
			cancel()
			if _, placed := errors.AsType[*ast.Diagnostic](err); (result == nil) != placed {
				return fmt.Errorf("%s: the result is %v and the error %v\n%s", goal, result, err, r.Text)
			}
			if err == nil && options.Forest {
				result.Forest().Lines(p)
			}
			if err == nil {
				for a := range result.Answers() {
					if err := checkProof(p, a); err != nil {
						return fmt.Errorf("%s: %w\n%s", goal, err, r.Text)
					}
				}
			}
		}
		return nil
	})
}

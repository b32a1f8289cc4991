package report

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/program"
)

// A Noted error has a note, which is shown after it.
type Noted struct {
	Err  error
	Note *ast.Diagnostic
}

func (n *Noted) Error() string { return n.Err.Error() }
func (n *Noted) Unwrap() error { return n.Err }

// The goal is run again only briefly, since its time may be up already.
const (
	blameTime = budget.Grace / 3
	// loopSteps is enough to see whether a conjunction ends.
	loopSteps = 20_000
)

// BlameFailure returns the error that ended the search for a goal, with a note if
// a failure step led to it. That is the commonest surprise to those who know Prolog.
func BlameFailure(p *program.Program, goal string, limits limit.Limits, err error) error {
	source := bridge.Open(p)
	if err == nil || !source.Flags.FailureSteps || errors.Is(err, subst.ErrAnswerSize) {
		return err
	}
	query, malformed := source.ParseQuery("goal", goal)
	if malformed != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), blameTime)
	defer cancel()
	if budget.Exhausted(err) {
		limits.Steps = loopSteps
	}
	meter := budget.New(ctx, limits)
	failure := reference.Blame(source.WithLibrary(query.Formula), query, meter)
	if failure == nil || failure.Raised == budget.Exhausted(err) {
		return err
	}
	return &Noted{err, checked.Fault(failure.Goal.Place, "note: "+describeFailure(source, failure))}
}

func describeFailure(p *checked.Program, f *reference.Failure) string {
	const shownCompounds = 30
	text := p.Show(builtin.Abridge(f.Store.Export(f.Goal.Term), shownCompounds)) + " failed"
	if f.InConjunction {
		text += ", and the rest of its conjunction still ran"
	} else {
		text += ", and the derivation went on"
	}
	var unbound []string
	for _, v := range ast.Vars(f.Goal.Term) {
		if _, isVar := f.Store.Deref(v).(ast.Var); isVar && v.Name != "_" {
			unbound = append(unbound, v.Name)
		}
	}
	if unbound != nil {
		text += " with " + strings.Join(unbound, ", ") + " unbound"
	}
	return text + ", since a goal that fails is only bottom; " + FailureRemedy(p, f.Goal, f.InConjunction)
}

// FailureRemedy says how to keep a derivation from going on after g has failed.
func FailureRemedy(p *checked.Program, g *checked.Goal, inConjunction bool) string {
	drop := fmt.Sprintf("write +(%s) to drop the derivation there", p.Show(g.Term))
	if inConjunction {
		return drop + `, or add ":- set_fasill_flag(simplification_steps, true)." to skip the rest of the conjunction`
	}
	return drop + `, or put it in one conjunction with the goals that need it and add ":- set_fasill_flag(simplification_steps, true)."`
}

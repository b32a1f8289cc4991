package worker

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/base/textdiff"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/ui/draw"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/compile"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
	"github.com/fuzzpe/fuzzpe/pkg/pe"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/table"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

// maxListedRules is the most rules that are offered for unfolding.
const maxListedRules = 500

func (t *task) unfold() error {
	residual := t.program
	for _, rule := range t.Rules {
		unfolded, err := unfold.Program(t.ctx, residual, unfold.Options{Rule: rule, Limits: t.limits})
		if err != nil {
			return err
		}
		residual = unfolded.Program
		t.result.Notes = []string{explainUnfolding(rule, unfolded)}
	}
	rules := bridge.Open(residual).Listing()
	printer := bridge.Open(residual).Printer()
	t.result.RuleCount = len(rules)
	for _, rule := range rules[:min(len(rules), maxListedRules)] {
		t.result.Rules = append(t.result.Rules, printer.Clause(rule.Clause))
	}
	if len(t.Rules) == 0 {
		t.result.Summary = "Nothing is unfolded yet."
		return nil
	}
	return t.showResidual(residual, nil)
}

func explainUnfolding(rule int, r *unfold.Result) string {
	switch {
	case r.Capped:
		return "Some rules stay, because the program has grown too large."
	case len(r.Steps) == 0:
		return "There is no call to unfold."
	case rule == 0:
		unfolded := slices.DeleteFunc(slices.Clone(r.Steps), func(s unfold.Step) bool { return !s.Unfolded })
		return fmt.Sprintf("Unfolded %d of %s with a call.", len(unfolded), plaintext.Count(len(r.Steps), "rule"))
	case r.Steps[0].Unfolded:
		return fmt.Sprintf("Rule %d is unfolded: %s", rule, r.Steps[0].Explanation)
	}
	return fmt.Sprintf("Rule %d stays: %s", rule, r.Steps[0].Explanation)
}

func (t *task) specialize() error {
	entries := items(t.Entries)
	r, err := pe.Specialize(t.ctx, t.program, pe.Options{Entries: entries, Threshold: t.Threshold, Depth: t.Depth, Limits: t.limits})
	t.result.warn(r.Warnings)
	if err != nil {
		return blame("entries", err)
	}
	return errors.Join(t.showResidual(r.Program, entries), t.compile(entries))
}

// compile adds the Go code for the entries, if the job gives their inputs.
func (t *task) compile(entries []string) error {
	inputs := strings.FieldsFunc(t.Inputs, func(r rune) bool { return r == ',' || r == '\n' })
	if len(inputs) == 0 {
		return nil
	}
	if t.Threshold != "" || t.Depth > 0 {
		t.result.Notes = append(t.result.Notes, "The Go code gives every answer: it takes no threshold and no depth.")
	}
	_, loaded := t.sources()
	options := compile.Options{In: inputs, Origin: "fuzzpe serve", Limits: limit.Limits{Memory: t.limits.Memory}, Loaded: loaded}
	for _, entry := range entries {
		options.Entries = append(options.Entries, compile.Entry{Goal: entry})
	}
	file, err := compile.Go(t.ctx, t.program, options)
	if err != nil {
		return blame("entries", err)
	}
	if file.NeedsEngine != nil {
		t.result.warn([]*ast.Diagnostic{file.NeedsEngine})
	}
	t.result.Go = string(file.Source)
	return nil
}

func (t *task) complete() error {
	atoms := items(t.Atoms)
	c, err := threshold.Complete(t.ctx, t.program, threshold.CompleteOptions{Atoms: atoms, Limits: t.limits})
	if errors.Is(err, table.ErrGrowth) && atoms == nil {
		t.result.Notes = []string{"The least model seems to be infinite, so name the atoms to complete."}
	}
	if err != nil {
		return blame("atoms", err)
	}
	t.result.warn(c.Warnings)
	err = t.showResidual(c.Program, atoms)
	t.result.Summary = fmt.Sprintf("%s added; %s considered.", plaintext.Count(len(c.Reductants), "reductant"), plaintext.Count(c.Atoms, "atom"))
	return err
}

func (t *task) reductant() error {
	r, err := threshold.Reduce(t.ctx, t.program, t.Atom, threshold.ReductantOptions{Depth: t.Depth, Limits: t.limits})
	if err != nil {
		return err
	}
	t.result.Reductant = r.Rule
	err = t.drawAs(draw.Reductant)
	t.result.Summary = fmt.Sprintf("%s built, %s, %d open.", plaintext.Count(r.Nodes, "node"), plaintext.Count(len(r.Thresholds), "threshold"), len(r.Leaves))
	return err
}

// showResidual sets a residual beside the original, and compares them on the
// job's goals, or else on the usual ones, or else on some made up.
func (t *task) showResidual(residual *program.Program, usualGoals []string) error {
	t.result.Residual = new(residual.String())
	for _, line := range textdiff.Lines(t.program.String(), *t.result.Residual) {
		t.result.Diff = append(t.result.Diff, DiffLine{string(line.Mark), line.Text})
	}
	t.result.Summary = fmt.Sprintf("From %s to %d.", plaintext.Count(len(bridge.Open(t.program).Listing()), "rule"), len(bridge.Open(residual).Listing()))
	if goals := items(t.Goals); goals != nil {
		return t.compare(residual, goals)
	}
	return t.compare(residual, usualGoals)
}

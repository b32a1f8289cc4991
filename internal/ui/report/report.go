// Package report is the text that the commands and the prompt both show:
// derivations, accounts of unfolding, and warnings.
package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
	"github.com/fuzzpe/fuzzpe/internal/base/source"
	"github.com/fuzzpe/fuzzpe/internal/bridge"
	"github.com/fuzzpe/fuzzpe/internal/engine/narrowing"
	checked "github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/eval"
	"github.com/fuzzpe/fuzzpe/pkg/narrow"
	"github.com/fuzzpe/fuzzpe/pkg/program"
	"github.com/fuzzpe/fuzzpe/pkg/threshold"
	"github.com/fuzzpe/fuzzpe/pkg/unfold"
)

// Derivation shows a derivation as the papers do, each state behind its step.
func Derivation(p *program.Program, a eval.Answer) []string {
	if len(a.Trace) == 0 {
		return nil
	}
	table := plaintext.Table{Gap: 2}
	for _, state := range a.Trace {
		table.Add(cmp.Or(state.By, "goal"), bridge.Open(p).Pair(state.Goal, state.Bindings))
	}
	return table.Lines()
}

// Narrowing shows a derivation as a table, a step a row.
func Narrowing(p *program.Program, a narrow.Answer) []string {
	if len(a.Trace) == 0 {
		return nil
	}
	table := plaintext.Table{Gap: 2}
	table.Add("position", "rule", "substitution", "degree", "term")
	for _, step := range a.Trace {
		table.Add(
			narrowing.Position(step.Position).String(),
			checked.RuleLabel(step.Rule),
			narrowing.Substitution(bridge.Open(p), step.Bindings, step.Matcher),
			p.Format(step.Degree),
			p.Format(step.Term),
		)
	}
	return table.Lines()
}

// Unfolding says what became of each rule, and why.
func Unfolding(w io.Writer, steps []unfold.Step, rounds bool) {
	if len(steps) == 0 {
		fmt.Fprintln(w, "no rule has a call to unfold")
	}
	list := func(mark, clause string) {
		fmt.Fprintf(w, "  %s %s\n", mark, strings.ReplaceAll(clause, "\n", "\n    "))
	}
	for _, step := range steps {
		if rounds {
			fmt.Fprintf(w, "round %d, ", step.Round)
		}
		verdict := "stays"
		if step.Unfolded {
			verdict = "is unfolded"
		}
		fmt.Fprintf(w, "rule %d %s: %s\n", step.Rule, verdict, step.Explanation)
		if len(step.After) == 1 && step.After[0] == step.Before {
			list(" ", step.Before)
			continue
		}
		list("-", step.Before)
		for _, clause := range step.After {
			list("+", clause)
		}
	}
}

// TreeSize says what it took to build a reductant.
func TreeSize(r *threshold.Reductant) string {
	return fmt.Sprintf("nodes built: %d; open leaves: %d", r.Nodes, len(r.Leaves))
}

// Completion says how many atoms got a reductant. Named says that the user chose them.
func Completion(c *threshold.Completion, named bool) string {
	verb := "needed"
	if named {
		verb = "got"
	}
	return fmt.Sprintf("%d of %s %s a reductant", len(c.Reductants), plaintext.Count(c.Atoms, "atom"), verb)
}

// maxWarnings keeps warnings from burying the output.
const maxWarnings = 20

// Warnings prints each warning with its line and a caret.
func Warnings(w io.Writer, warnings []*ast.Diagnostic) {
	for _, warning := range warnings[:min(len(warnings), maxWarnings)] {
		rendered := source.Render(&ast.Diagnostic{Pos: warning.Pos, Message: "warning: " + warning.Message})
		fmt.Fprintln(w, strings.TrimSuffix(rendered, "\n"))
	}
	if hidden := len(warnings) - maxWarnings; hidden > 0 {
		fmt.Fprintf(w, "fuzzpe: and %d more warnings\n", hidden)
	}
}

// WrongExtension warns if p, saved at path, would load as another dialect, in
// which its answers may differ.
func WrongExtension(w io.Writer, p *checked.Program, path string) {
	if dialect.OfFile(path) != p.Dialect && !p.StatesDialect() {
		Warnings(w, []*ast.Diagnostic{{Message: fmt.Sprintf(
			"%s will not be read as its source was: a file's extension tells Prolog from a fuzzy program, so end it in %s", path, p.Dialect.Extension())}})
	}
}

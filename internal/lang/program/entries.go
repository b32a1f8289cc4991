package program

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// entryMark begins each of the comments at the top of a residual program that
// record its entries. Other tools ignore them.
const entryMark = "% Specialized for: "

// An Entry is an atom whose instances a residual program answers as its original did.
type Entry struct {
	Atom ast.Term
	// File is where it is recorded, or nil if the program has not been printed and loaded.
	File *ast.File
}

// WithEntries returns p as the residual program for some atoms.
func (p *Program) WithEntries(atoms []ast.Term) *Program {
	changed := *p
	changed.Entries = nil
	for _, atom := range atoms {
		changed.Entries = append(changed.Entries, Entry{Atom: atom})
	}
	return &changed
}

// entryComments returns the lines that record the entries.
func (p *Program) entryComments() string {
	var lines strings.Builder
	for _, entry := range p.Entries {
		lines.WriteString(entryMark + p.Printer().Term(entry.Atom) + "\n")
	}
	return lines.String()
}

// readEntries finds those recorded in the files of clauses, and warns of the calls
// from other files that none covers.
func (c *checker) readEntries(clauses []ast.Clause) {
	var previous *ast.File
	for _, clause := range clauses {
		if start := clause.Where().Pos; start.File != nil && start.File != previous {
			previous = start.File
			c.readEntriesBefore(start)
		}
	}
	for i := 0; c.Entries != nil && i < len(c.Rules); i++ {
		if rule := c.Rules[i]; !rule.Hidden && !c.isResidual(rule) {
			c.Warnings = append(c.Warnings, c.Uncovered(rule.Body, ast.Vars(rule.Head))...)
		}
	}
}

func (c *checker) readEntriesBefore(start ast.Pos) {
	for line := range strings.Lines(start.File.Text[:min(start.Offset, len(start.File.Text))]) {
		if text, isEntry := strings.CutPrefix(line, entryMark); isEntry {
			// A comment that is no atom is somebody's own.
			atom, _, err := c.ParseTerm(start.File.Name, text)
			if symbol, ok := ast.SymbolOf(atom); err == nil && ok && len(c.Matching(symbol)) > 0 {
				c.Entries = append(c.Entries, Entry{atom, start.File})
			}
		}
	}
}

// isResidual reports whether a rule is one of a residual, and not of a file loaded beside it.
func (p *Program) isResidual(rule *Rule) bool {
	return !rule.Hidden && slices.ContainsFunc(p.Entries, func(entry Entry) bool { return entry.File == nil || entry.File == rule.Source.Pos.File })
}

// GoalWarnings returns those of [Program.Undefined] and [Program.Uncovered] for a user's goal.
func (p *Program) GoalWarnings(goal Formula, inputs ...ast.Var) []*ast.Diagnostic {
	return append(p.Undefined(goal), p.Uncovered(goal, inputs)...)
}

// Uncovered returns a warning for each goal of f that calls a residual program, and
// is an instance of none of its entries. The inputs, and the variables of earlier
// goals, are taken to be bound to whatever would make it one.
func (p *Program) Uncovered(f Formula, inputs []ast.Var) (warnings []*ast.Diagnostic) {
	if p.Entries == nil {
		return nil
	}
	bound := slices.Clone(inputs)
	for g := range p.Calls(f) {
		symbol, _ := ast.SymbolOf(g.Term)
		_, isBuiltin := p.Builtin(symbol)
		if !g.Late && !isBuiltin && p.needsEntry(symbol) && !slices.ContainsFunc(p.Entries, func(e Entry) bool { return mayCover(e.Atom, g.Term, bound) }) {
			warnings = append(warnings, Fault(g.Place, fmt.Sprintf(
				"this program is specialized for %s, and this goal is no instance of that: it may lack answers that the original gives", p.showEntries(symbol))))
		}
		if inner, _ := p.Inner(g); len(inner) == 0 {
			bound = append(bound, ast.Vars(g.Term)...)
		}
	}
	return warnings
}

// needsEntry reports whether specializing may have changed or dropped the rules of a symbol.
func (p *Program) needsEntry(symbol ast.Symbol) bool {
	pred := p.predicates[symbol]
	if pred == nil {
		return !p.Lacks(symbol)
	}
	return !pred.Dynamic && p.isResidual(pred.Rules[0])
}

// mayCover reports whether atom is an instance of entry, for some values of the bound variables.
func mayCover(entry, atom ast.Term, bound []ast.Var) bool {
	// The other variables stand for themselves alone.
	atom = ast.Substitute(atom, func(v ast.Var) ast.Term {
		if slices.ContainsFunc(bound, func(other ast.Var) bool { return other.ID == v.ID }) {
			return v
		}
		return ast.New("\xff", ast.Int(v.ID))
	})
	store := subst.Store{Next: subst.Width(atom)}
	return store.Unify(store.Renaming()(entry), atom)
}

// maxShownEntries is the most that a warning names.
const maxShownEntries = 3

// showEntries names the entries that have a symbol or, if there are none, the others.
func (p *Program) showEntries(symbol ast.Symbol) string {
	entries := slices.DeleteFunc(slices.Clone(p.Entries), func(entry Entry) bool {
		own, _ := ast.SymbolOf(entry.Atom)
		return own != symbol
	})
	if len(entries) == 0 {
		entries = p.Entries
	}
	var shown []string
	for _, entry := range entries[:min(len(entries), maxShownEntries)] {
		shown = append(shown, p.Show(entry.Atom))
	}
	if len(entries) > len(shown) {
		shown = append(shown, fmt.Sprintf("%d more", len(entries)-len(shown)))
	}
	return strings.Join(shown, " and ")
}

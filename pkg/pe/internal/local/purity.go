package local

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// pure reports whether binding a variable before g runs only leaves out the
// answers that disagree. Whether map(P, Xs, Ys) is pure depends on P, so the calls
// of such a predicate are followed with the ground arguments that they have.
func (u *Unfolder) pure(g *program.Goal) bool {
	if traits := u.Traits(g); traits&safety.Impure != 0 || traits&safety.CallsUnknown == 0 {
		return traits&safety.Impure == 0
	}
	if u.Program.Similarity != nil {
		return false
	}
	w := purityWalk{Unfolder: u, seen: map[string]bool{}, steps: maxPuritySteps}
	return w.formula(g, subst.Store{Next: subst.Width(g.Term)})
}

const maxPuritySteps = 100

type purityWalk struct {
	*Unfolder
	// seen holds the calls that have been, or are being, followed.
	seen  map[string]bool
	steps int
}

func (w *purityWalk) formula(f program.Formula, store subst.Store) bool {
	for _, site := range safety.Sites(f, 0) {
		r := resolver{store: &store}
		term := r.resolve(site.Term)
		if size, _ := safety.Size(roomToGrow, term); size > roomToGrow || r.cyclic || !w.Fatal(site.Exposure) {
			return false
		}
		if sides, ok := ast.Match(term, "=..", 2); ok {
			// This is how a goal is built; if it fails, nothing after it runs.
			if items, tail := ast.Items(sides[1]); tail == ast.Nil && len(items) > 0 {
				if goal, callable := program.Extend(items[0], items[1:]); callable && !store.Unify(sides[0], goal) {
					return true
				}
			}
		}
		if !w.goal(&program.Goal{Term: term, Late: site.Late}, store) {
			return false
		}
	}
	return true
}

func (w *purityWalk) goal(g *program.Goal, store subst.Store) bool {
	w.fuel.Spend(stepCost)
	w.steps--
	traits := w.Traits(g)
	switch {
	case w.steps < 0 || traits&safety.Impure != 0:
		return false
	case traits&safety.CallsUnknown == 0:
		return true
	case g.Late:
		f, err := w.Program.Formula(g.Term, g.Place)
		late, stillLate := f.(*program.Goal)
		return err == nil && !(stillLate && late.Late) && w.formula(f, store)
	case w.Program.Control(g) != builtin.None:
		inner, err := w.Program.Inner(g)
		return err == nil && !slices.ContainsFunc(inner, func(f program.Formula) bool { return !w.formula(f, store) })
	}
	return w.Unfoldable(g) && w.rules(g.Term)
}

func (w *purityWalk) rules(atom ast.Term) bool {
	symbol := symbolOf(atom)
	var store subst.Store
	args := slices.Clone(ast.Args(atom))
	for i, arg := range args {
		if !ast.Ground(arg) {
			args[i] = store.Fresh("_")
		}
	}
	atom = ast.New(symbol.Name, args...)
	if key := Key(atom); !w.seen[key] {
		w.seen[key] = true
		return !slices.ContainsFunc(w.stepper.Resolvents(atom, store), func(m reference.Move) bool { return !w.formula(m.Body, m.Store) })
	}
	return true
}

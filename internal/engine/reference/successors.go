package reference

import (
	"errors"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Stepper takes steps in one program, and counts them on its meter.
type Stepper struct {
	Program *program.Program
	Meter   *budget.Meter
	// Admit, if not nil, is asked before each goal runs. Its error ends the search.
	Admit func(*program.Goal, *subst.Store) error

	// nesting counts the searches that are running inside one another.
	nesting int
	// log is nil unless [Blame] is running.
	log *failureLog
}

// A Kind is a kind of move.
type Kind uint8

const (
	// ByRule is a successful step.
	ByRule Kind = iota
	// ByFailure is a failure step: nothing matched, or a built-in failed.
	ByFailure
	// ByBuiltin is a call of a built-in that succeeded.
	ByBuiltin
	// ByVariable reads what a late goal stands for. It is not counted as a step.
	ByVariable
)

// A Move is one way to rewrite a selected atom, whatever surrounds it.
type Move struct {
	Kind Kind
	// Rule, and the degree to which its head matched, are those of a ByRule move.
	Rule       *program.Rule
	Similarity degree.Degree
	// Body takes the atom's place, under the bindings of Store.
	Body  program.Formula
	Store subst.Store

	// cuts marks a cut; inline, a branch whose cuts are those of its rule.
	cuts, inline bool
}

// A Step is a move and the state that it leads to.
type Step struct {
	Move
	State State
}

// Discards returns the number of states, from the given one upwards, whose other
// steps are discarded when this one is taken there: none unless it is a cut.
func (s Step) Discards(from State) int {
	if !s.cuts {
		return 0
	}
	return from.depth - from.scope + 1
}

// Successors returns the steps that can be taken from s, in order: none if s is
// final, or if its atom fails and failure steps are off.
func (m *Stepper) Successors(s State) *Successors {
	next := &Successors{stepper: m, from: s}
	if g := s.Selected(); g != nil {
		s.Store.Meter = m.Meter
		next.err = m.Meter.Catch(func() (err error) {
			next.moves, err = m.moves(g, s.Store)
			return err
		})
	} else {
		next.err = s.stuck()
	}
	next.logged = m.log.length()
	return next
}

// moves says what becomes of the atom g. A call of a built-in is counted here,
// once for all its solutions.
func (m *Stepper) moves(g *program.Goal, store subst.Store) (moves, error) {
	if g.Late {
		body, err := m.formula(g.Term, g.Place, &store)
		return only(Move{Kind: ByVariable, Body: body, Store: store}), err
	}
	if m.Admit != nil {
		if err := m.Admit(g, &store); err != nil {
			return moves{}, err
		}
	}
	symbol, _ := ast.SymbolOf(g.Term)
	if info, ok := m.Program.Builtin(symbol); ok {
		if err := m.Meter.Step(); err != nil {
			return moves{}, err
		}
		found, err := call{m, g, symbol, ast.Args(g.Term), store}.run(info)
		found.counted = true
		return found, err
	}
	if err := m.Program.UndefinedError(symbol); err != nil {
		return moves{}, err
	}
	if resolvents := m.resolvents(g.Term, g.Place.Pos, store); len(resolvents) > 0 {
		return moves{ready: resolvents}, nil
	}
	return m.failure(store), nil
}

// Resolvents returns the successful steps of an atom: for each rule whose head
// weakly unifies with it to a degree r, the move to "r & Body". This is the FASILL
// paper's Definition 3.1, case 1.
func (m *Stepper) Resolvents(atom ast.Term, store subst.Store) []Move {
	return m.resolvents(atom, ast.Pos{}, store)
}

func (m *Stepper) resolvents(atom ast.Term, pos ast.Pos, store subst.Store) []Move {
	var found []Move
	for _, rule := range m.Program.Candidates(atom, &store) {
		after := store
		head := rule.Head
		renameApart := func(t ast.Term) ast.Term { return subst.Shift(t, store.Next) }
		after.Next += rule.Vars
		if rule.Vars > 0 {
			head = renameApart(head)
		}
		r, ok := after.WeakUnify(atom, head, m.Program.Similarity, m.Program.Lattice.Top)
		if !ok {
			continue
		}
		body := rule.BodyFor(pos)
		if rule.Vars > 0 {
			body = program.MapTerms(body, renameApart)
		}
		found = append(found, Move{Kind: ByRule, Rule: rule, Similarity: r, Body: m.Program.Weaken(r, body), Store: after})
	}
	return found
}

// failure turns the atom into bottom, if the program takes failure steps: the
// FASILL paper's Definition 3.1, case 2.
func (m *Stepper) failure(store subst.Store) moves {
	if !m.Program.Flags.FailureSteps {
		return moves{}
	}
	return only(Move{Kind: ByFailure, Body: program.Const(m.Program.Lattice.Bottom), Store: store})
}

// Take returns the state that a move on the selected atom of s leads to.
func (m *Stepper) Take(s State, move Move) State {
	next := State{Store: move.Store, Steps: s.Steps, focus: move.Body, around: s.around, depth: s.depth + 1, scope: s.depth}
	if move.Kind != ByVariable {
		next.Steps++
	}
	if move.inline {
		next.scope = s.scope
	}
	return m.refocus(next)
}

// formula reads a term that is to be run.
func (m *Stepper) formula(t ast.Term, place ast.Place, store *subst.Store) (program.Formula, error) {
	context := ast.Symbol{Name: "call", Arity: 1}
	f, err := m.Program.FormulaIn(store, t, place)
	if err != nil {
		return nil, builtin.TypeError("callable", store.Export(t), context)
	}
	if g, ok := f.(*program.Goal); ok && g.Late {
		return nil, builtin.Instantiation(context)
	}
	return f, nil
}

// moves are listed in ready and, where an inner search finds them, by more.
type moves struct {
	ready []Move
	more  func() (move Move, ok bool, err error)
	// counted says that the meter has been charged for all of them.
	counted bool
}

func only(move Move) moves { return moves{ready: []Move{move}} }

// Successors is a cursor over the steps from one state. There may be infinitely
// many, as there are for +(G) if G has infinitely many answers.
type Successors struct {
	stepper *Stepper
	from    State
	moves
	err error
	// logged is the length of the stepper's log when the ready moves were found.
	logged int
}

// Next takes the next step and counts it. An error is a *[builtin.Thrown], or
// comes from the meter.
func (n *Successors) Next() (step Step, ok bool, err error) {
	if n.err == nil && len(n.ready) == 0 && n.more != nil {
		n.err = n.stepper.Meter.Catch(func() (err error) {
			step.Move, ok, err = n.more()
			return err
		})
		n.logged = n.stepper.log.length()
		if ok {
			n.ready = append(n.ready, step.Move)
		} else {
			n.more = nil
		}
	}
	if n.err != nil || len(n.ready) == 0 {
		return Step{}, false, n.placed(n.err)
	}
	step.Move = n.ready[0]
	n.ready = n.ready[1:]
	n.stepper.log.backtrack(n.logged)
	if step.Kind == ByFailure {
		n.stepper.noteFailure(n.from)
	}
	if !n.counted && step.Kind != ByVariable {
		n.err = n.stepper.Meter.Step()
		if n.err != nil {
			return Step{}, false, n.err
		}
	}
	step.State = n.stepper.Take(n.from, step.Move)
	return step, true, nil
}

// All takes all the remaining steps.
func (n *Successors) All() ([]Step, error) {
	var steps []Step
	for {
		step, ok, err := n.Next()
		if !ok {
			return steps, err
		}
		steps = append(steps, step)
	}
}

// Spent reports whether it is known that no step is left.
func (n *Successors) Spent() bool { return len(n.ready) == 0 && n.more == nil }

// placed gives an error the place of the atom that raised it.
func (n *Successors) placed(err error) error {
	var thrown *builtin.Thrown
	if g := n.from.Selected(); g != nil && errors.As(err, &thrown) && thrown.Pos.File == nil {
		thrown.Pos = g.Place.Pos
	}
	return err
}

// Uncaught turns an error that a program raised into a diagnostic for its user.
// It returns any other error as it is.
func Uncaught(err error) error {
	var thrown *builtin.Thrown
	if !errors.As(err, &thrown) {
		return err
	}
	unplaced := builtin.Thrown{Ball: thrown.Ball}
	diagnostic := &ast.Diagnostic{Pos: thrown.Pos, Message: unplaced.Error()}
	if thrown.IsUnsupported() {
		return UnsupportedError{diagnostic}
	}
	return diagnostic
}

// An UnsupportedError says that a search called a predicate that fuzzpe lacks, so
// that nothing is known of what the program would have done.
type UnsupportedError struct{ *ast.Diagnostic }

func (e UnsupportedError) Unwrap() error { return e.Diagnostic }

package draw

import (
	"fmt"
	"iter"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// derivation draws the search of run. If that fills the picture before its first
// answer, as left recursion does, the top levels tell more and are drawn instead.
// They are not where a cut may run, since what it discards depends on the order.
func (b *builder) derivation() (*Picture, error) {
	query, err := b.program.ParseQuery("goal", b.Goal)
	if err != nil {
		return nil, err
	}
	threshold, err := b.program.ParseThreshold(b.Threshold)
	if err != nil {
		return nil, err
	}
	b.program = b.program.WithLibrary(query.Formula)
	b.Warn(b.program.GoalWarnings(query.Formula))
	title := "Derivation tree of " + b.show(query.Term)
	picture, err := b.depthFirst(title, b.deriver(query, threshold).root())
	if err == nil && picture.Full() && !picture.has(Answer) && reference.Prunes(b.program, query.Formula) {
		// An error met only in this order is not one that run would raise.
		if levels, err := b.breadthFirst(title, b.deriver(query, threshold).root()); err == nil {
			return levels, nil
		}
	}
	return picture, err
}

// A deriver makes the lazy nodes of one derivation tree.
type deriver struct {
	*builder
	stepper   *reference.Stepper
	names     *reference.Names
	query     *program.Query
	threshold *degree.Degree
	// prunes says that the threshold abandons derivations, and not just answers.
	prunes bool
}

// A choice is a state on a branch, whose untried steps a cut may discard.
type choice struct {
	reference.State
	parent    *choice
	discarded bool
}

func (b *builder) deriver(query *program.Query, threshold *degree.Degree) *deriver {
	stepper := &reference.Stepper{Program: b.program, Meter: b.meter}
	return &deriver{b, stepper, stepper.NewNames(query.Vars), query, threshold, reference.Prunes(b.program, query.Formula)}
}

func (d *deriver) root() *lazyNode {
	start := d.stepper.Start(d.query.Formula, d.program.NewStore(d.query.Term))
	return d.sprout(Edge{}, &choice{State: start})
}

// pastVariables reads the variables that are selected next, which takes no step
// and would show as the same goal twice. An error is left for the next step to find.
func (d *deriver) pastVariables(at *choice) *choice {
	for at.Selected() != nil && at.Selected().Late && d.meter.Poll() == nil {
		next, ok, _ := d.stepper.Successors(at.State).Next()
		if !ok {
			break
		}
		at = &choice{State: next.State, parent: at}
	}
	return at
}

func (d *deriver) sprout(edge Edge, at *choice) *lazyNode {
	at = d.pastVariables(at)
	s := &lazyNode{edge: edge, node: d.stateNode(at.State), steps: at.Steps}
	degree, final := d.stepper.Value(at.State)
	wanted := d.threshold
	if !d.prunes && !final {
		wanted = nil
	}
	switch deepest := d.program.Flags.DepthLimit; {
	case deepest > 0 && at.Steps > deepest:
		s.node.end(Pruned, fmt.Sprintf("cut by depth_limit %d", deepest))
	case !d.stepper.Viable(at.State, reference.Options{Zeros: d.Zeros}):
		s.node.end(Failed, "bottom")
	case !d.stepper.Viable(at.State, reference.Options{Zeros: true, Threshold: wanted}):
		s.node.end(Pruned, d.missed(d.program.Bound(at.Formula()).Degree, *wanted))
	case !final:
		s.children = d.successors(at)
	case program.Applications(at.Formula()) == 0:
		s.node = d.answerNode(at.State, degree)
	default:
		answer := &lazyNode{edge: interpretiveEdge(program.Applications(at.Formula())), node: d.answerNode(at.State, degree)}
		s.children = func(yield func(*lazyNode, error) bool) { yield(answer, nil) }
	}
	return s
}

func (d *deriver) successors(at *choice) iter.Seq2[*lazyNode, error] {
	return func(yield func(*lazyNode, error) bool) {
		steps := d.stepper.Successors(at.State)
		for byRules := false; ; {
			// The other solutions of a built-in may take a search to find.
			if at.discarded && !byRules {
				if !steps.Spent() {
					yield(&lazyNode{node: Node{Role: Pruned, Text: "other solutions", Notes: []string{cutByCut}}}, nil)
				}
				return
			}
			next, ok, err := steps.Next()
			if err != nil {
				yield(raised(reference.Uncaught(err)))
			}
			if !ok || !yield(d.take(at, next), nil) {
				return
			}
			byRules = next.Kind == reference.ByRule
		}
	}
}

const cutByCut = "cut by !"

func (d *deriver) take(at *choice, next reference.Step) *lazyNode {
	edge := d.moveEdge(next.Move, at.Selected())
	if at.discarded {
		s := &lazyNode{edge: edge, node: d.stateNode(next.State)}
		s.node.end(Pruned, cutByCut)
		return s
	}
	for c, n := at, next.Discards(at.State); c != nil && n > 0; c, n = c.parent, n-1 {
		c.discarded = true
	}
	return d.sprout(edge, &choice{State: next.State, parent: at})
}

// raised returns the node of an uncaught error, or none for a limit.
func raised(err error) (*lazyNode, error) {
	if budget.Exhausted(err) {
		return nil, err
	}
	return &lazyNode{edge: Edge{Step: "error", Label: "error"}, node: Node{Role: Raised, Text: clip(err.Error())}}, err
}

func (b *builder) moveEdge(move reference.Move, selected *program.Goal) Edge {
	if move.Kind == reference.ByRule {
		return b.ruleEdge(move.Rule.Number, move.Similarity)
	}
	return Edge{Step: stepName(move.Kind), Label: clip(move.Label(selected))}
}

// interpretiveEdge stands for all the interpretive steps that end a derivation.
func interpretiveEdge(steps int) Edge {
	edge := Edge{Step: "interpretive", Label: "interpretive"}
	if steps > 1 {
		edge.Label += fmt.Sprintf(" ×%d", steps)
	}
	return edge
}

func (d *deriver) stateNode(s reference.State) Node {
	goal := d.names.Apply(d.abridgedGoal(s.Formula(), &s.Store))
	var bindings []ast.Binding
	for _, v := range d.query.Vars {
		if s.Store.Lookup(v) != nil && !strings.HasPrefix(v.Name, "_") {
			bindings = append(bindings, ast.Binding{Name: v.Name, Value: d.names.Apply(abridge(v, &s.Store))})
		}
	}
	return Node{Role: Plain, Text: d.show(goal), Notes: d.bindingNotes(bindings)}
}

// answerNode shows an answer as run prints it.
func (d *deriver) answerNode(s reference.State, degree degree.Degree) Node {
	values := s.Store.Values(d.query.Vars)
	for i, value := range values {
		values[i] = abridge(value, &subst.Store{})
	}
	bindings, _ := subst.Present(d.query.Vars, values)
	node := Node{Role: Answer, Text: clip(d.program.Pair(d.program.Lattice.Source(degree), bindings))}
	if d.program.Lattice.IsBottom(degree) {
		node.Role = Failed
	}
	return node
}

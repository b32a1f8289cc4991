package reductant

import (
	"errors"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/builtin"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A call is an atom that was unfolded on the way to a node.
type call struct {
	shape embedding.Shape
	// after counts the goals that stood to its right. Once fewer stand to the
	// right of the selected goal, the call is over.
	after  int
	caller *call
}

// newOrder returns the embedding in which the data of the rules' bodies and of
// the atom count as constants.
func newOrder(p *program.Program, atom ast.Term) *embedding.Order {
	static := []ast.Term{atom}
	for _, rule := range p.Rules {
		static = append(static, rule.Head, p.Term(rule.Body))
	}
	return embedding.New(static...)
}

// unfold returns the children of a node and marks it unfolded, or says in the
// node why it stays open.
func (b *builder) unfold(node *Node) ([]*Node, error) {
	stepper := b.stepper()
	state := stepper.Start(node.Goal, b.Program.NewStore(b.Program.Term(node.Goal)))
	goal := state.Selected()
	calls := node.calls
	if goal != nil {
		calls, node.Reason = b.admit(node, goal)
		if node.Reason != "" {
			return nil, nil
		}
	}
	steps, err := safety.Steps(b.ctx, stepper, state)
	switch {
	case errors.Is(err, safety.ErrEndless):
		b.endless++
		node.Reason = b.Program.Show(goal.Term) + " " + err.Error()
		return nil, nil
	case errors.As(err, new(*builtin.Thrown)):
		b.warn(node, err)
		return nil, nil
	case err != nil:
		return nil, err
	}
	children := make([]*Node, len(steps))
	for i, taken := range steps {
		child := &Node{Kind: taken.Kind, Rule: taken.Rule, Label: taken.Label(goal), depth: node.depth + taken.State.Steps, calls: calls}
		child.Goal, node.Reason = b.normalize(taken.State)
		if node.Reason != "" {
			return nil, nil
		}
		child.Bound = b.Program.Bound(child.Goal).Degree
		children[i] = child
	}
	node.Status = Unfolded
	return children, nil
}

// admit is the stop criterion of step (iii b). It returns the calls that the goal's
// steps are part of, or the reason to take none.
func (b *builder) admit(node *Node, goal *program.Goal) (calls *call, reason string) {
	p := b.Program
	symbol, _ := ast.SymbolOf(goal.Term)
	_, isBuiltin := p.Builtin(symbol)
	after := countGoals(node.Goal) - 1
	for calls = node.calls; calls != nil && calls.after > after; {
		calls = calls.caller
	}
	switch {
	case node == b.Root:
	case b.Nodes >= b.options.MaxNodes || b.meter.Steps() >= b.maxSteps:
		b.Capped = true
		return nil, tooLarge
	case goal.Late:
		return calls, ""
	case b.options.Depth > 0 && node.depth >= b.options.Depth:
		return nil, "the depth limit is reached"
	case cutting(p, goal) != nil || p.HasCut(goal):
		return nil, p.Show(goal.Term) + " has a cut"
	case b.endless >= safety.MaxEndless && safety.Searches(p, goal):
		return nil, p.Show(goal.Term) + " is not tried, since other searches did not end"
	case slices.ContainsFunc(p.Matching(symbol), isDynamic) || isBuiltin && safety.SearchReaches(p, goal, isDynamic):
		return nil, p.Show(goal.Term) + " depends on facts that may come later"
	}
	if isBuiltin || b.options.Depth > 0 {
		return calls, ""
	}
	shape := b.order.Shape(goal.Term)
	for c := calls; c != nil; c = c.caller {
		if b.order.Grows(c.shape, shape) {
			return nil, p.Show(goal.Term) + " embeds an atom that called it"
		}
	}
	return &call{shape, after, calls}, ""
}

const tooLarge = "the tree is at its size limit"

func isDynamic(pred *program.Predicate) bool { return pred.Dynamic }

// cutting returns a predicate with a cut whose rules the goal may use, or nil.
func cutting(p *program.Program, goal *program.Goal) *program.Predicate {
	symbol, _ := ast.SymbolOf(goal.Term)
	for _, pred := range p.Matching(symbol) {
		if pred.Cuts {
			return pred
		}
	}
	return nil
}

// normalize returns the goal of a state after its interpretive steps, as step
// (iii c) has it, or the reason why it cannot be a node.
func (b *builder) normalize(state reference.State) (goal program.Formula, reason string) {
	p := b.Program
	goal, finite := state.Resolved()
	if !finite {
		return nil, "a step would build a cyclic term"
	}
	goal = program.Normalize(goal)
	size, fits := safety.Size(b.room, p.Term(goal))
	b.room -= size
	if !fits {
		b.Capped = true
		return nil, tooLarge
	}
	if settled := p.Settle(goal); cutsOutsideCall(p, settled) || !safety.Printable(p, settled) {
		return nil, "a step would put a cut, or a term that is no formula, where a goal is run"
	}
	return goal, ""
}

// cutsOutsideCall reports whether f, as part of a rule, would cut that rule.
func cutsOutsideCall(p *program.Program, f program.Formula) bool {
	for g := range program.Goals(f) {
		if p.Control(g) != builtin.Call && p.HasCut(g) {
			return true
		}
	}
	return false
}

func (b *builder) warn(node *Node, err error) {
	var fault *ast.Diagnostic
	errors.As(reference.Uncaught(err), &fault)
	node.Reason = fault.Message
	fault.Message = fmt.Sprintf("%s; the leaf stays open", fault.Message)
	if !slices.ContainsFunc(b.Warnings, func(old *ast.Diagnostic) bool { return *old == *fault }) && len(b.Warnings) < maxWarnings {
		b.Warnings = append(b.Warnings, fault)
	}
}

// maxWarnings is as many as anyone reads.
const maxWarnings = 20

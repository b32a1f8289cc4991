package gocode

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/graph"
	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// A tailCall is a call whose answers are its caller's, but for some items before output lists.
type tailCall struct {
	*modes.Call
	// prefixes holds those items, for each output.
	prefixes [][]*modes.Expr
}

func (t *tailCall) hasPrefix() bool {
	return slices.ContainsFunc(t.prefixes, func(items []*modes.Expr) bool { return items != nil })
}

// tailCallOf returns the tail call that steps and an end of proc's body consist of, or nil.
func tailCallOf(proc *modes.Proc, steps []modes.Step, end modes.End) *tailCall {
	answer, ok := end.(*modes.Answer)
	if !ok || len(steps) != 1 {
		return nil
	}
	call, ok := steps[0].(*modes.Call)
	if !ok || call.Caught != nil || call.Free != nil || !sameAnswers(proc, call.Proc) || proc.Graded && answer.Degree != call.Degree {
		return nil
	}
	tail := &tailCall{call, make([][]*modes.Expr, len(answer.Outputs))}
	for i, value := range answer.Outputs {
		if value == nil {
			continue
		}
		for value.Op == modes.Cons && !proc.Multi && value.Type.SameRepresentation(proc.Outputs[i].Type) {
			if item := value.Args[0]; slices.ContainsFunc(call.Outputs, item.Mentions) || call.Degree != nil && item.Mentions(call.Degree) {
				return nil
			}
			tail.prefixes[i] = append(tail.prefixes[i], value.Args[0])
			value = value.Args[1]
		}
		if value != call.Outputs[i] {
			return nil
		}
	}
	return tail
}

// sameAnswers reports whether two procedures give their answers in the same way.
func sameAnswers(a, b *modes.Proc) bool {
	sameType := func(x, y modes.Output) bool { return x.Type.SameRepresentation(y.Type) }
	return a.Multi == b.Multi && a.Graded == b.Graded && (a.Multi || a.CanFail == b.CanFail) &&
		slices.Equal(a.Exits, b.Exits) && slices.EqualFunc(a.Outputs, b.Outputs, sameType)
}

// lastCalls returns the tail calls that proc makes when it has no alternative left.
func lastCalls(proc *modes.Proc) (calls []*tailCall) {
	proc.Body.EachBlock(func(b *modes.Block) {
		if tail := tailCallOf(proc, b.Steps[max(0, len(b.Steps)-1):], b.End); tail != nil && tail.Last {
			calls = append(calls, tail)
		}
	})
	return calls
}

// maxJumpTargets bounds the procedures that share a function.
const maxJumpTargets = 24

// jumpTargets returns the procedures on cycles of last calls through proc, which
// comes first. Their code goes into its function, so that those calls are jumps.
func jumpTargets(proc *modes.Proc) []*modes.Proc {
	if !proc.Recursive {
		return []*modes.Proc{proc}
	}
	components := graph.Components([]*modes.Proc{proc}, func(caller *modes.Proc) (callees []*modes.Proc) {
		for _, tail := range lastCalls(caller) {
			callees = append(callees, tail.Proc)
		}
		return callees
	})
	cycle := components[len(components)-1]
	if len(cycle) > maxJumpTargets {
		return cycle[:1]
	}
	return cycle
}

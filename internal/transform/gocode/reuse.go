package gocode

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A loop that takes one list apart and builds another can build it in the cells of
// the first, if nothing else refers to them. That is Mercury's structure reuse,
// here for the spines of lists in procedures that never backtrack into a call.
//
// A variable owns its list if the list is unshared when the variable gets it,
// and the variable hands it on at most once, after which nothing reads it.

// An ownership knows which parameters and outputs always hold unshared lists.
type ownership struct {
	// shared marks the parameters, and sharedOutputs the outputs, that may not.
	shared        map[*modes.Expr]bool
	sharedOutputs map[*modes.Proc]uint64
	// origins holds the lists that are handed on at most once, and where they come from.
	origins map[*modes.Expr]origin
}

// An origin is an output of a call, the tail of another list or, if zero, a parameter.
type origin struct {
	callee *modes.Proc
	output int
	parent *modes.Expr
}

// findOwnership starts from every list being unshared, and takes that back until nothing changes.
func findOwnership(p *modes.Program, procs []*modes.Proc) *ownership {
	o := &ownership{map[*modes.Expr]bool{}, map[*modes.Proc]uint64{}, map[*modes.Expr]origin{}}
	for _, proc := range procs {
		o.findOrigins(proc)
	}
	for changed := true; changed; {
		changed = false
		visitCall := func(step modes.Step) {
			if call, ok := step.(*modes.Call); ok {
				for i, param := range call.Proc.Params {
					if !o.shared[param] && !o.isUnshared(call.Args[i]) {
						o.shared[param], changed = true, true
					}
				}
			}
		}
		for _, entry := range p.Entries {
			visitCall(entry)
		}
		for _, proc := range procs {
			before := o.sharedOutputs[proc]
			proc.Body.EachStep(visitCall)
			proc.Body.EachBlock(func(b *modes.Block) {
				if answer, ok := b.End.(*modes.Answer); ok {
					for i, value := range answer.Outputs {
						if value == nil || !o.isUnshared(value) {
							o.sharedOutputs[proc] |= 1 << i
						}
					}
				}
			})
			changed = changed || o.sharedOutputs[proc] != before
		}
	}
	return o
}

func (o *ownership) isUnshared(list *modes.Expr) bool {
	list = spineEnd(list)
	from, isHandedOnOnce := o.origins[list]
	switch {
	case !isHandedOnOnce:
		return list.Op == modes.Constant && list.Value == ast.Nil
	case from.callee != nil:
		return o.sharedOutputs[from.callee]&(1<<from.output) == 0
	case from.parent != nil:
		return o.isUnshared(from.parent)
	}
	return !o.shared[list]
}

// spineEnd returns what follows the new cells that a list starts with.
func spineEnd(list *modes.Expr) *modes.Expr {
	for list.Op == modes.Cons {
		list = list.Args[1]
	}
	return list
}

// findOrigins notes the lists that proc hands on at most once. Either a list has
// one use in all, or it is only handed on when the procedure is done, and before
// that only its first cell is read.
func (o *ownership) findOrigins(proc *modes.Proc) {
	backtracks := proc.Multi
	candidates := map[*modes.Expr]origin{}
	for _, param := range proc.Params {
		candidates[param] = origin{}
	}
	uses, harmless, passed := map[*modes.Expr]int{}, map[*modes.Expr]int{}, map[*modes.Expr]bool{}
	proc.Body.EachExpr(func(e *modes.Expr) { e.Each(func(part *modes.Expr) { uses[part]++ }) })
	proc.Body.EachStep(func(step modes.Step) {
		backtracks = backtracks || modes.IsMulti(step)
		switch step := step.(type) {
		case *modes.Test:
			step.Condition.Each(func(part *modes.Expr) {
				if part.Op == modes.HasFunctor || part.Op == modes.Select && part.Index == 0 {
					harmless[part.Args[0]]++
				}
			})
		case *modes.Let:
			if step.Value.Op == modes.Select {
				harmless[step.Value.Args[0]]++
				if step.Value.Index == 1 {
					candidates[step.Var] = origin{parent: step.Value.Args[0]}
				}
			}
		case *modes.Call:
			for i, output := range step.Outputs {
				candidates[output] = origin{callee: step.Proc, output: i}
			}
			for _, arg := range step.Args {
				passed[spineEnd(arg)] = true
			}
		}
	})
	if backtracks {
		return
	}
	root := func(list *modes.Expr) *modes.Expr {
		for candidates[list].parent != nil {
			list = candidates[list].parent
		}
		return list
	}
	for _, values := range finalValues(proc) {
		for _, value := range values {
			list := spineEnd(value)
			if len(slices.DeleteFunc(slices.Clone(values), func(other *modes.Expr) bool { return root(spineEnd(other)) != root(list) })) == 1 {
				harmless[list]++
			}
		}
	}
	// A list and its tails share cells, so they stand or fall together.
	spoilt := map[*modes.Expr]bool{}
	for list := range candidates {
		isPassedOnce := uses[list] == 1 && passed[list] && root(list) == list
		spoilt[root(list)] = spoilt[root(list)] || uses[list] != harmless[list] && !isPassedOnce
	}
	for list, from := range candidates {
		if list.Type.IsList() && !spoilt[root(list)] {
			o.origins[list] = from
		}
	}
}

// finalValues returns the outputs of each answer of proc, and the arguments of each last call.
func finalValues(proc *modes.Proc) (groups [][]*modes.Expr) {
	proc.Body.EachBlock(func(b *modes.Block) {
		if answer, ok := b.End.(*modes.Answer); ok {
			groups = append(groups, slices.DeleteFunc(slices.Clone(answer.Outputs), func(value *modes.Expr) bool { return value == nil }))
		}
	})
	for _, tail := range lastCalls(proc) {
		groups = append(groups, tail.Args)
	}
	return groups
}

// spareCells returns the unshared lists whose tails a jump passes on, so that their first cells are free.
func (o *ownership) spareCells(tail *tailCall) (cells []*modes.Expr) {
	for _, arg := range tail.Args {
		if parent := o.origins[arg].parent; parent != nil && o.isUnshared(parent) {
			cells = append(cells, parent)
		}
	}
	return cells
}

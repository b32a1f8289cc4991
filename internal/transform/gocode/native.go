package gocode

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/transform/modes"
)

// A native is a file of native code in the making.
type native struct {
	*file
	procs  map[*modes.Proc]*procInfo
	owners *ownership
	// tables holds the tables that have been used, in order.
	tables     []*modes.Table
	tableNames map[*modes.Table]*tableNames
}

// A procInfo is what the file as a whole decides about a procedure.
type procInfo struct {
	name      string
	component int
	// needsRun and needsFacts say that it takes the search, and the dynamic facts.
	needsRun, needsFacts bool
	// calls is how many calls it may make in all, if it is not recursive.
	calls int
	// stack is a bound on the bytes that it has on the stack while it calls its own component.
	stack int
	// called says that a function calls it, and written that its own is done.
	called, written bool
	// catcher names the function that calls it under catch/3, if there is one.
	catcher string
}

// manyCalls is how many a procedure may make without looking at the context.
const manyCalls = 1000

// Native returns the native code for a program whose entries are those of the request.
func Native(request Request, p *modes.Program) ([]byte, error) {
	f, err := newFile(request, p.Dynamic)
	if err != nil {
		return nil, err
	}
	f.tnorm = p.TNorm
	n := &native{file: f, procs: map[*modes.Proc]*procInfo{}, tableNames: map[*modes.Table]*tableNames{}}
	components := p.Components()
	n.survey(components)
	n.owners = findOwnership(p, slices.Concat(components...))
	for i, function := range f.Functions {
		f.exportedFunctions(function, n.entry(function, p.Entries[i]))
	}
	facts := len(f.sections)
	for _, component := range slices.Backward(components) {
		for {
			i := slices.IndexFunc(component, func(proc *modes.Proc) bool { return n.procs[proc].called && !n.procs[proc].written })
			if i < 0 {
				break
			}
			n.procs[component[i]].written = true
			n.writeFunction(component[i])
		}
	}
	f.sections = slices.Insert(f.sections, facts, n.factsType()...)
	n.writeTables()
	return f.finish()
}

// survey names the procedures, and works out what each needs. Components come callees first.
func (n *native) survey(components [][]*modes.Proc) {
	deepest := 0
	stacks := map[*modes.Proc]int{}
	for i, component := range components {
		shared := procInfo{component: i}
		for _, proc := range component {
			n.procs[proc] = &procInfo{component: i}
		}
		for _, proc := range component {
			own := n.surveyBody(proc)
			shared.needsRun = shared.needsRun || own.needsRun
			shared.needsFacts = shared.needsFacts || own.needsFacts
			shared.calls = max(shared.calls, own.calls)
			shared.stack = max(shared.stack, own.stack)
			stacks[proc] = own.stack
		}
		for _, proc := range component {
			*n.procs[proc] = shared
			if proc.Recursive {
				bytes := 0
				for _, target := range jumpTargets(proc) {
					bytes += stacks[target]
				}
				deepest = max(deepest, bytes)
			}
		}
	}
	n.maxDepth = depthFor(deepest)
	for _, component := range slices.Backward(components) {
		for _, proc := range component {
			name := "solve" + CamelCase(proc.Predicate.Name)
			if proc.Part {
				name += "Part"
			}
			n.procs[proc].name = n.names.declare(name)
		}
	}
}

// The bytes of stack that a function is taken to need: for itself, for each
// value in it, and for each callback.
const (
	frameBytes    = 64
	valueBytes    = 24
	callbackBytes = 96
)

func (n *native) surveyBody(proc *modes.Proc) procInfo {
	own := procInfo{needsRun: proc.Recursive, calls: 1, stack: frameBytes + valueBytes*len(proc.Params)}
	proc.Body.EachStep(func(step modes.Step) {
		own.needsRun = own.needsRun || modes.IsMulti(step)
		switch step := step.(type) {
		case *modes.Let:
			own.stack += valueBytes
		case *modes.Range, *modes.Collect:
			own.stack += frameBytes + callbackBytes
		case *modes.Scan:
			own.needsFacts = own.needsFacts || step.Table.Dynamic
			own.stack += valueBytes * (2 + len(step.Table.Columns))
		case *modes.Call:
			callee := n.procs[step.Proc]
			own.needsRun = own.needsRun || callee.needsRun
			own.needsFacts = own.needsFacts || callee.needsFacts
			own.calls = min(own.calls+callee.calls, 2*manyCalls)
			own.stack += valueBytes * (len(step.Args) + len(step.Outputs))
			if step.Proc.Multi {
				own.stack += callbackBytes
			}
		}
	})
	own.needsRun = own.needsRun || own.calls > manyCalls
	own.stack = min(own.stack+n.suspendedBytes(proc.Body), stackBytes)
	return own
}

// suspendedBytes bounds the stack of the callees that stay on it while a block uses their answers.
func (n *native) suspendedBytes(b *modes.Block) (bytes int) {
	for _, branch := range b.Branches() {
		bytes = max(bytes, n.suspendedBytes(branch))
	}
	steps := b.Steps
	if branch, ok := b.End.(*modes.If); ok {
		steps = slices.Concat(steps, branch.Condition)
	}
	(&modes.Block{Steps: steps}).EachStep(func(step modes.Step) {
		if call, ok := step.(*modes.Call); ok && (call.Proc.Multi || call.Caught != nil) {
			bytes += frameBytes + n.procs[call.Proc].stack
		}
	})
	return bytes
}

// stackBytes is what a recursion may use. Go doubles a stack, and ends the process if one passes 1 GB.
const stackBytes = 480 << 20

// depthFor returns a round number of calls that fit the stack, if each needs so many bytes.
func depthFor(bytes int) int {
	for power := 1_000_000; power > 1; power /= 10 {
		for _, depth := range []int{power, power / 2, power / 5} {
			if depth*bytes <= stackBytes {
				return depth
			}
		}
	}
	return 1
}

// leading returns the arguments or the parameters that a procedure has before its own.
func (n *native) leading(proc *modes.Proc, run, facts string) (list []string) {
	if n.procs[proc].needsRun {
		list = append(list, run)
	}
	if n.procs[proc].needsFacts {
		list = append(list, facts)
	}
	return list
}

// A result is a value of an answer.
type result struct {
	name string
	typ  modes.Type
}

// resultsOf returns the values of a procedure's answers: its outputs, then the
// exit if it has several, and the degree if it is graded.
func resultsOf(proc *modes.Proc) (results []result) {
	for _, output := range proc.Outputs {
		results = append(results, result{output.Name, output.Type})
	}
	if len(proc.Exits) > 1 {
		results = append(results, result{"unbound", modes.Type{Kind: modes.Int}})
	}
	if proc.Graded {
		results = append(results, result{"degree", modes.Type{Kind: modes.Degree}})
	}
	return results
}

func (n *native) resultTypes(proc *modes.Proc) (types []string) {
	for _, r := range resultsOf(proc) {
		types = append(types, n.goType(r.typ))
	}
	return types
}

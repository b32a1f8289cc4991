package modes

import (
	"cmp"
	"context"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/graph"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An Entry is an atom to compile, and the variables that its caller gives.
type Entry struct {
	Goal ast.Term
	// Inputs holds a variable of the intermediate form for each of those, by ID.
	Inputs map[int]*Expr
	// Results are the variables that the caller reads.
	Results []ast.Var
}

// Input returns a variable for [Entry.Inputs].
func Input(name string, t Type) *Expr { return variable(name, t) }

// An analysis is the work on one program.
type analysis struct {
	ctx     context.Context
	program *program.Program
	graph   *program.CallGraph
	// goalArguments marks the arguments that a predicate calls.
	goalArguments map[ast.Symbol][]bool
	connectives   map[*degree.Connective]*Connective
	// declared holds the column types that the user gave to dynamic predicates.
	declared map[ast.Symbol][]Type

	// accumulators and columnTypes are found on the way, and change the patterns
	// of calls already seen. When either grows, restart is set.
	accumulators map[ast.Symbol]*Connective
	columnTypes  map[ast.Symbol][]Type
	restart      bool

	procs map[procKey][]*Proc
	// variants counts the procedures of each predicate.
	variants map[ast.Symbol]int
	sources  map[ast.Symbol][]source
	dynamic  map[ast.Symbol]*Table
	// stale holds the procedures whose parameters or callees have changed.
	stale []*Proc
	// firstPartial tells of the first answer that is not ground, and laterGoals counts the goals executed since.
	firstPartial *Refusal
	laterGoals   int
}

// Analyze returns the intermediate form of p. Declared gives the types of the
// arguments of some dynamic predicates. An error is a *[Refusal], or that of ctx.
func Analyze(ctx context.Context, p *program.Program, entries []Entry, declared map[ast.Symbol][]Type) (*Program, error) {
	if refusal := checkSettings(p); refusal != nil {
		return nil, refusal
	}
	a := &analysis{
		ctx: ctx, program: p, graph: p.CallGraph(), goalArguments: goalArguments(p), declared: declared,
		connectives:  map[*degree.Connective]*Connective{},
		accumulators: map[ast.Symbol]*Connective{},
		columnTypes:  map[ast.Symbol][]Type{},
	}
	for {
		result, refusal := a.fixpoint(entries)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if a.hasGivenUp() {
			return nil, a.firstPartial
		}
		if refusal != nil {
			return nil, refusal
		}
		if a.restart || a.narrowColumns(result) {
			continue
		}
		if refusal := finish(result); refusal != nil {
			return nil, refusal
		}
		return result, nil
	}
}

// checkSettings refuses a lattice or a flag that the intermediate form cannot express.
func checkSettings(p *program.Program) *Refusal {
	if !p.Lattice.Reals && p.Lattice.Family() == degree.Custom {
		return &Refusal{Goal: "the lattice " + p.Lattice.Name, Reason: "is defined by a program of its own"}
	}
	others := p.Flags
	others.FailureSteps, others.OccursCheck = false, false
	others.SimplificationSteps, others.UnknownIsError = false, false
	if others.DepthLimit > 0 {
		return &Refusal{Goal: "the flag depth_limit", Reason: "needs the steps of each derivation to be counted"}
	}
	if others != (program.Flags{}) {
		return &Refusal{Goal: "a flag of the program", Reason: "changes derivations in a way that only the engine follows"}
	}
	return nil
}

// fixpoint analyses the procedures that the entries reach until no summary changes.
func (a *analysis) fixpoint(entries []Entry) (*Program, *Refusal) {
	a.restart, a.stale = false, nil
	a.procs, a.variants = map[procKey][]*Proc{}, map[ast.Symbol]int{}
	a.sources, a.dynamic = map[ast.Symbol][]source{}, map[ast.Symbol]*Table{}
	result := &Program{TNorm: a.connective(a.program.And)}
	for _, pred := range a.program.Predicates {
		if pred.Dynamic {
			a.dynamic[pred.Symbol] = a.dynamicTable(pred)
			result.Dynamic = append(result.Dynamic, a.dynamic[pred.Symbol])
		}
	}
	sites := make([]site, len(entries))
	for i, entry := range entries {
		var refusal *Refusal
		sites[i], refusal = a.enter(entry)
		if refusal != nil {
			return nil, refusal
		}
	}
	for len(a.stale) > 0 && a.ctx.Err() == nil && !a.hasGivenUp() {
		proc := a.stale[0]
		a.stale = a.stale[1:]
		a.analyze(proc)
	}
	for _, site := range sites {
		site.defineResults()
		result.Entries = append(result.Entries, site.call)
	}
	return result, nil
}

// enter returns the call of an entry.
func (a *analysis) enter(entry Entry) (site, *Refusal) {
	w := &walker{analysis: a, proc: &Proc{}, values: map[int]*Expr{}}
	for _, v := range ast.Vars(entry.Goal) {
		w.nextID = max(w.nextID, v.ID+1)
		if input := entry.Inputs[v.ID]; input != nil {
			w.values[v.ID] = input
		}
	}
	s := state{context: Context{Absorbs: true}}
	for _, v := range entry.Results {
		s.needed = append(s.needed, v)
	}
	goal := &program.Goal{Term: entry.Goal}
	if hasBigInteger(entry.Goal) {
		return site{}, a.refusal(goal, bigInteger)
	}
	return w.callSite(goal, s, true)
}

// analyze gives proc its body, by what is known so far of its callees.
func (a *analysis) analyze(proc *Proc) {
	w := &walker{analysis: a, proc: proc, values: map[int]*Expr{}}
	proc.Body = simplify(w.body(), nil)
	if a.summarize(proc) {
		for _, caller := range proc.callers {
			a.invalidate(caller)
		}
	}
}

func (a *analysis) invalidate(proc *Proc) {
	if !slices.Contains(a.stale, proc) {
		a.stale = append(a.stale, proc)
	}
}

// summarize adds what the body of proc shows to its summary, and reports whether that grew.
func (a *analysis) summarize(proc *Proc) (grew bool) {
	raise := func(flag *bool, value bool) {
		grew = grew || value && !*flag
		*flag = *flag || value
	}
	raise(&proc.Multi, !markLast(proc.Body))
	raise(&proc.CanFail, canFail(proc.Body))
	proc.Body.EachBlock(func(b *Block) {
		answer, ok := b.End.(*Answer)
		if !ok {
			return
		}
		raise(&proc.Graded, !a.isTop(answer.Degree))
		if !slices.Contains(proc.Exits, answer.Exit) {
			proc.Exits = append(proc.Exits, answer.Exit)
			slices.Sort(proc.Exits)
			grew = true
		}
		for i, value := range answer.Outputs {
			if value != nil {
				wider := join(proc.Outputs[i].Type, value.Type)
				grew = grew || wider != proc.Outputs[i].Type
				proc.Outputs[i].Type = wider
			}
		}
	})
	return grew
}

// Components returns the procedures that the entries reach, as sets that call
// one another, callees first.
func (p *Program) Components() [][]*Proc {
	roots := make([]*Proc, len(p.Entries))
	for i, entry := range p.Entries {
		roots[i] = entry.Proc
	}
	return graph.Components(roots, (*Proc).Callees)
}

// finish completes the procedures that are used, or returns the first refusal in them.
func finish(p *Program) (refusal *Refusal) {
	for _, entry := range p.Entries {
		refusal = cmp.Or(refusal, unboundResult(entry.Proc))
	}
	for _, component := range p.Components() {
		for _, proc := range component {
			proc.Recursive = len(component) > 1 || slices.Contains(proc.Callees(), proc)
			unboxNumbers(proc.Body)
			mergeDegrees(proc.Body)
			proc.Body.EachBlock(func(b *Block) {
				if found, ok := b.End.(*Refusal); ok && refusal == nil {
					refusal = found
				}
			})
		}
	}
	return refusal
}

func (a *analysis) refusal(g *program.Goal, reason string) *Refusal {
	return &Refusal{Place: g.Place, Goal: a.program.Show(g.Term), Reason: reason}
}

// refuse returns the block that stands for a goal without an intermediate form.
// It counts only if it is still there at the fixpoint.
func (a *analysis) refuse(g *program.Goal, reason string) *Block {
	return &Block{End: a.refusal(g, reason)}
}

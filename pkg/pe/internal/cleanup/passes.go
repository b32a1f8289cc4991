package cleanup

import (
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/safety"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/pe/internal/local"
)

// A pass improves the code, and reports whether it changed anything. Each has
// before-and-after cases in testdata, in the file of its name.
type pass struct {
	name string
	run  func(*cleaning) bool
}

// repeatedPasses run in turn until none finds more to do.
func repeatedPasses() []pass {
	return []pass{
		{"drop-weak-clauses", (*cleaning).dropWeakClauses},
		{"unroll-findall", (*cleaning).unrollFindall},
		{"advance", (*cleaning).advance},
		{"propagate-failure", (*cleaning).propagateFailure},
		{"drop-unused-arguments", (*cleaning).dropUnusedArguments},
		{"decide-by-invariants", (*cleaning).decideByInvariants},
		{"merge-equal-predicates", (*cleaning).mergeEqualPredicates},
		{"inline-clauses", (*cleaning).inlineClauses},
		{"inline-last-clauses", (*cleaning).inlineLastClauses},
		{"inline-bodies", (*cleaning).inlineBodies},
		{"absorb-constants", (*cleaning).absorbConstants},
		{"fold-arithmetic", (*cleaning).foldArithmetic},
		{"reuse-results", (*cleaning).reuseResults},
		{"merge-flags", (*cleaning).mergeFlags},
		{"solve-equations", (*cleaning).solveEquations},
		{"simplify-control", (*cleaning).simplifyControl},
		{"split-arguments", (*cleaning).splitArguments},
	}
}

// finalPasses run once each, since they would unroll loops or hide from the others what those look for.
func finalPasses() []pass {
	return []pass{
		{"peel-loops", (*cleaning).peelLoops},
		{"share-degrees", (*cleaning).shareDegrees},
		{"inline-fuzzy-sets", (*cleaning).inlineFuzzySets},
		// Joining saves the steps that hoisting spends.
		{"join-arithmetic", (*cleaning).joinArithmetic},
		{"hoist-arithmetic", (*cleaning).hoistArithmetic},
		{"reuse-results", (*cleaning).reuseResults},
		{"merge-exclusive-clauses", (*cleaning).mergeExclusiveClauses},
		{"inline-bodies", (*cleaning).inlineBodies},
		{"solve-equations", (*cleaning).solveEquations},
		{"simplify-control", (*cleaning).simplifyControl},
		{"join-arithmetic", (*cleaning).joinArithmetic},
		{"fold-arithmetic", (*cleaning).foldArithmetic},
		{"drop-unused-arguments", (*cleaning).dropUnusedArguments},
		{"pair-degrees", (*cleaning).pairDegrees},
		{"separate-scopes", (*cleaning).separateScopes},
		{"match-entries-once", (*cleaning).matchEntriesOnce},
		{"index-first-arguments", (*cleaning).indexFirstArguments},
		// It disregards exposure, so no pass that asks for that may follow.
		{"merge-all-equal-predicates", (*cleaning).mergeAllEqualPredicates},
	}
}

// Options steer [Code.Optimize].
type Options struct {
	// Threshold, if not nil, allows dropping the answers below it.
	Threshold *degree.Degree
	// Room is the number of clauses up to which inlining may copy them.
	Room int
	Fuel *local.Fuel
	// Verify checks the code after each pass, and panics with the name of one that has broken it.
	Verify bool
}

// maxRounds bounds the repetitions of the passes.
const maxRounds = 24

// Optimize runs the passes.
func (c *Code) Optimize(options Options) {
	c.Sweep()
	for round := range maxRounds {
		if round > 0 && options.Fuel.Spent() || !c.run(repeatedPasses(), options) {
			break
		}
	}
	c.edited = 0
	c.run(finalPasses(), options)
}

// OptimizeBriefly runs just the passes that cost little for what they give, or that a
// residual needs, once each.
func (c *Code) OptimizeBriefly(options Options) {
	c.Sweep()
	c.run([]pass{
		{"drop-weak-clauses", (*cleaning).dropWeakClauses},
		{"drop-unused-arguments", (*cleaning).dropUnusedArguments},
		{"separate-scopes", (*cleaning).separateScopes},
	}, options)
}

// Prune only drops the clauses that lead to no answer of at least the threshold.
func (c *Code) Prune(options Options) { c.run(repeatedPasses()[:1], options) }

func (c *Code) run(passes []pass, options Options) (changed bool) {
	for _, pass := range passes {
		if !pass.run(&cleaning{Code: c, Options: options, valuePredicates: map[*Predicate]bool{}}) {
			continue
		}
		changed = true
		c.Sweep()
		if !options.Verify {
			continue
		}
		if err := c.verify(); err != nil {
			panic(fmt.Sprintf("the pass %s has broken the code: %v", pass.name, err))
		}
	}
	return changed
}

// verify checks what every pass relies on.
func (c *Code) verify() error {
	for _, pred := range c.Predicates {
		for _, clause := range pred.Clauses {
			if fault := c.faultOf(pred, clause); fault != "" {
				rule := c.Original.NewRule(clause.Head, clause.Body)
				return fmt.Errorf("%s: %s", c.Original.Printer().Clause(rule.Source), fault)
			}
		}
	}
	return nil
}

func (c *Code) faultOf(pred *Predicate, clause local.Clause) (fault string) {
	switch symbol, _ := ast.SymbolOf(clause.Head); {
	case symbol != pred.symbol():
		return "it has the head of another predicate"
	case clause.Saved < 0:
		return "it has spent steps that were not saved"
	case !safety.Printable(c.Original, clause.Body):
		return "its body would not read back"
	}
	c.eachCall(clause.Body, func(callee *Predicate, atom ast.Term) {
		if len(ast.Args(atom)) != callee.symbol().Arity {
			fault = "a call has the wrong number of arguments"
		}
	})
	return fault
}

// A cleaning is one run of a pass.
type cleaning struct {
	*Code
	Options
	// valuePredicates remembers the answers of [cleaning.isValuePredicate].
	valuePredicates map[*Predicate]bool
	// mustEditAll lifts [maxEdited], for a pass that is more than an improvement.
	mustEditAll bool
}

// costOfRule is the fuel that it takes to prepare one rule for a pass.
const costOfRule = 100

// asProgram returns the code as it was after the last sweep, together with the
// original predicates that it needs.
func (p *cleaning) asProgram() *program.Program {
	if p.cache.program == nil {
		var rules []*program.Rule
		for _, pred := range p.Predicates {
			for _, clause := range pred.Clauses {
				rules = append(rules, p.Original.NewRule(clause.Head, clause.Body))
			}
		}
		rules = slices.Concat(rules, p.Needs(nil, nil).rules())
		p.Fuel.Spend(costOfRule / 2 * len(rules))
		p.cache.program = p.Original.WithRules(rules)
	}
	return p.cache.program
}

// analysis returns that of [cleaning.asProgram].
func (p *cleaning) analysis() *safety.Analysis {
	if p.cache.analysis == nil {
		p.cache.analysis = safety.Analyze(p.asProgram())
	}
	return p.cache.analysis
}

// unfolder returns one for [cleaning.asProgram].
func (p *cleaning) unfolder() *local.Unfolder {
	if p.cache.unfolder == nil {
		p.cache.unfolder = local.New(p.asProgram(), p.Fuel)
		p.cache.analysis = p.cache.unfolder.Analysis
		p.Fuel.Spend(costOfRule / 2 * len(p.cache.program.Rules))
	}
	return p.cache.unfolder
}

// own returns pred as [cleaning.asProgram] has it.
func (p *cleaning) own(pred *Predicate) *program.Predicate {
	return p.asProgram().Predicate(pred.symbol())
}

func (p *cleaning) isRecursive(pred *Predicate) bool { return p.analysis().Recursive(p.own(pred)) }

package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/engine/tabling/intern"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A compiler compiles the part of a program that a goal can reach.
type compiler struct {
	*intern.Space
	order
	program  *program.Program
	sup, inf *degree.Connective
	// recording gives every call a table, so that each shows in forests and proofs.
	recording bool

	// predicates are in order of discovery; the first compiled of them have their sources.
	predicates  []*predicate
	compiled    int
	bySymbol    map[ast.Symbol]*predicate
	definitions map[*program.Predicate]*definition
	ops         []*op
	fault       error

	classes  map[*program.Predicate]libraryClass
	copies   map[callSite]*predicate
	wrappers map[*program.Predicate]bool
	// freshVars counts the variables that reading has added to clauses.
	freshVars int
	// byName holds the program's own predicates, and recursions what
	// [compiler.leadsToRecursion] has found.
	byName     map[string][]*program.Predicate
	recursions map[string]bool
}

// A predicate is something to call: a symbol of the program, or an auxiliary
// one that stands for a formula.
type predicate struct {
	id     int
	symbol ast.Symbol
	// sources are the definitions whose heads a call may match.
	sources []source
	// formula is what an auxiliary predicate stands for, and params its arguments.
	formula *node
	params  []ast.Var
	// site is the call that a copy of a library predicate is for.
	site *callSite

	level int32
	// height is one more than that of any callee outside its level.
	height int
	// loops says that it is recursive, or depends on a predicate that is.
	recursive, loops bool
	// openSize is what its open calls have grown by.
	openSize int64
}

type source struct {
	*definition
	similarity degree.Degree
}

// A definition is the rules that have one head symbol.
type definition struct {
	rules []*program.Rule
	// facts holds the heads of the ground facts, once they are loaded. origins
	// is filled only when recording.
	facts   intern.Relation
	degrees []degree.Degree
	origins []*program.Rule
	loaded  bool

	clauses []*clause
	groups  []*clauseGroup
}

// A clauseGroup is the clauses whose heads are ground in the same arguments.
type clauseGroup struct {
	heads   intern.Relation
	clauses []*clause
}

func newCompiler(p *program.Program, recording bool) compiler {
	c := compiler{
		Space: intern.NewSpace(p.Equations), order: newOrder(p.Lattice), program: p, recording: recording,
		bySymbol: map[ast.Symbol]*predicate{}, definitions: map[*program.Predicate]*definition{},
		classes: map[*program.Predicate]libraryClass{}, copies: map[callSite]*predicate{},
		wrappers: map[*program.Predicate]bool{}, recursions: map[string]bool{},
	}
	// Every lattice has these two.
	c.sup, _ = p.Lattice.Connective("@sup", 2)
	c.inf, _ = p.Lattice.Connective("@inf", 2)
	return c
}

func (c *compiler) fail(err error) {
	if c.fault == nil {
		c.fault = err
	}
}

// predicate returns the predicate of a symbol, which [compiler.compileAll] completes.
func (c *compiler) predicate(symbol ast.Symbol) *predicate {
	if c.bySymbol[symbol] == nil {
		c.bySymbol[symbol] = c.declare(&predicate{symbol: symbol})
	}
	return c.bySymbol[symbol]
}

func (c *compiler) declare(p *predicate) *predicate {
	p.id = len(c.predicates)
	c.predicates = append(c.predicates, p)
	return p
}

// auxiliary returns a predicate that has the degree of a formula, which is part of rule.
func (c *compiler) auxiliary(formula *node, params []ast.Var, rule *program.Rule) *predicate {
	p := c.declare(&predicate{symbol: ast.Symbol{Arity: len(params)}, formula: formula, params: params})
	d := &definition{loaded: true}
	d.add(c.compile(terms(params), formula, rule))
	p.sources = []source{{d, c.lattice.Top}}
	return p
}

// compileAll compiles each predicate that has been called for, and those it calls.
func (c *compiler) compileAll() error {
	for ; c.compiled < len(c.predicates) && c.fault == nil; c.compiled++ {
		p := c.predicates[c.compiled]
		if p.formula != nil {
			continue
		}
		if p.site != nil {
			p.sources = []source{{c.compileRules(c.program.Predicate(p.symbol), p.site.pos), c.lattice.Top}}
			continue
		}
		for _, matching := range c.program.Matching(p.symbol) {
			similarity := c.lattice.Top
			if matching.Symbol != p.symbol {
				similarity, _ = c.program.Similarity.Between(p.symbol, matching.Symbol)
			}
			p.sources = append(p.sources, source{c.define(matching), similarity})
		}
	}
	return c.fault
}

func (c *compiler) define(pred *program.Predicate) *definition {
	if c.definitions[pred] == nil {
		c.definitions[pred] = c.compileRules(pred, ast.Pos{})
	}
	return c.definitions[pred]
}

// compileRules compiles pred. If it is of the library, its errors are to be at caller.
func (c *compiler) compileRules(pred *program.Predicate, caller ast.Pos) *definition {
	d := &definition{rules: pred.Rules, facts: intern.Relation{Arity: pred.Symbol.Arity, Ground: ^intern.Columns(0)}}
	for _, rule := range pred.Rules {
		if _, isFact := groundFact(rule); !isFact {
			d.add(c.compile(ast.Args(rule.Head), c.newReader(rule.Head).read(rule.BodyFor(caller)), rule))
		}
	}
	return d
}

func groundFact(rule *program.Rule) (degree.Degree, bool) {
	d, isConst := rule.Body.(program.Const)
	return degree.Degree(d), isConst && rule.Vars == 0
}

func (d *definition) add(c *clause) {
	ground := intern.GroundColumns(c.head)
	i := slices.IndexFunc(d.groups, func(g *clauseGroup) bool { return g.heads.Ground == ground })
	if i < 0 {
		i = len(d.groups)
		d.groups = append(d.groups, &clauseGroup{heads: intern.Relation{Arity: len(c.head), Ground: ground}})
	}
	d.groups[i].heads.Add(c.head)
	d.groups[i].clauses = append(d.groups[i].clauses, c)
	d.clauses = append(d.clauses, c)
}

// plainFacts returns the definition of p if its calls need no table.
func (c *compiler) plainFacts(p *predicate) *definition {
	if c.recording || c.program.Similarity != nil || len(p.sources) != 1 || p.sources[0].clauses != nil {
		return nil
	}
	return p.sources[0].definition
}

// load stores the ground facts of d. On a partial order it joins the degrees of
// equal ones, since a connective may make more of their supremum than of either.
// With similarity a table does that, after each has been weakened by itself.
func (e *engine) load(d *definition) {
	d.loaded = true
	d.degrees = make([]degree.Degree, 0, len(d.rules)-len(d.clauses))
	d.facts.Grow(cap(d.degrees))
	var seen intern.Rows
	var facts []*program.Rule
	var args []ast.Term
	var rows []intern.Term
	for batch := range slices.Chunk(d.rules, factBatch) {
		facts = facts[:0]
		args = args[:0]
		for _, rule := range batch {
			if _, isFact := groundFact(rule); isFact {
				facts = append(facts, rule)
				args = append(args, ast.Args(rule.Head)...)
			}
		}
		rows = e.ImportAll(rows[:0], args)
		for i, rule := range facts {
			e.addFact(d, rule, rows[i*d.facts.Arity:][:d.facts.Arity], &seen)
		}
	}
}

// factBatch is how many facts are stored at once.
const factBatch = 64

func (e *engine) addFact(d *definition, rule *program.Rule, row []intern.Term, seen *intern.Rows) {
	degree, _ := groundFact(rule)
	if e.recording {
		d.origins = append(d.origins, rule)
	} else if !e.lattice.Total && e.program.Similarity == nil {
		if id, added := seen.Add(row); !added {
			d.degrees[id] = e.join(d.degrees[id], degree)
			return
		}
	}
	d.facts.Add(row)
	d.degrees = append(d.degrees, degree)
}

func (c *compiler) importAll(args []ast.Term) []intern.Term { return c.ImportAll(nil, args) }

func (c *compiler) slots(vars []ast.Var) []intern.Term { return c.importAll(terms(vars)) }

func terms(vars []ast.Var) []ast.Term {
	converted := make([]ast.Term, len(vars))
	for i, v := range vars {
		converted[i] = v
	}
	return converted
}

package modes

import (
	"fmt"
	"math"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// tableRows is the fewest ground facts in a row that are data and not code.
const tableRows = 9

// manyRows is the fewest rows of a table whose atoms are numbered, which makes joins faster.
const manyRows = 256

// A Table is ground facts of one predicate, in order.
type Table struct {
	Predicate ast.Symbol
	Columns   []Type
	// Dynamic says that the rows are given at run time.
	Dynamic bool
	Rows    []Fact
	// Graded says that a row may have another degree than top.
	Graded bool

	indexes map[string]*Index
	// hasBottom says that a row may have the degree bottom.
	hasBottom bool
	// rigid marks the columns whose values are similar to no others.
	rigid []bool
}

// A Fact is a row of a table.
type Fact struct {
	Args   []ast.Term
	Degree degree.Degree
}

// An Index files the rows of a table by some columns. A key of type [Term]
// tells compounds apart by their functors only.
type Index struct {
	Columns []int
	Keys    []Type
	// Similar says that a row is also filed under the atoms similar to its one key.
	Similar bool
	// Unique says that a scan by this index succeeds at most once.
	Unique bool
	// Short says that few rows have the same key, so that the tests after the scan
	// pick among them. They are what makes it unique, if it is.
	Short bool
}

// A source is a rule or a table. The sources of a predicate are tried in order.
type source struct {
	rule  *program.Rule
	table *Table
}

// sourcesOf returns the sources for an atom: its own predicate's, then those of similar ones.
func (a *analysis) sourcesOf(symbol ast.Symbol) ([]source, *Refusal) {
	if sources, seen := a.sources[symbol]; seen {
		return sources, nil
	}
	args := make([]ast.Term, symbol.Arity)
	for i := range args {
		args[i] = ast.Var{ID: i}
	}
	rules := a.program.Candidates(ast.New(symbol.Name, args...), &subst.Store{})
	own := 0
	if pred := a.program.Predicate(symbol); pred != nil {
		own = len(pred.Rules)
	}
	sources := a.grouped(rules[:own])
	if table := a.dynamic[symbol]; table != nil {
		sources = append(sources, source{table: table})
	}
	sources = append(sources, a.grouped(rules[own:])...)
	similar := slices.DeleteFunc(a.program.Matching(symbol), func(pred *program.Predicate) bool { return pred.Symbol == symbol || !pred.Dynamic })
	if len(similar) > 1 {
		return nil, &Refusal{Goal: symbol.String(), Reason: "is similar to several dynamic predicates"}
	}
	for _, pred := range similar {
		sources = append(sources, source{table: a.dynamic[pred.Symbol]})
	}
	a.sources[symbol] = sources
	return sources, nil
}

// grouped makes a table of each long run of ground facts of one predicate.
func (a *analysis) grouped(rules []*program.Rule) (sources []source) {
	for len(rules) > 0 {
		symbol, _ := ast.SymbolOf(rules[0].Head)
		n := slices.IndexFunc(rules, func(rule *program.Rule) bool {
			other, _ := ast.SymbolOf(rule.Head)
			return other != symbol || !a.isGroundFact(rule)
		})
		if n < 0 {
			n = len(rules)
		}
		if n >= tableRows {
			sources = append(sources, source{table: a.staticTable(symbol, rules[:n])})
		} else {
			n = 1
			sources = append(sources, source{rule: rules[0]})
		}
		rules = rules[n:]
	}
	return sources
}

func (a *analysis) isGroundFact(rule *program.Rule) bool {
	return a.program.Bound(rule.Body).Exact && ast.Ground(rule.Head) && !hasBigInteger(rule.Head)
}

func (a *analysis) staticTable(symbol ast.Symbol, facts []*program.Rule) *Table {
	lattice := a.program.Lattice
	table := &Table{Predicate: symbol, Columns: make([]Type, symbol.Arity), indexes: map[string]*Index{}, rigid: slices.Repeat([]bool{true}, symbol.Arity)}
	for _, fact := range facts {
		row := Fact{ast.Args(fact.Head), a.program.Bound(fact.Body).Degree}
		table.Rows = append(table.Rows, row)
		table.Graded = table.Graded || row.Degree != lattice.Top
		table.hasBottom = table.hasBottom || lattice.IsBottom(row.Degree)
		for i, arg := range row.Args {
			t := typeOf(arg)
			t.Degrees = !t.IsList() && a.namesDegree(arg)
			table.Columns[i] = join(table.Columns[i], t)
			table.rigid[i] = table.rigid[i] && isRigid(a.program.Similarity, arg)
		}
	}
	for i, t := range table.Columns {
		table.Columns[i].Numbered = t.Is(Atom) && table.rigid[i] && len(facts) >= manyRows
	}
	return table
}

// dynamicTable returns the table for the facts that a predicate gets at run time.
func (a *analysis) dynamicTable(pred *program.Predicate) *Table {
	columns := a.declared[pred.Symbol]
	if columns == nil {
		columns = a.columnTypes[pred.Symbol]
	}
	if columns == nil {
		columns = typesBySamples(pred)
	}
	table := &Table{Predicate: pred.Symbol, Columns: columns, indexes: map[string]*Index{}, Dynamic: true, Graded: true, hasBottom: true}
	for _, t := range columns {
		table.rigid = append(table.rigid, a.program.Similarity == nil || !mayHaveSymbols(t))
	}
	return table
}

// DynamicTables returns a table for each dynamic predicate of a program that has no
// intermediate form. Its columns have the declared types, or those of the facts so far.
func DynamicTables(p *program.Program, declared map[ast.Symbol][]Type) (tables []*Table) {
	a := &analysis{program: p, declared: declared}
	for _, pred := range p.Predicates {
		if pred.Dynamic {
			tables = append(tables, a.dynamicTable(pred))
		}
	}
	return tables
}

// typesBySamples returns the types of the arguments of a dynamic predicate, as far
// as the facts that it already has show them.
func typesBySamples(pred *program.Predicate) []Type {
	types := sampleTypes(pred)
	for i, t := range types {
		types[i] = declarable(t)
	}
	return types
}

func sampleTypes(pred *program.Predicate) []Type {
	types := make([]Type, pred.Symbol.Arity)
	for _, rule := range pred.Rules {
		for i, arg := range ast.Args(rule.Head) {
			if ast.Ground(arg) {
				types[i] = join(types[i], typeOf(arg))
			}
		}
	}
	return types
}

// declarable returns the least type that a user could declare and that has the values of t.
func declarable(t Type) Type {
	if t.Kind == None || t.Kind == Number {
		t.Kind = Term
	}
	t.Degrees, t.Numbered = false, false
	return t
}

// narrowColumns gives the dynamic tables the types that they are looked up by,
// and reports whether that changed any. It does so once.
func (a *analysis) narrowColumns(p *Program) (changed bool) {
	if len(a.columnTypes) > 0 {
		return false
	}
	for _, table := range p.Dynamic {
		types := sampleTypes(a.program.Predicate(table.Predicate))
		hasSample := slices.Clone(types)
		for _, proc := range slices.Concat(p.Components()...) {
			proc.Body.EachStep(func(step Step) {
				if scan, ok := step.(*Scan); ok && scan.Table == table {
					for i, given := range scan.given {
						if hasSample[i].Is(None) || !given.Is(Term) {
							types[i] = join(types[i], given)
						}
					}
				}
			})
		}
		for i, t := range types {
			types[i] = declarable(t)
		}
		a.columnTypes[table.Predicate] = types
		changed = changed || a.declared[table.Predicate] == nil && !slices.Equal(types, table.Columns)
	}
	return changed
}

// scan unifies an atom with each row of a table, and returns the row's degree too.
func (w *walker) scan(atom ast.Term, table *Table, s state) (*unifier, *Expr) {
	u := w.unifier(s, w.program.Similarity)
	step := &Scan{Table: table, Row: variable("Row", Type{Kind: Row})}
	args := ast.Args(atom)
	given := make([]*Expr, len(args))
	for i, arg := range args {
		var t Type
		if v, isFree := w.asFree(s, arg); w.isGround(s, arg) && !hasBigInteger(arg) {
			given[i] = w.build(s, arg)
			t = given[i].Type
		} else if !isFree || w.proc.pattern.modes[v.ID] == output {
			t = Type{Kind: Term}
		}
		step.given = append(step.given, t)
	}
	step.Index = table.indexFor(given)
	u.steps = append(u.steps, step)
	symbol, _ := ast.SymbolOf(atom)
	if symbol != table.Predicate {
		d, _ := u.similar.Between(symbol, table.Predicate)
		u.weaken(degreeConstant(d))
	}
	for i, arg := range args {
		if key := step.Index.keyOf(i); key >= 0 {
			t := step.Index.Keys[key]
			step.Keys = append(step.Keys, given[i].As(t))
			if !t.Is(Term) && !step.Index.Similar {
				continue
			}
		}
		u.similar = w.program.Similarity
		if table.rigid[i] {
			u.similar = nil
		}
		u.unify(arg, w.term(&Expr{Op: Column, Type: table.Columns[i], Index: i, Args: []*Expr{step.Row}}))
	}
	if !table.Graded {
		return u, w.top()
	}
	d := &Expr{Op: Column, Type: Type{Kind: Degree}, Index: len(args), Args: []*Expr{step.Row}}
	if !table.hasBottom {
		u.state = u.state.assuming(w.aboveBottom(d))
	}
	return u, d
}

// keyOf returns the place of a column among the keys, or -1. The nil index has no keys.
func (x *Index) keyOf(column int) int {
	if x == nil {
		return -1
	}
	return slices.Index(x.Columns, column)
}

// indexFor returns the index for the columns that are given, or nil if none can be a key.
func (t *Table) indexFor(given []*Expr) *Index {
	wanted := &Index{}
	similar := -1
	for i, value := range given {
		if value == nil || value.Type.IsList() || t.Columns[i].IsList() {
			continue
		}
		key := declarable(join(value.Type, t.Columns[i]))
		key.Numbered = t.Columns[i].Numbered && (value.Type.Numbered || value.Op == Constant && key.Is(Atom))
		if t.rigid[i] {
			wanted.Columns = append(wanted.Columns, i)
			wanted.Keys = append(wanted.Keys, key)
		} else if similar < 0 && key.Is(Atom) {
			similar = i
		}
	}
	if wanted.Columns == nil && similar < 0 {
		return nil
	}
	if wanted.Columns == nil {
		wanted = &Index{Columns: []int{similar}, Keys: []Type{{Kind: Atom}}, Similar: true}
	}
	signature := fmt.Sprint(wanted.Columns, wanted.Keys)
	if t.indexes[signature] == nil {
		t.indexes[signature] = t.refined(wanted)
	}
	return t.indexes[signature]
}

// shortGroup is as many rows as are quicker tested than hashed.
const shortGroup = 48

// refined adds to an index what the rows of a static table show.
func (t *Table) refined(index *Index) *Index {
	if t.Dynamic || index.Similar {
		return index
	}
	index.Unique = t.largestGroup(index.Columns) == 1
	if len(index.Columns) > 1 && index.Keys[0].Numbered && t.largestGroup(index.Columns[:1]) <= shortGroup {
		index.Columns, index.Keys, index.Short = index.Columns[:1], index.Keys[:1], true
	}
	return index
}

// largestGroup returns the most rows that have the same keys in some columns.
func (t *Table) largestGroup(columns []int) (largest int) {
	sizes := map[string]int{}
	for _, row := range t.Rows {
		var key []byte
		for _, i := range columns {
			switch arg := row.Args[i].(type) {
			case *ast.Compound:
				key = fmt.Appendf(key, "%q ", arg.Functor)
			case ast.Atom:
				key = fmt.Appendf(key, "%q ", string(arg))
			case ast.Float:
				key = fmt.Appendf(key, "%t%x ", arg < 0, math.Abs(float64(arg)))
			default:
				key = fmt.Appendf(key, "%d ", arg)
			}
		}
		sizes[string(key)]++
		largest = max(largest, sizes[string(key)])
	}
	return largest
}

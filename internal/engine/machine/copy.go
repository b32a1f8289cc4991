package machine

import (
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// copyToBag appends a copy of t to the bag, where backtracking leaves it alone.
// Its addresses count from the end of the image's ground terms, which it shares.
// Shared parts and cycles stay as they are, and variables come in textual order.
func (m *Machine) copyToBag(t cell) cell {
	t = m.deref(t)
	if !t.isRef() && !t.isStruct() {
		return t
	}
	start, ground := len(m.bag), len(m.image.ground)
	m.bag = append(m.bag, t)
	for m.places = append(m.places[:0], start); len(m.places) > 0; {
		place := pop(&m.places)
		c := m.deref(m.bag[place])
		next := len(m.bag) - start + ground
		switch {
		case c.tag() == slotTag: // a variable that has been copied
			c = cell(c.index())
		case c.isRef():
			m.patch(c.index(), tagged(slotTag, next))
			c = cell(next)
			m.bag = append(m.bag, cell(next))
		case !c.isStruct() || c.index() < ground:
		case m.heap[c.index()].isStruct():
			c = m.heap[c.index()]
		default:
			at := len(m.bag)
			arity := m.heap[c.index()].arity()
			m.bag = append(m.bag, m.heap[c.index():][:1+arity]...)
			for i := arity; i > 0; i-- {
				m.places = append(m.places, at+i)
			}
			m.patch(c.index(), tagged(structTag, next))
			c = tagged(structTag, next)
		}
		m.bag[place] = c
	}
	m.unpatch()
	return m.bag[start]
}

// copyFromBag puts on the heap the term t, whose parts are cells.
func (m *Machine) copyFromBag(cells []cell, t cell) cell {
	ground := len(m.image.ground)
	offset := cell(len(m.heap) - ground)
	moved := func(c cell) cell {
		if c.tag() <= structTag && c.index() >= ground {
			return c + offset
		}
		return c
	}
	for _, c := range cells {
		m.heap = append(m.heap, moved(c))
	}
	return moved(t)
}

// importTerm builds t. Its variables are those given, by ID, or else new ones.
// Shared parts stay shared.
func (m *Machine) importTerm(t ast.Term, given []cell) cell {
	if n, isNumber := arith.FromTerm(t); isNumber {
		return m.newNumber(n)
	}
	type hole struct {
		at   int
		term ast.Term
	}
	root := m.newVariable()
	built := map[ast.Term]cell{}
	for id, c := range given {
		built[ast.Var{ID: id}] = c
	}
	for todo := []hole{{root.index(), t}}; len(todo) > 0; {
		next := pop(&todo)
		if v, isVar := next.term.(ast.Var); isVar {
			next.term = ast.Var{ID: v.ID}
		}
		c, known := built[next.term]
		if !known {
			c = m.importRoot(next.term)
			built[next.term] = c
			for i := len(ast.Args(next.term)); i > 0; i-- {
				todo = append(todo, hole{c.index() + i, ast.Args(next.term)[i-1]})
			}
		}
		m.heap[next.at] = c
	}
	return m.heap[root]
}

// importGround builds a ground term as a tree, with no table of its parts.
func (m *Machine) importGround(t ast.Term) cell {
	whole := m.importRoot(t)
	for at := whole; ; {
		args := ast.Args(t)
		if args == nil {
			return whole
		}
		last := len(args) - 1
		for i, arg := range args[:last] {
			built := m.importGround(arg)
			m.heap[at.index()+1+i] = built
		}
		t = args[last]
		built := m.importRoot(t)
		m.heap[at.index()+1+last] = built
		at = built
	}
}

// importRoot builds t but for its arguments.
func (m *Machine) importRoot(t ast.Term) cell {
	switch t := t.(type) {
	case ast.Var:
		return m.newVariable()
	case ast.Atom:
		return symbolCell(m.names.id(string(t)), 0)
	case *ast.Compound:
		at := len(m.heap)
		m.heap = append(m.heap, symbolCell(m.names.id(t.Functor), len(t.Args)))
		m.heap = append(m.heap, make([]cell, len(t.Args))...)
		return tagged(structTag, at)
	case ast.Float:
		return floatCell(float64(t))
	}
	n, _ := arith.FromTerm(t)
	return m.newNumber(n)
}

// An exporter turns a term on the heap into a finite syntax tree. A variable's ID
// is above those of the query's variables. A compound that is met inside itself
// becomes a variable: one of the query's that is bound to it, if there is one.
type exporter struct {
	*Machine
	// owner is the variable of the query whose value is wanted, or -1.
	owner     int
	compounds []exported
	todo      []exportTask
}

type exported struct {
	term *ast.Compound
	open bool
}

// An exportTask fills a hole with a term or, with no hole, closes the compound of that index.
type exportTask struct {
	hole *ast.Term
	term cell
}

func (m *Machine) export(t cell, owner int) (root ast.Term) {
	e := exporter{Machine: m, owner: owner}
	for root = e.node(t); len(e.todo) > 0; {
		if task := pop(&e.todo); task.hole == nil {
			e.compounds[task.term].open = false
		} else {
			*task.hole = e.node(task.term)
		}
	}
	m.unpatch()
	return root
}

func (e *exporter) node(c cell) ast.Term {
	c = e.deref(c)
	switch {
	case c.isRef():
		return e.variable(c)
	case c.isSymbol():
		return ast.Atom(e.names.symbol(c).Name)
	case c.isStruct() && e.root(c).tag() == slotTag:
		if met := e.compounds[e.root(c).index()]; !met.open {
			return met.term
		}
		return e.cycle(c)
	case !c.isStruct() || e.isBig(c):
		return e.number(c).Term()
	}
	args := e.arguments(c)
	compound := &ast.Compound{Functor: e.names.symbol(e.root(c)).Name, Args: make([]ast.Term, len(args))}
	e.patch(c.index(), tagged(slotTag, len(e.compounds)))
	e.todo = append(e.todo, exportTask{term: cell(len(e.compounds))})
	e.compounds = append(e.compounds, exported{compound, true})
	for i := len(args) - 1; i >= 0; i-- {
		e.todo = append(e.todo, exportTask{&compound.Args[i], args[i]})
	}
	return compound
}

func (e *exporter) variable(c cell) ast.Var {
	v := ast.Var{ID: len(e.vars) + c.index(), Name: "_"}
	if i := c.index() - len(e.image.ground); 0 <= i && i < len(e.vars) {
		v.Name = e.vars[i].Name
	}
	return v
}

func (e *exporter) cycle(compound cell) ast.Term {
	if e.owner >= 0 && e.deref(e.queryVariable(e.owner)) == compound {
		return e.vars[e.owner]
	}
	for i, v := range e.vars {
		if !strings.HasPrefix(v.Name, "_") && e.deref(e.queryVariable(i)) == compound {
			return v
		}
	}
	return subst.Cut(e.variable(compound).ID)
}

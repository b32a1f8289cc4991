package machine

import (
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// An exporter turns a term on the heap into a finite syntax tree. A variable's ID
// is above those of the query's variables. A compound that is met inside itself
// becomes a variable: one of the query's that is bound to it, if there is one.
type exporter struct {
	*Machine
	// owner is the variable of the query whose value is wanted, or -1.
	owner     int
	compounds []exported
	todo      []exportTask
	// bytes is about what the tree has taken so far.
	bytes int64
}

// These are about what a compound and each of its arguments take while they are exported.
const (
	exportedCompoundBytes = 96
	exportedArgumentBytes = 24
)

type exported struct {
	term *ast.Compound
	open bool
}

// An exportTask fills a hole with a term or, with no hole, closes the compound of that index.
type exportTask struct {
	hole *ast.Term
	term cell
}

// export returns a term as a syntax tree. If that passes a limit, the tree is cut
// short and the query ends: see [Machine.Err].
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
	case !c.isStruct():
		return e.number(c).Term()
	case e.isBig(c) && e.admit(int64(digitBits/8*len(e.arguments(c)))):
		return e.number(c).Term()
	}
	args := e.arguments(c)
	if !e.admit(exportedCompoundBytes + exportedArgumentBytes*int64(len(args))) {
		return ast.Atom("...")
	}
	compound := &ast.Compound{Functor: e.names.symbol(e.root(c)).Name, Args: make([]ast.Term, len(args))}
	e.patch(c.index(), tagged(slotTag, len(e.compounds)))
	e.todo = append(e.todo, exportTask{term: cell(len(e.compounds))})
	e.compounds = append(e.compounds, exported{compound, true})
	for i := len(args) - 1; i >= 0; i-- {
		e.todo = append(e.todo, exportTask{&compound.Args[i], args[i]})
	}
	return compound
}

// admit reports whether the tree may take so many more bytes.
func (e *exporter) admit(bytes int64) bool {
	const chargeEvery = 1 << 20
	before := e.bytes
	e.bytes += bytes
	if e.err == nil && before/chargeEvery != e.bytes/chargeEvery {
		e.err = e.charge(e.bytes)
		e.pollSoon()
	}
	return e.err == nil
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

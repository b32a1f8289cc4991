package reference

import (
	"strconv"
	"strings"

	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// Label names a move on the atom g: "R3", "failure", "variable" or "is/2".
func (m Move) Label(g *program.Goal) string {
	switch m.Kind {
	case ByRule:
		return program.RuleLabel(m.Rule.Number)
	case ByFailure:
		return "failure"
	case ByVariable:
		return "variable"
	}
	symbol, _ := ast.SymbolOf(g.Term)
	return symbol.String()
}

// Bindings returns what s binds the variables of the goal to, as answers show it.
func (s State) Bindings(vars []ast.Var) []ast.Binding {
	bindings, _ := subst.Present(vars, s.Store.Values(vars))
	return bindings
}

// Names gives each variable one name throughout a derivation or a tree. Those
// of the goal keep theirs; those of rules are numbered, as the papers do: Y1, Y2.
type Names struct {
	program *program.Program
	goal    []ast.Var
	byID    map[ast.Var]ast.Term
	taken   map[string]bool
	counts  map[string]int
}

// NewNames starts naming for a goal with the given variables.
func (m *Stepper) NewNames(goal []ast.Var) *Names {
	n := &Names{m.Program, goal, map[ast.Var]ast.Term{}, map[string]bool{}, map[string]int{}}
	for _, v := range goal {
		if v.Name != "_" {
			n.byID[v] = v
			n.taken[v.Name] = true
		}
	}
	return n
}

// Show returns a goal under store, and the bindings of the first goal's variables.
func (n *Names) Show(goal program.Formula, store *subst.Store) (ast.Term, []ast.Binding) {
	shown := ast.Substitute(store.Export(n.program.Term(goal)), n.name)
	var bindings []ast.Binding
	for _, v := range n.goal {
		if store.Lookup(v) != nil && !strings.HasPrefix(v.Name, "_") {
			bindings = append(bindings, ast.Binding{Name: v.Name, Value: ast.Substitute(store.Export(v), n.name)})
		}
	}
	return shown, bindings
}

// Apply returns t with its variables named.
func (n *Names) Apply(t ast.Term) ast.Term { return ast.Substitute(t, n.name) }

func (n *Names) name(v ast.Var) ast.Term {
	for n.byID[v] == nil {
		n.counts[v.Name]++
		if name := v.Name + strconv.Itoa(n.counts[v.Name]); !n.taken[name] {
			n.byID[v] = ast.Var{ID: v.ID, Name: name}
			n.taken[name] = true
		}
	}
	return n.byID[v]
}

package program

import (
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/dialect"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/similarity"
	"github.com/fuzzpe/fuzzpe/internal/lang/translate"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/parser"
)

// bousiSettings are what the directives of a Bousi~Prolog program say.
type bousiSettings struct {
	// logic and transitivity name t-norms, if they are set.
	logic, transitivity choice
	// relations are the equations of the relations other than ~, and closures the
	// properties that fuzzy_rel gives them.
	relations []*ast.Rule
	closures  map[string]closure
	// wantsA1 says that the program asks for the weak unification that we have.
	wantsA1 bool
	// namesPredicates says that a fuzzy set is also a predicate with written rules.
	namesPredicates bool
}

// A choice is the argument of a directive.
type choice struct {
	name  string
	place ast.Place
}

type closure struct {
	reflexive, symmetric bool
	// transitive is the t-norm, if any.
	transitive choice
}

func tnormNames() []string {
	return []string{"min", "product", "luka", "drastic", "nilpotent", "hamacher"}
}

// tnormOf returns the label of one of Bousi~Prolog's t-norms, and its value on X and Y.
func tnormOf(name string) (label, expression string) {
	switch name {
	case "product":
		return "prod", "X * Y"
	case "luka":
		return name, "max(0, X + Y - 1)"
	case "drastic":
		return name, "min(X, Y) * floor(max(X, Y))"
	case "nilpotent":
		return name, "min(X, Y) * max(0, sign(X + Y - 1 - 1.0e-12))"
	case "hamacher":
		return name, "min(min(X, Y), X * Y / max(1.0e-300, X + Y - X * Y))"
	}
	return "godel", "min(X, Y)"
}

// conjunction returns the t-norm with that label, and declares it if the lattice lacks it.
func (c *checker) conjunction(label, expression string, place ast.Place) *degree.Connective {
	and, err := c.Lattice.Connective("&"+label, 2)
	if err != nil && c.Lattice.Reals {
		definition, _, _ := parser.ParseTerm(&ast.File{Text: fmt.Sprintf("&%s(X, Y) = %s", label, expression)}, parser.Options{})
		c.declareConnective(definition, ast.Place{Pos: place.Pos})
		and, err = c.Lattice.Connective("&"+label, 2)
	}
	if err != nil {
		c.fail(place, err.Error())
	}
	return and
}

func (c *checker) tnorm(chosen choice) *degree.Connective {
	label, expression := tnormOf(chosen.name)
	return c.conjunction(label, expression, chosen.place)
}

// obeyBousi takes a directive that only Bousi~Prolog has, and reports whether it did.
func (c *checker) obeyBousi(symbol ast.Symbol, args []ast.Term, place ast.Place) bool {
	if !c.Dialect.Has(dialect.Proximity) {
		return false
	}
	switch symbol.String() {
	case "transitivity/1":
		name := c.choice(args[0], place.Arg(0), append(tnormNames(), "yes", "no")...)
		c.closure.Proximity = name == "no"
		c.transitivity = choice{name, place.Arg(0)}
	case "fuzzy_logic/1":
		c.logic = choice{c.choice(args[0], place.Arg(0), tnormNames()...), place.Arg(0)}
	case "weak_unification/1":
		c.wantsA1 = c.choice(args[0], place.Arg(0), "a1", "a2", "a3") == "a1"
	case "filtering/1", "ext_block_equs/1":
		// These choose between implementations that give the same answers.
	case "fuzzy_rel/2":
		c.setClosure(args, place)
	default:
		return false
	}
	return true
}

// obeyLogic makes the logic the default &, and chooses the t-norm of transitivity. Under a
// logic other than min, the result of a rule must reach the lambda cut. That is the same
// as to conjoin by the t-norm that is 0 wherever two degrees below 1 come to less.
func (c *checker) obeyLogic() {
	if name := c.transitivity.name; name != "" && name != "no" && (name != "yes" || c.logic.name != "") {
		c.closure.Closing = c.tnorm(c.transitivity)
	}
	if c.logic.name == "" || c.logic.name == "min" {
		return
	}
	and := c.tnorm(c.logic)
	if and == nil {
		return
	}
	c.nestsByMin = true
	c.Lattice.And = and.Name
	if cut := c.closure.Cut; cut != nil && c.Lattice.Reals && !c.Lattice.IsBottom(*cut) {
		label, value := tnormOf(c.logic.name)
		expression := fmt.Sprintf("%[1]s * max(floor(max(X, Y)), min(1, floor((%[1]s) / %[2]s + 1.0e-12)))", value, c.Show(c.Lattice.Source(*cut)))
		c.goalAnd = and.Name
		c.Lattice.And = c.conjunction(label+"_cut", expression, c.logic.place).Name
	}
}

// setClosure obeys ":- fuzzy_rel(Relation, Properties)."
func (c *checker) setClosure(args []ast.Term, place ast.Place) {
	relation := c.choice(args[0], place.Arg(0), translate.Relations()...)
	properties, end := ast.Items(args[1])
	if end != ast.Nil {
		c.fail(place.Arg(1), "want a list of properties, as in [reflexive, symmetric, transitive(product)]")
	}
	var chosen closure
	for _, property := range properties {
		name := "yes"
		if inner, ok := ast.Match(property, "transitive", 1); ok {
			name = c.choice(inner[0], place.Arg(1), append(tnormNames(), "yes", "no")...)
			property = ast.Atom("transitive")
		}
		switch c.choice(property, place.Arg(1), "reflexive", "symmetric", "transitive") {
		case "reflexive":
			chosen.reflexive = true
		case "symmetric":
			chosen.symmetric = true
		case "transitive":
			if name != "no" {
				chosen.transitive = choice{name, place.Arg(1)}
			}
		}
	}
	if isOrder(relation) && (!chosen.reflexive || chosen.transitive.name == "") {
		c.fail(place.Arg(1), relation+" must stay reflexive and transitive")
	}
	if c.closures == nil {
		c.closures = map[string]closure{}
	}
	c.closures[relation] = chosen
}

func isOrder(relation string) bool { return relation == "~>" || relation == "<~" }

// isRelationEquation reports whether a fact is "a R b = Degree" for a relation other than ~.
func (p *Program) isRelationEquation(rule *ast.Rule) bool {
	if !p.Dialect.Has(dialect.Relations) || rule.Body != nil || rule.Weight != nil {
		return false
	}
	sides, ok := ast.Match(rule.Head, "=", 2)
	if !ok {
		return false
	}
	relation, _ := ast.SymbolOf(sides[0])
	return relation.Arity == 2 && slices.Contains(translate.Relations(), relation.Name)
}

// closeRelations adds the facts from which the library answers "A R B".
func (c *checker) closeRelations() {
	stated := map[string][]similarity.Pair{}
	for _, equation := range c.relations {
		sides := equation.Head.(*ast.Compound)
		related := sides.Args[0].(*ast.Compound)
		left, isName := related.Args[0].(ast.Atom)
		right, alsoName := related.Args[1].(ast.Atom)
		if !isName || !alsoName {
			c.fail(equation.Place, fmt.Sprintf("got %s, want a name on each side of %s", c.Show(related), related.Functor))
		}
		d, err := c.Degree(sides.Args[1], equation.Arg(0).Arg(1))
		c.report(err)
		stated[related.Functor] = append(stated[related.Functor], similarity.Pair{Left: string(left), Right: string(right), Degree: d})
	}
	var facts []*ast.Rule
	for _, relation := range translate.Relations() {
		properties, isSet := c.closures[relation]
		if !isSet {
			properties = closure{reflexive: true, symmetric: !isOrder(relation), transitive: choice{name: "min"}}
		}
		if !properties.reflexive {
			facts = append(facts, &ast.Rule{Head: ast.New("$irreflexive", ast.Atom(relation))})
		}
		var tnorm *degree.Connective
		if properties.transitive.name != "" && stated[relation] != nil {
			tnorm = c.tnorm(properties.transitive)
		}
		for _, pair := range similarity.Directed(c.Lattice, stated[relation], properties.symmetric, tnorm) {
			if c.closure.Cut == nil || c.Lattice.Leq(*c.closure.Cut, pair.Degree) {
				key := ast.Atom(relation + "\n" + pair.Left + "\n" + pair.Right)
				facts = append(facts, &ast.Rule{Head: ast.New("$relation", key), Body: c.Lattice.Source(pair.Degree)})
			}
		}
	}
	for _, fact := range facts {
		c.addHidden(ast.Pos{}, fact.Head, fact.Body).Library = true
	}
}

package machine

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A compiler compiles the rules of an image, or a formula for one machine.
type compiler struct {
	image *image
	names *names
	// shares says that ground terms may still be added to the image.
	shares    bool
	oversized bool
	copies    libraryCopies
	unit
}

// A unit is the state of compiling one rule.
type unit struct {
	variables
	code []*instr
	// mark is the instruction that saves the barrier for a cut at this point.
	// It is a label until a cut needs it.
	mark *instr
	// followed says that more of the rule runs after the formula being compiled.
	followed bool
	// topLevelCut says that the body has a cut outside all control constructs, of which depth counts those around this point.
	topLevelCut bool
	depth       int
	// nesting counts the followed control constructs around this point, and
	// testNesting those that [compiler.onlyTests] is looking into.
	nesting, testNesting int
	// current is a goal whose variables are known to be unbound when it runs.
	current program.Formula
	// sizes remembers [compiler.applications].
	sizes map[*program.Apply]int64
}

// predicate compiles pred. If it is of the library, its errors are to be at caller.
func (c *compiler) predicate(pred *program.Predicate, caller ast.Pos) *rows {
	arity := pred.Symbol.Arity
	r := &rows{
		sources: pred.Rules, rules: make([]*rule, len(pred.Rules)),
		cells: make([]cell, len(pred.Rules)*arity), degrees: make([]degree.Degree, len(pred.Rules)),
	}
	for i, source := range pred.Rules {
		d, isFact := source.Body.(program.Const)
		if !isFact || source.Vars > 0 {
			r.rules[i] = c.rule(source, source.BodyFor(caller))
			continue
		}
		r.degrees[i] = degree.Degree(d)
		for j, arg := range ast.Args(source.Head) {
			r.cells[i*arity+j] = c.tree(arg).root
		}
	}
	return r
}

func (c *compiler) rule(source *program.Rule, body program.Formula) *rule {
	args := ast.Args(source.Head)
	c.begin(source.Vars, args, body)
	r := &rule{}
	r.head, r.doubtful = c.head(args)
	c.body(r, body)
	r.findGuards()
	r.applications, r.bound = c.applications(body), c.image.source.Bound(body).Degree
	r.doomed = c.image.source.Lattice.IsBottom(r.bound)
	return r
}

// goal compiles a formula whose first variables are its arguments. If current, they
// are as they were when it was read.
func (c *compiler) goal(f program.Formula, arity int, current bool) *rule {
	args := make([]ast.Term, arity)
	for i := range args {
		args[i] = ast.Var{ID: i}
	}
	vars := arity
	for g := range goals(f) {
		vars = max(vars, subst.Width(g.Term))
	}
	c.begin(vars, args, f)
	for i := range args {
		c.alias(i, uint32(i))
	}
	if current {
		c.current = f
	}
	r := &rule{}
	c.body(r, f)
	return r
}

func (c *compiler) begin(vars int, args []ast.Term, body program.Formula) {
	c.unit = unit{variables: variables{byID: make([]variable, vars), slots: uint32(len(args))}}
	for _, arg := range args {
		c.countUses(arg)
	}
	// After a failure step or a short circuit, the result of is/2 is still unbound.
	mayGoOn := c.image.source.Flags.FailureSteps || c.image.source.Flags.SimplificationSteps
	for g := range goals(body) {
		if sides, computes := ast.Match(g.Term, "is", 2); computes && !mayGoOn {
			if v, isVar := sides[0].(ast.Var); isVar && c.byID[v.ID].uses == 0 {
				c.byID[v.ID].numeric = true
			}
		}
		c.countUses(g.Term)
	}
}

func (c *compiler) body(r *rule, f program.Formula) {
	c.mark = c.emit(&instr{})
	c.enter(f)
	r.body = c.link()
	r.slots = c.slots
	r.cuts = c.topLevelCut
}

func (c *compiler) emit(in *instr) *instr {
	c.code = append(c.code, in)
	return in
}

// link chains the code in the order of emission, and returns its start.
func (c *compiler) link() *instr {
	target := func(in *instr) *instr {
		if in != nil && in.op == opLabel {
			return in.next
		}
		return in
	}
	var next *instr
	for _, in := range slices.Backward(c.code) {
		in.next, in.alt = next, target(in.alt)
		if in.op == opSearch {
			in.search.answer = target(in.search.answer)
		}
		next = target(in)
	}
	return next
}

// findGuards makes the shortcut past the tests that the body starts with. They
// give top to connectives for which top is the identity, so they can run before
// the weights that stand between them. A cut may be the last of them.
func (r *rule) findGuards() {
	var kept []instr
	in, last := r.body, &r.guards
	for r.keeps = allFlags; !r.commits; in = in.next {
		if in.op == opTest {
			*last, last, r.doubtful = in.test, &in.test.next, true
		} else if in.op == opCut {
			*last, r.commits = &test{run: succeeding}, true
		} else if in.op == opWeigh {
			kept = append(kept, *in)
			r.keeps = r.keeps & in.connective.keeps
		} else if in.op != opEnter && in.op != opMark {
			break
		}
	}
	if mark := r.body; mark.op == opMark && (mark.count > 1 || !r.commits) {
		kept = append(kept, *mark)
	}
	for i := len(kept) - 1; i >= 0; i-- {
		kept[i].next, in = in, &kept[i]
	}
	r.guarded = in
}

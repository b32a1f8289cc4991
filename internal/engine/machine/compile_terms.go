package machine

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/arith"
	"github.com/fuzzpe/fuzzpe/internal/lang/subst"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A tree is a term on its way to a template. Its root is a constant, a variable's
// ID under slotTag, or the symbol of a compound that is built at run time.
type tree struct {
	root cell
	args []tree
}

func (t tree) isVariable() bool { return t.root.tag() == slotTag }
func (t tree) isCompound() bool { return t.args != nil }
func (t tree) isOpen() bool     { return t.isVariable() || t.isCompound() }

// tree loops on the last argument, so a long list costs no stack.
func (c *compiler) tree(t ast.Term) tree {
	var spine []*ast.Compound
	for link, ok := t.(*ast.Compound); ok; link, ok = t.(*ast.Compound) {
		spine = append(spine, link)
		t = link.Args[len(link.Args)-1]
	}
	built := c.leaf(t)
	for _, link := range slices.Backward(spine) {
		args := make([]tree, 0, len(link.Args))
		for _, arg := range link.Args[:len(link.Args)-1] {
			args = append(args, c.tree(arg))
		}
		built = c.compound(c.names.id(link.Functor), append(args, built))
	}
	return built
}

func (c *compiler) leaf(t ast.Term) tree {
	switch t := t.(type) {
	case ast.Atom:
		return tree{root: symbolCell(c.names.id(string(t)), 0)}
	case ast.Var:
		return tree{root: tagged(slotTag, t.ID)}
	}
	n, _ := arith.FromTerm(t)
	if number, fits := numberCell(n); fits {
		return tree{root: number}
	}
	var digits []tree
	for _, digit := range appendBig(nil, n)[1:] {
		digits = append(digits, tree{root: digit})
	}
	return c.compound(bigName, digits)
}

// compound makes a ground compound a constant, if the image still takes them.
func (c *compiler) compound(name uint32, args []tree) tree {
	c.oversized = c.oversized || len(args) > maxArity
	symbol := symbolCell(name, min(len(args), maxArity))
	if !c.shares || slices.ContainsFunc(args, tree.isOpen) {
		return tree{symbol, args[:symbol.arity()]}
	}
	at := len(c.image.ground)
	c.image.ground = append(c.image.ground, symbol)
	for _, arg := range args {
		c.image.ground = append(c.image.ground, arg.root)
	}
	return tree{root: tagged(structTag, at)}
}

// operand returns the cell for a tree that is no compound.
func (c *compiler) operand(t tree) cell {
	if t.isVariable() {
		return c.occurrence(t.root.index())
	}
	return t.root
}

// layOut appends a compound to template, and then each compound inside it, so
// that every subterm is a stretch of the template and a template itself.
func (c *compiler) layOut(template []cell, whole tree) []cell {
	type inner struct {
		tree
		from int
	}
	for todo := []inner{{whole, -1}}; len(todo) > 0; {
		next := pop(&todo)
		at := len(template)
		if next.from >= 0 {
			template[next.from] = tagged(innerTag, at-next.from)
		}
		template = append(template, next.root)
		for _, arg := range next.args {
			template = append(template, c.operand(arg))
		}
		for i, arg := range slices.Backward(next.args) {
			if arg.isCompound() {
				todo = append(todo, inner{arg, at + 1 + i})
			}
		}
	}
	return template
}

func (c *compiler) terms(args ...ast.Term) terms {
	built := terms{roots: make([]cell, len(args))}
	trees := make([]tree, len(args))
	for i, arg := range args {
		trees[i] = c.tree(arg)
		if trees[i].isCompound() {
			built.roots[i] = tagged(innerTag, len(built.template))
			built.template = c.layOut(built.template, trees[i])
		}
	}
	for i, t := range trees {
		if !t.isCompound() {
			built.roots[i] = c.operand(t)
		}
	}
	return built
}

// head returns the code that unifies the argument slots with args, and whether
// it asks more of a call than the roots of its arguments.
func (c *compiler) head(args []ast.Term) (first *matcher, doubtful bool) {
	var code []matcher
	weak := c.image.source.Similarity != nil
	trees := make([]tree, len(args))
	nested := false
	for i, arg := range args {
		trees[i] = c.tree(arg)
		nested = nested || slices.ContainsFunc(trees[i].args, tree.isCompound)
	}
	// A short circuit skips the goals that would have made some variables.
	createsAll := c.image.ordered || c.image.source.Flags.SimplificationSteps
	// Templates are copied for [compiler.orderVariables], which a deep head would make quadratic.
	early := weak || c.image.ordered && headSize(args) > maxOrderedHead
	if c.image.ordered && nested && early {
		code = append(code, matcher{kind: matchNothing, template: c.createAll()})
	} else if c.image.ordered && nested {
		c.keepAll()
	}
	for i, t := range trees {
		if t.isVariable() && !c.byID[t.root.index()].set {
			c.alias(t.root.index(), uint32(i))
			continue
		}
		code = c.pattern(code, uint32(i), t, weak)
		doubtful = doubtful || t.isVariable() || t.root.isStruct() || slices.ContainsFunc(t.args, func(arg tree) bool {
			return !arg.isVariable() || c.byID[arg.root.index()].placed && int(c.byID[arg.root.index()].slot) < len(args)
		})
	}
	if c.image.ordered && !early {
		c.orderVariables(code)
	}
	if createsAll {
		if template := c.createAll(); template != nil {
			code = append(code, matcher{kind: matchNothing, template: template})
		}
	}
	return linkMatchers(code, weak), doubtful
}

const maxOrderedHead = 256

func headSize(args []ast.Term) int { return subst.PrintedSize(maxOrderedHead, args...) }

// orderVariables makes the matchers of a head create their variables in textual
// order, which a template with compounds inside does not.
func (c *compiler) orderVariables(code []matcher) {
	var bySlot map[uint32]int
	for i := range code {
		op := &code[i]
		if op.kind > matchCompound || op.flat {
			continue
		}
		if bySlot == nil {
			bySlot = c.idsBySlot()
		}
		var fresh []cell
		op.template = slices.Clone(op.template)
		for j, part := range op.template {
			if part.tag() == freshTag {
				fresh = append(fresh, part)
				op.template[j] = tagged(slotTag, part.index())
			}
		}
		slices.SortFunc(fresh, func(a, b cell) int { return bySlot[a.slot()] - bySlot[b.slot()] })
		op.template = append(fresh, op.template...)
		op.root = len(fresh)
	}
}

// pattern appends the code that unifies a slot with t. Weak unification must go
// strictly from left to right, which matchers do only within one compound.
func (c *compiler) pattern(code []matcher, slot uint32, t tree, weak bool) []matcher {
	switch {
	case !t.isCompound():
		op := matcher{kind: matchConstant, slot: slot, operand: c.operand(t)}
		switch op.operand.tag() {
		case voidTag:
			return code
		case slotTag:
			op.kind = matchSlot
		case freshTag:
			op.kind = matchCopy
		}
		return append(code, op)
	case weak && slices.ContainsFunc(t.args, tree.isCompound):
		return append(code, matcher{kind: matchBuilt, slot: slot, template: c.layOut(nil, t)})
	}
	return append(code, c.matchers(slot, c.layOut(nil, t))...)
}

// matchers returns a matcher for each compound of a template. Each hands the
// compounds inside it to later ones, in spare slots.
func (c *compiler) matchers(slot uint32, template []cell) []matcher {
	var code []matcher
	var starts []int
	slotAt, matcherAt := map[int]uint32{0: slot}, map[int]int{}
	for at := 0; at < len(template); at += 1 + template[at].arity() {
		if at > 0 {
			c.spare = append(c.spare, slotAt[at])
		}
		args := slices.Clone(template[at+1 : at+1+template[at].arity()])
		for i, arg := range args {
			if arg.tag() == innerTag {
				spare := c.spareSlot()
				slotAt[at+1+i+arg.index()], args[i] = spare, tagged(freshTag, int(spare))
			}
		}
		matcherAt[at] = len(code)
		starts = append(starts, at)
		code = append(code, c.compoundMatcher(slotAt[at], template[at], args))
	}
	for i, at := range slices.Backward(starts) {
		end := at + 1 + len(code[i].args)
		for from := at + 1; from <= at+len(code[i].args); from++ {
			if template[from].tag() == innerTag {
				inner := code[matcherAt[from+template[from].index()]]
				end, code[i].inner = end+len(inner.template), code[i].inner+1+inner.inner
			}
		}
		code[i].template, code[i].flat = template[at:end], code[i].inner == 0
	}
	return code
}

func (c *compiler) compoundMatcher(slot uint32, symbol cell, args []cell) matcher {
	op := matcher{kind: matchCompound, slot: slot, operand: symbol, args: args}
	isNew := func(arg cell) bool { return arg.tag() == freshTag || arg.tag() == voidTag }
	if len(args) != 2 || !isNew(args[1]) || !isNew(args[0]) && args[0].tag() != slotTag {
		return op
	}
	slotFor := func(arg cell) uint32 {
		if arg.tag() == voidTag {
			return c.newSlots(1)
		}
		return arg.slot()
	}
	op.kind, op.first, op.second = matchKnownPair, slotFor(args[0]), slotFor(args[1])
	if isNew(args[0]) {
		op.kind = matchNewPair
	}
	return op
}

// linkMatchers chains matchers in order, and returns the first, if there is one.
func linkMatchers(code []matcher, weak bool) *matcher {
	at := func(i int) *matcher {
		if i == len(code) {
			return nil
		}
		return &code[i]
	}
	for i := range code {
		code[i].weak, code[i].next, code[i].beyond = weak, at(i+1), at(i+1+code[i].inner)
	}
	return at(0)
}

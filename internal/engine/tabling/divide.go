package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// longBody is the number of leaves at which a part of a body gets a table of its
// own. A frame holds a whole clause, so the cost of one is the square of its length.
const longBody = 32

// divide makes auxiliary predicates of some parts of n, and returns the number of
// leaves that it has then. If separable, every connective above n distributes.
//
// Besides long parts, these are the optional ones with variables of their own. Only
// the supremum over those matters, and the instances of k such parts would be
// combined in 2^k ways or more.
func (k *clauseCompiler) divide(n *node, separable bool) (leaves int) {
	if n.isLeaf() {
		return 1
	}
	for i, part := range n.parts {
		separable := separable && k.distributes(n)
		size := k.divide(part, separable)
		if optional := !n.absorbs() && !isSupremum(n); size >= longBody || optional && separable && size > 0 {
			if all, outer := k.variablesOf(part); size >= longBody || len(outer) < len(all) {
				if !separable {
					outer = all
				}
				n.parts[i] = k.extract(part, outer)
				size = 1
			}
		}
		leaves += size
	}
	return leaves
}

// variablesOf returns the positive variables of a part, and those that the rest of
// the clause also has.
func (k *clauseCompiler) variablesOf(part *node) (all, outer []ast.Var) {
	var mentioned []ast.Term
	part.eachLeaf(func(leaf *node) { mentioned = append(mentioned, leaf.mentions()...) })
	inside := map[int]int{}
	countUses(part, inside)
	all = k.positive.within(mentioned...)
	return all, slices.DeleteFunc(slices.Clone(all), func(v ast.Var) bool { return inside[v.ID] == k.uses[v.ID] })
}

// extract returns an atom that stands for part.
func (k *clauseCompiler) extract(part *node, params []ast.Var) *node {
	inside := map[int]int{}
	countUses(part, inside)
	for _, v := range params {
		k.uses[v.ID] -= inside[v.ID] - 1
	}
	return &node{kind: atomNode, term: part.term, place: part.place, args: terms(params), callee: k.auxiliary(part, params, k.rule)}
}

// mentions returns terms that hold the variables of a leaf.
func (n *node) mentions() []ast.Term {
	if n.kind == atomNode && n.callee != nil {
		return n.args
	}
	return []ast.Term{n.term}
}

func countUses(n *node, uses map[int]int) {
	n.eachLeaf(func(leaf *node) {
		for _, v := range ast.Vars(leaf.mentions()...) {
			uses[v.ID]++
		}
	})
}

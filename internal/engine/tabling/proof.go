package tabling

import (
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
)

// A Proof says why a goal has its degree. Proofs share their parts, and one of a
// degree that is a limit leads back to itself.
type Proof struct {
	Goal   ast.Term
	Degree degree.Degree
	// Supports have Degree as their supremum. There are none for a built-in, a
	// negation, or an atom of degree bottom.
	Supports []Support
}

// A Support is an instance of a rule.
type Support struct {
	// Rule is nil for a goal that is no atom.
	Rule *program.Rule
	// Similarity is the degree to which the head matched.
	Similarity degree.Degree
	Degree     degree.Degree
	// Premises are the leaves of the body, left to right.
	Premises []*Proof
}

// A support is a derivation that raised an answer.
type support struct {
	rule               *program.Rule
	similarity, degree degree.Degree
	premises           []premise
	// recursive says that some premise is of the answer's own level.
	recursive bool
}

// A premise is an answer or, if that is negative, a goal with its degree.
type premise struct {
	answer int32
	goal   ast.Term
	degree degree.Degree
	// parts are the arguments of a connective that is not monotone.
	parts []premise
}

// derivation describes the running clause, which has finished.
func (e *engine) derivation(c *clause, degree degree.Degree) support {
	s := support{rule: c.rule, degree: degree}
	s.similarity, _ = e.similarity(c)
	c.body.eachLeaf(func(leaf *node) {
		switch source := e.sources[leaf.first]; {
		case source >= 0:
			s.premises = append(s.premises, premise{answer: source})
			s.recursive = s.recursive || e.tables[e.tableOf(source)].level == e.tables[e.owner].level
		case source == computed && leaf.kind == fallingNode:
			s.premises = append(s.premises, premise{none, e.shown(c, leaf.term), e.registers[leaf.first], e.partsOf(leaf.op)})
		case source != untaken && (leaf.kind != lateNode || source == absent):
			s.premises = append(s.premises, premise{none, e.shown(c, leaf.term), e.registers[leaf.first], nil})
		}
	})
	return s
}

func (e *engine) partsOf(o *op) (parts []premise) {
	tables, _ := e.innerTables(o, nil)
	for i, t := range tables {
		if e.uncovered(t) {
			parts = append(parts, premise{none, e.shown(o.clause, o.node.parts[i].term), e.lattice.Bottom, nil})
		} else if t != none {
			parts = append(parts, premise{answer: e.tables[t].cover})
		}
	}
	return parts
}

// support notes a derivation, in place of those that it surpasses. One that it
// may itself rest on stays, as the start of a loop, unless it is the same again.
func (e *engine) support(a int32, s support) {
	// In a best-first level of a total order, nothing rests on a degree that later rises.
	mayLoop := s.recursive && (!e.lattice.Total || e.levels[e.tables[e.tableOf(a)].level].rises)
	e.proofs[a] = append(slices.DeleteFunc(e.proofs[a], func(old support) bool {
		return e.leq(old.degree, s.degree) && (!mayLoop || old.repeats(s))
	}), s)
}

// repeats reports whether next takes the same answers as s, and maybe more.
func (s support) repeats(next support) bool {
	return s.rule == next.rule && slices.EqualFunc(s.premises, next.premises, func(a, b premise) bool {
		return a.answer == b.answer || a.answer == none
	})
}

// A prover builds proofs from the supports, each once.
type prover struct {
	*engine
	built map[int32]*Proof
	// empty lists the answers whose proofs have no supports yet.
	empty []int32
}

func newProver(e *engine) *prover { return &prover{engine: e, built: map[int32]*Proof{}} }

func (p *prover) prove(a int32) *Proof {
	proof := p.proofOf(a)
	for last := len(p.empty) - 1; last >= 0; last = len(p.empty) - 1 {
		next := p.empty[last]
		p.empty = p.empty[:last]
		for _, s := range p.supportsOf(next) {
			p.built[next].Supports = append(p.built[next].Supports, Support{s.rule, s.similarity, s.degree, p.premises(s.premises)})
		}
	}
	return proof
}

func (p *prover) proofOf(a int32) *Proof {
	if p.built[a] == nil {
		degree := p.join(p.answers[a].degree, p.covering(p.answerRows.Row(a), nil))
		p.built[a] = &Proof{Goal: p.atomOf(a), Degree: degree}
		p.empty = append(p.empty, a)
	}
	return p.built[a]
}

// supportsOf returns an answer's own supports, and those of the more general
// answers that it takes to make up its degree.
func (p *prover) supportsOf(a int32) []support {
	supports := slices.Clone(p.proofs[a])
	sofar := p.lattice.Bottom
	for _, s := range supports {
		sofar = p.join(sofar, s.degree)
	}
	p.covering(p.answerRows.Row(a), func(general int32) {
		for _, s := range slices.Backward(p.proofs[general]) {
			if !p.leq(s.degree, sofar) {
				supports = append(supports, s)
				sofar = p.join(sofar, s.degree)
			}
		}
	})
	return supports
}

// premises returns the proofs of the leaves of a support. Those of an auxiliary
// answer stand in its place, if it has one support and that is not recursive.
func (p *prover) premises(leaves []premise) (proofs []*Proof) {
	for _, leaf := range leaves {
		if leaf.answer == none {
			proof := &Proof{Goal: leaf.goal, Degree: leaf.degree}
			if leaf.parts != nil {
				proof.Supports = []Support{{nil, p.lattice.Top, leaf.degree, p.premises(leaf.parts)}}
			}
			proofs = append(proofs, proof)
			continue
		}
		inner := p.proofs[leaf.answer]
		if p.calleeOf(p.tableOf(leaf.answer)).formula != nil && len(inner) == 1 && !p.restsOnAuxiliary(inner[0]) {
			proofs = append(proofs, p.premises(inner[0].premises)...)
		} else {
			proofs = append(proofs, p.proofOf(leaf.answer))
		}
	}
	return proofs
}

func (p *prover) restsOnAuxiliary(s support) bool {
	return s.recursive && slices.ContainsFunc(s.premises, func(leaf premise) bool {
		return leaf.answer != none && p.calleeOf(p.tableOf(leaf.answer)).formula != nil
	})
}

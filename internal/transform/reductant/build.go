package reductant

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fuzzpe/fuzzpe/internal/base/budget"
	"github.com/fuzzpe/fuzzpe/internal/engine/reference"
	"github.com/fuzzpe/fuzzpe/internal/lang/degree"
	"github.com/fuzzpe/fuzzpe/internal/lang/program"
	"github.com/fuzzpe/fuzzpe/internal/transform/embedding"
	"github.com/fuzzpe/fuzzpe/pkg/ast"
	"github.com/fuzzpe/fuzzpe/pkg/limit"
)

// DefaultMaxNodes bounds a tree that, though finite, is too large to be of use.
const DefaultMaxNodes = 100_000

// A node may, on average, have this many symbols and take this many steps. That
// bounds a tree whose cost is not in its number of nodes.
const symbolsPerNode, stepsPerNode = 50, 20

// Options are the parameters of the algorithm.
type Options struct {
	// Depth, if above 0, bounds the steps on a branch. Otherwise a branch stops
	// at an atom that embeds one of the atoms that called it.
	Depth        int
	BreadthFirst bool
	// FactsFirst tries rules by the number of goals in their bodies.
	FactsFirst bool
	NoPruning  bool
	// MaxNodes is the size at which unfolding stops; 0 means [DefaultMaxNodes].
	MaxNodes int
	Limits   limit.Limits
}

// ParseAtom reads the ground atom that a reductant is for.
func ParseAtom(p *program.Program, text string) (*program.Goal, error) {
	query, err := p.ParseQuery("atom", text)
	if err != nil {
		return nil, err
	}
	goal, isGoal := query.Formula.(*program.Goal)
	symbol, _ := ast.SymbolOf(query.Term)
	_, isBuiltin := p.Builtin(symbol)
	switch {
	case len(query.Vars) > 0:
		return nil, program.Fault(query.Place, fmt.Sprintf("a reductant is for a ground atom: give %s a value", query.Vars[0].Name))
	case !isGoal || isBuiltin || goal.Term != query.Term:
		return nil, program.Fault(query.Place, fmt.Sprintf("got %s, want a ground atom of one of the program's predicates", p.Show(query.Term)))
	case cutting(p, goal) != nil:
		return nil, program.Fault(query.Place, fmt.Sprintf("%v has a cut, so its rules have no supremum", cutting(p, goal).Symbol))
	}
	return goal, nil
}

type builder struct {
	*Tree
	ctx     context.Context
	options Options
	meter   *budget.Meter
	order   *embedding.Order
	// pending is the list OPEN: the nodes still to be unfolded. The list LEAVES is
	// the nodes that end with the status [Open].
	pending []*Node
	// room is the number of symbols that further nodes may have.
	room     int
	maxSteps int64
	// endless counts the searches inside control constructs that were given up.
	endless int
}

// Build is Algorithm 1, "Unfolding with a set of dynamic thresholds". It returns the
// tree of an atom that [ParseAtom] read, and always ends. An error is that of a
// limit or of the context.
func Build(ctx context.Context, p *program.Program, atom *program.Goal, options Options) (*Tree, error) {
	options.MaxNodes = cmp.Or(options.MaxNodes, DefaultMaxNodes)
	scale := min(max(options.MaxNodes, minScale), maxScale)
	// Steps (i) and (ii): bottom is the only threshold, and the root the only node.
	root := &Node{Goal: atom, Bound: p.Lattice.Top}
	b := builder{
		Tree: &Tree{Program: p, Atom: atom.Term, Root: root, Thresholds: []degree.Degree{p.Lattice.Bottom}, Nodes: 1, pruned: !options.NoPruning},
		ctx:  ctx, options: options, meter: budget.New(ctx, options.Limits), order: newOrder(p, atom.Term),
		pending: []*Node{root}, room: symbolsPerNode * scale, maxSteps: stepsPerNode * int64(scale),
	}
	// Step (iii).
	for len(b.pending) > 0 {
		if err := b.visit(b.next()); err != nil {
			return nil, err
		}
	}
	// Step (iv): a threshold may have come after a leaf that it makes useless.
	for node := range b.All() {
		if node.Status == Open {
			b.prune(node)
		}
	}
	return b.Tree, nil
}

// A small tree may still have large nodes, and a count of symbols must fit an int.
const minScale, maxScale = 1000, 1 << 25

// next is step (iii a): it takes a node by the search strategy.
func (b *builder) next() (node *Node) {
	if last := len(b.pending) - 1; b.options.BreadthFirst {
		node = b.pending[0]
		b.pending = b.pending[1:]
	} else {
		node = b.pending[last]
		b.pending = b.pending[:last]
	}
	return node
}

// visit prunes a node, leaves it open (step iii b), or gives it its children (step iii c).
func (b *builder) visit(node *Node) error {
	if b.prune(node) {
		return nil
	}
	children, err := b.unfold(node)
	if err != nil || node.Status == Open {
		return err
	}
	if b.options.FactsFirst {
		slices.SortStableFunc(children, func(x, y *Node) int { return goalsOfRule(x.Rule) - goalsOfRule(y.Rule) })
	}
	node.Children = children
	first := len(b.pending)
	for _, child := range children {
		if b.prune(child) {
			continue
		}
		b.Nodes++
		if b.Program.Bound(child.Goal).Exact {
			child.Status = Evaluated
			b.raise(child.Bound)
		} else {
			b.pending = append(b.pending, child)
		}
	}
	if !b.options.BreadthFirst {
		slices.Reverse(b.pending[first:])
	}
	return nil
}

// prune marks a node that cannot pass some threshold, and reports whether it did.
func (b *builder) prune(node *Node) bool {
	threshold, covered := b.covering(node.Bound)
	if covered && b.pruned {
		node.Status = Pruned
		node.Threshold = threshold
		node.Reason = ""
	}
	return node.Status == Pruned
}

func (b *builder) covering(d degree.Degree) (degree.Degree, bool) {
	for _, threshold := range b.Thresholds {
		if b.Program.Lattice.Leq(d, threshold) {
			return threshold, true
		}
	}
	return degree.Degree{}, false
}

// raise makes d a threshold in place of those below it, unless one is above it.
// This is what step (iii c) does with a child that is a degree.
func (b *builder) raise(d degree.Degree) {
	if _, covered := b.covering(d); !covered {
		b.Thresholds = append(slices.DeleteFunc(b.Thresholds, func(old degree.Degree) bool { return b.Program.Lattice.Leq(old, d) }), d)
	}
}

func goalsOfRule(rule *program.Rule) int {
	if rule == nil {
		return 0
	}
	return countGoals(rule.Body)
}

func countGoals(f program.Formula) (count int) {
	for range program.Goals(f) {
		count++
	}
	return count
}

func (b *builder) stepper() *reference.Stepper {
	return &reference.Stepper{Program: b.Program, Meter: b.meter}
}

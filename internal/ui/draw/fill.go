package draw

import (
	"fmt"
	"iter"

	"github.com/fuzzpe/fuzzpe/internal/base/plaintext"
)

// A lazyNode is a node that is not yet in a picture, with the edge that leads to it.
// Its children are worked out only as they are asked for, so a tree may be endless.
type lazyNode struct {
	edge Edge
	node Node
	// steps is the length of the branch, as [Options.Depth] counts it.
	steps int
	// children is nil for a leaf. If it yields nothing, the node is a dead end.
	// An error ends the whole tree, and may come with a last child.
	children iter.Seq2[*lazyNode, error]
}

// lazyNodesOf yields a lazy node for each item.
func lazyNodesOf[Item any](items []Item, sprout func(Item) (*lazyNode, error)) iter.Seq2[*lazyNode, error] {
	return func(yield func(*lazyNode, error) bool) {
		for _, item := range items {
			if !yield(sprout(item)) {
				return
			}
		}
	}
}

// A filler fills a picture with lazy nodes, up to its size and its depth.
type filler struct {
	*builder
	picture *Picture
}

// depthFirst fills in trees in the order of a depth-first search.
func (b *builder) depthFirst(title string, roots ...*lazyNode) (*Picture, error) {
	g := filler{b, &Picture{Title: title}}
	var visit func(id int, s *lazyNode) error
	visit = func(id int, s *lazyNode) error { return g.expand(id, s, visit) }
	return g.picture, g.plant(roots, visit)
}

// breadthFirst fills in trees level by level.
func (b *builder) breadthFirst(title string, roots ...*lazyNode) (*Picture, error) {
	g := filler{b, &Picture{Title: title}}
	// Every node joins the queue, so its place there is its ID.
	var queue []*lazyNode
	enqueue := func(_ int, s *lazyNode) error {
		queue = append(queue, s)
		return nil
	}
	err := g.plant(roots, enqueue)
	for id := 0; id < len(queue); id++ {
		if err == nil {
			err = g.expand(id, queue[id], enqueue)
		} else {
			g.picture.Nodes[id].More = queue[id].children != nil
		}
	}
	return g.picture, err
}

func (g filler) plant(roots []*lazyNode, visit func(int, *lazyNode) error) error {
	for _, root := range roots {
		if g.full() {
			break
		}
		if err := visit(g.picture.add(noParent, Edge{}, root.node), root); err != nil {
			return err
		}
	}
	return nil
}

// expand adds the children of a node that fit, and visits each as it is added.
func (g filler) expand(id int, parent *lazyNode, visit func(int, *lazyNode) error) error {
	if parent.children == nil {
		return nil
	}
	barren := true
	for child, err := range parent.children {
		if err == nil {
			err = g.meter.Poll()
		}
		barren = false
		if child == nil || g.full() || g.tooDeep(child) {
			g.picture.Nodes[id].More = true
			return err
		}
		if visitErr := visit(g.picture.add(id, child.edge, child.node), child); visitErr != nil {
			return visitErr
		}
		if err != nil {
			return err
		}
	}
	if barren {
		g.picture.Nodes[id].end(Failed, "fails")
	}
	return nil
}

// full reports whether there is no room for another node, and notes the cut if so.
func (g filler) full() bool {
	if len(g.picture.Nodes) < g.MaxNodes {
		return false
	}
	g.picture.Cut = cutAtSize(g.MaxNodes)
	return true
}

func (g filler) tooDeep(s *lazyNode) bool {
	if g.Depth == 0 || s.steps <= g.Depth {
		return false
	}
	g.picture.Cut = fmt.Sprintf("cut at depth %d", g.Depth)
	return true
}

func cutAtSize(nodes int) string { return "cut at " + plaintext.Count(nodes, "node") }

// Full reports whether the picture was cut at [Options.MaxNodes].
func (p *Picture) Full() bool { return p.Cut == cutAtSize(len(p.Nodes)) }

// end makes n the end of its branch, for a reason.
func (n *Node) end(role Role, reason string) {
	n.Role = role
	n.Notes = append(n.Notes, reason)
}

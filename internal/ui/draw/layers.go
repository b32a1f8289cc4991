package draw

import (
	"cmp"
	"slices"
)

const (
	// sweeps is the number of passes that untangle the layers, down and up in turn.
	sweeps = 5
	// layerGap is the room between neighbours in a layer.
	layerGap = 2 * siblingGap
)

// A slot is a place in a layer: for a node, or for an edge that passes through.
type slot struct {
	x, width     float64
	above, below []*slot
}

// spreadLayers is a layered layout, after Sugiyama: an edge that skips layers
// has a slot in each, and slots are sorted by the mean x of their neighbours.
func (l *layout) spreadLayers(p *Picture, levels []int, rows []row) {
	layers := make([][]*slot, len(rows))
	nodes := make([]*slot, len(p.Nodes))
	for id, level := range levels {
		nodes[id] = &slot{width: l.boxes[id].width}
		layers[level] = append(layers[level], nodes[id])
	}
	passes := make([][]*slot, len(p.Edges))
	for i, edge := range p.Edges {
		upper := nodes[edge.From]
		for level := levels[edge.From] + 1; level < levels[edge.To]; level++ {
			pass := &slot{width: siblingGap}
			layers[level], passes[i] = append(layers[level], pass), append(passes[i], pass)
			upper = upper.join(pass)
		}
		upper.join(nodes[edge.To])
	}
	for _, layer := range layers {
		l.width = max(l.width, centre(layer))
	}
	untangle(layers)
	for id, node := range nodes {
		l.boxes[id].x = node.x + l.width/2
	}
	for i, edge := range p.Edges {
		route := []point{l.boxes[edge.From].bottom()}
		for j, pass := range passes[i] {
			x, row := pass.x+l.width/2, rows[levels[edge.From]+1+j]
			route = append(route, point{x, row.top}, point{x, row.bottom})
		}
		l.routes[i] = append(route, l.boxes[edge.To].point)
	}
}

func (s *slot) join(lower *slot) *slot {
	s.below, lower.above = append(s.below, lower), append(lower.above, s)
	return lower
}

func untangle(layers [][]*slot) {
	for sweep := range sweeps {
		order := slices.All(layers)
		neighbours := func(s *slot) []*slot { return s.above }
		if sweep%2 == 1 {
			order, neighbours = slices.Backward(layers), func(s *slot) []*slot { return s.below }
		}
		for _, layer := range order {
			for _, s := range layer {
				s.moveAmong(neighbours(s))
			}
			slices.SortStableFunc(layer, func(a, b *slot) int { return cmp.Compare(a.x, b.x) })
			centre(layer)
		}
	}
}

func (s *slot) moveAmong(neighbours []*slot) {
	if len(neighbours) == 0 {
		return
	}
	s.x = 0
	for _, neighbour := range neighbours {
		s.x += neighbour.x
	}
	s.x /= float64(len(neighbours))
}

// centre lines the slots up around x = 0, and returns the width that they take.
func centre(layer []*slot) (width float64) {
	for _, s := range layer {
		s.x, width = width+s.width/2, width+s.width+layerGap
	}
	width -= layerGap
	for _, s := range layer {
		s.x -= width / 2
	}
	return width
}

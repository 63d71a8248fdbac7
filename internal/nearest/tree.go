package nearest

import (
	"cmp"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/problem"
)

// tree is a k-d tree on the facilities. Unlike gonum's it boxes no point and keeps no heap, and
// building lists is a third of a local search's time even so.
//
// Its keys are squared distances, or Manhattan distances, between embedded points.
type tree struct {
	points     *problem.Points
	manhattan  bool
	dimension  int
	clients    []float64
	facilities []int32   // in the order of the leaves
	axes       []float64 // their coordinates, in that order
	nodes      []node
}

// node holds facilities[from:to]. Its halves lie at or below, and at or above, split on one axis.
type node struct {
	from, to, axis int
	split          float64
	low, high      int // 0 in a leaf
}

const leafSize = 24

func newTree(points *problem.Points, facilities []int32) *tree {
	dimension, clients, axes := points.Embedding()
	t := &tree{
		points: points, manhattan: points.Geometry() == problem.Manhattan,
		dimension: dimension, clients: clients, facilities: slices.Clone(facilities),
	}
	t.build(axes, 0, len(facilities))
	for _, i := range t.facilities {
		t.axes = append(t.axes, axes[int(i)*dimension:][:dimension]...)
	}
	return t
}

func (t *tree) build(axes []float64, from, to int) int {
	index := len(t.nodes)
	t.nodes = append(t.nodes, node{from: from, to: to})
	if to-from <= leafSize {
		return index
	}
	part := t.facilities[from:to]
	coordinate := func(i int32, axis int) float64 { return axes[int(i)*t.dimension+axis] }
	widest, width := 0, 0.0
	for axis := range t.dimension {
		least, most := math.Inf(1), math.Inf(-1)
		for _, i := range part {
			least, most = min(least, coordinate(i, axis)), max(most, coordinate(i, axis))
		}
		if most-least > width {
			widest, width = axis, most-least
		}
	}
	slices.SortFunc(part, func(a, b int32) int { return cmp.Compare(coordinate(a, widest), coordinate(b, widest)) })
	middle := (from + to) / 2
	split := coordinate(t.facilities[middle], widest)
	low, high := t.build(axes, from, middle), t.build(axes, middle, to)
	t.nodes[index] = node{from, to, widest, split, low, high}
	return index
}

// collect leaves in the sorter every facility up to some key, and at least count of them.
func (t *tree) collect(client, count int, s *sorter) {
	at := t.clients[client*t.dimension:][:t.dimension]
	// The smallest node around the client that is large enough tells how far to look.
	around := &t.nodes[0]
	for around.low != 0 && (around.to-around.from)/2 >= count {
		if at[around.axis] < around.split {
			around = &t.nodes[around.low]
		} else {
			around = &t.nodes[around.high]
		}
	}
	t.scan(around, at, math.Inf(1), s)
	if around != &t.nodes[0] {
		bound := s.bound(count)
		s.items = s.items[:0]
		t.search(&t.nodes[0], at, bound, s)
	}
}

func (t *tree) search(n *node, at []float64, bound float64, s *sorter) {
	if n.low == 0 {
		t.scan(n, at, bound, s)
		return
	}
	gap := at[n.axis] - n.split
	near := gap*gap <= bound
	if t.manhattan {
		near = math.Abs(gap) <= bound
	}
	if gap < 0 || near {
		t.search(&t.nodes[n.low], at, bound, s)
	}
	if gap >= 0 || near {
		t.search(&t.nodes[n.high], at, bound, s)
	}
}

// scan sums in the same order as Points.Distance does, so that the two never disagree on an order.
func (t *tree) scan(n *node, at []float64, bound float64, s *sorter) {
	facilities, axes := t.facilities[n.from:n.to], t.axes[n.from*t.dimension:]
	kept := len(s.items)
	items := slices.Grow(s.items, len(facilities))[:kept+len(facilities)]
	for position, i := range facilities {
		key := 0.0
		if t.dimension == 2 && !t.manhattan {
			dx, dy := at[0]-axes[2*position], at[1]-axes[2*position+1]
			key = float64(dx*dx) + float64(dy*dy)
		} else {
			key = t.key(at, axes[position*t.dimension:])
		}
		items[kept] = item{key, i}
		if key <= bound {
			kept++
		}
	}
	s.items = items[:kept]
}

func (t *tree) key(a, b []float64) (key float64) {
	for axis, x := range a {
		if t.manhattan {
			key += math.Abs(x - b[axis])
		} else {
			key += float64((x - b[axis]) * (x - b[axis]))
		}
	}
	return key
}

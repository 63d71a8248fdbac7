package hunt

import (
	"slices"
	"strconv"

	"github.com/ftmedian/ftmedian/problem"
)

// sketch is an instance that can be edited. Its distances are a graph's shortest paths, so they
// are a metric whatever a mutation does.
type sketch struct {
	r, nodes   int
	edges      []edge
	clients    []client
	facilities []facility
	rules      rules
}

type edge struct {
	u, v   int
	length float64
}

type client struct {
	node   int
	demand float64
}

type facility struct {
	node         int
	cost, weight float64
	fixed        bool
}

// numbering numbers names in the order in which it meets them.
type numbering map[string]int

func (n numbering) of(name string) int {
	if _, known := n[name]; !known {
		n[name] = len(n)
	}
	return n[name]
}

// sketchOf keeps a graph as it is. Any other metric becomes an edge per client and facility.
func sketchOf(in *problem.Instance) (*sketch, error) {
	rules, err := rulesOf(in)
	if err != nil {
		return nil, err
	}
	s := &sketch{r: in.R, rules: rules}
	for _, c := range in.Clients {
		s.clients = append(s.clients, client{s.addNode(), c.Demand})
	}
	for _, f := range in.Facilities {
		s.facilities = append(s.facilities, facility{s.addNode(), f.Cost, f.Weight, f.Fixed})
	}
	if graph, ok := in.Metric.(*problem.Graph); ok {
		s.copyGraph(graph)
		return s, nil
	}
	for j, c := range s.clients {
		for i, f := range s.facilities {
			s.join(c.node, f.node, in.Metric.Distance(j, i))
		}
	}
	for e := s.zeroEdge(); e >= 0; e = s.zeroEdge() {
		s.contract(e)
	}
	return s, nil
}

func (s *sketch) zeroEdge() int {
	return slices.IndexFunc(s.edges, func(e edge) bool { return e.length == 0 })
}

func (s *sketch) copyGraph(graph *problem.Graph) {
	nodes := numbering{}
	for _, e := range graph.Edges() {
		s.join(nodes.of(e.U), nodes.of(e.V), e.Length)
	}
	clients, facilities := graph.Nodes()
	for j, name := range clients {
		s.clients[j].node = nodes.of(name)
	}
	for i, name := range facilities {
		s.facilities[i].node = nodes.of(name)
	}
	s.nodes = len(nodes)
}

// instance returns an error if the sketch is malformed, disconnected or infeasible.
func (s *sketch) instance() (*problem.Instance, error) {
	names := make([]string, s.nodes)
	for node := range names {
		names[node] = "n" + strconv.Itoa(node+1)
	}
	in := &problem.Instance{R: s.r, Constraint: s.rules.constraint(s.facilities)}
	var edges []problem.Edge
	var clientsAt, facilitiesAt []string
	for _, e := range s.edges {
		edges = append(edges, problem.Edge{U: names[e.u], V: names[e.v], Length: e.length})
	}
	for j, c := range s.clients {
		in.Clients = append(in.Clients, problem.Client{ID: "c" + strconv.Itoa(j+1), Demand: c.demand})
		clientsAt = append(clientsAt, names[c.node])
	}
	for i, f := range s.facilities {
		in.Facilities = append(in.Facilities, problem.Facility{ID: "f" + strconv.Itoa(i+1), Cost: f.cost, Weight: f.weight, Fixed: f.fixed})
		facilitiesAt = append(facilitiesAt, names[f.node])
	}
	var err error
	if in.Metric, err = problem.NewGraph(edges, clientsAt, facilitiesAt); err != nil {
		return nil, err
	}
	if err := in.Validate(); err != nil {
		return nil, err
	}
	_, err = in.FeasibleSet()
	return in, err
}

func (s *sketch) clone() *sketch {
	return &sketch{s.r, s.nodes, slices.Clone(s.edges), slices.Clone(s.clients), slices.Clone(s.facilities), s.rules.clone()}
}

// size is what shrinking lowers.
func (s *sketch) size() int { return len(s.clients) + len(s.facilities) + len(s.edges) }

func (s *sketch) addNode() int {
	s.nodes++
	return s.nodes - 1
}

func (s *sketch) join(u, v int, length float64) {
	if u != v {
		s.edges = append(s.edges, edge{u, v, length})
	}
}

// addFacility returns the new facility's index.
func (s *sketch) addFacility(f facility, how relation, like int) int {
	s.rules.add(how, like, f.weight)
	s.facilities = append(s.facilities, f)
	return len(s.facilities) - 1
}

func (s *sketch) removeFacility(i int, contract bool) {
	s.rules.remove(i, contract, s.facilities[i].weight)
	s.facilities = without(s.facilities, i)
}

// removeNode takes away a node with its edges and all that stands on it.
func (s *sketch) removeNode(node int, contract bool) {
	s.edges = slices.DeleteFunc(s.edges, func(e edge) bool { return e.u == node || e.v == node })
	s.clients = slices.DeleteFunc(s.clients, func(c client) bool { return c.node == node })
	for i := len(s.facilities) - 1; i >= 0; i-- {
		if s.facilities[i].node == node {
			s.removeFacility(i, contract)
		}
	}
	s.nodes--
	s.rename(s.nodes, node)
}

// contract merges the ends of an edge.
func (s *sketch) contract(e int) {
	kept, gone := s.edges[e].u, s.edges[e].v
	s.rename(gone, kept)
	s.edges = slices.DeleteFunc(s.edges, func(e edge) bool { return e.u == e.v })
	if kept != gone {
		s.removeNode(gone, false)
	}
}

func (s *sketch) rename(old, to int) {
	follow := func(node *int) {
		if *node == old {
			*node = to
		}
	}
	for e := range s.edges {
		follow(&s.edges[e].u)
		follow(&s.edges[e].v)
	}
	for j := range s.clients {
		follow(&s.clients[j].node)
	}
	for i := range s.facilities {
		follow(&s.facilities[i].node)
	}
}

// component marks the nodes that can be reached from one.
func (s *sketch) component(start int) []bool {
	reached := make([]bool, s.nodes)
	reached[start] = true
	for grew := true; grew; {
		grew = false
		for _, e := range s.edges {
			if reached[e.u] != reached[e.v] {
				reached[e.u], reached[e.v], grew = true, true, true
			}
		}
	}
	return reached
}

// keepComponent removes every node that cannot be reached from one.
func (s *sketch) keepComponent(start int, contract bool) {
	reached := s.component(start)
	for node := len(reached) - 1; node >= 0; node-- {
		if !reached[node] {
			s.removeNode(node, contract)
		}
	}
}

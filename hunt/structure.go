package hunt

import "slices"

// twinNode copies a node with its edges and all that stands on it.
func (m *mutator) twinNode() {
	node, twin := m.someNode(), m.addNode()
	for _, e := range m.edges {
		if e.u == node || e.v == node {
			m.join(twin, e.u+e.v-node, e.length)
		}
	}
	for _, c := range m.clients {
		if c.node == node {
			m.clients = append(m.clients, client{twin, c.demand})
		}
	}
	how := pick(m.rng, []relation{series, series, series, parallel})
	for i, f := range m.facilities {
		if f.node == node {
			m.addFacility(facility{node: twin, cost: f.cost, weight: f.weight}, how, i)
		}
	}
}

func (m *mutator) dropNode() { m.removeNode(m.someNode(), m.rng.IntN(4) > 0) }

// dropBranch cuts an edge, and with it whatever hung from it.
func (m *mutator) dropBranch() {
	if e := m.edgeAt(m.someNode()); e >= 0 {
		m.edges = without(m.edges, e)
		m.keepComponent(pick(m.rng, m.clients).node, m.coin())
	}
}

// edgeAt draws an edge at a node, or returns -1.
func (m *mutator) edgeAt(node int) int {
	var at []int
	for n, e := range m.edges {
		if e.u == node || e.v == node {
			at = append(at, n)
		}
	}
	if len(at) == 0 {
		return -1
	}
	return pick(m.rng, at)
}

func (m *mutator) sprout(from int, length float64) int {
	node := m.addNode()
	m.join(from, node, length)
	return node
}

// growBranch hangs a client from a node, mostly with facilities at or beyond it. If it proposes a
// bundle first, it draws its neighbours' service out along the branch.
func (m *mutator) growBranch() {
	from := m.someNode()
	length, demand := m.lengthAt(from), m.someDemand()
	node := m.sprout(from, length)
	m.clients = append(m.clients, client{node, demand})
	count := m.r
	switch m.rng.IntN(6) {
	case 0:
		return
	case 1:
		count = 1 + m.rng.IntN(m.r)
	case 2:
		// Facilities at the client's own node.
	default:
		node = m.sprout(node, tidy(length*logUniform(m.rng, 0.9, 1.3)))
	}
	f := m.facilityFor(node, demand*length)
	first := m.addRelated(f)
	for range count - 1 {
		m.addFacility(f, series, first)
	}
}

// bridge puts a client between two nodes.
func (m *mutator) bridge() {
	from, to := m.someNode(), m.someNode()
	length := tidy(m.lengthAt(from) * logUniform(m.rng, 1, 4))
	node := m.sprout(from, length)
	m.join(node, to, tidy(length*logUniform(m.rng, 0.7, 1.4)))
	m.clients = append(m.clients, client{node, m.someDemand()})
}

// displace moves a client or a facility to another node, or a little way off its own.
func (m *mutator) displace() {
	node := &m.clients[m.rng.IntN(len(m.clients))].node
	if m.coin() {
		node = &m.facilities[m.rng.IntN(len(m.facilities))].node
	}
	if m.coin() {
		*node = m.someNode()
	} else {
		*node = m.sprout(*node, tidy(m.lengthAt(*node)*logUniform(m.rng, 0.01, 1)))
	}
}

// subdivide puts a client on an edge.
func (m *mutator) subdivide() {
	if at := m.edgeAt(m.someNode()); at >= 0 {
		e := m.edges[at]
		part := tidy(e.length * m.rng.Float64())
		m.edges = without(m.edges, at)
		node := m.sprout(e.u, part)
		m.join(node, e.v, tidy(max(0, e.length-part)))
		m.clients = append(m.clients, client{node, m.someDemand()})
	}
}

// rewire adds an edge, contracts one, or moves one's end.
func (m *mutator) rewire() {
	node := m.someNode()
	switch at := m.edgeAt(node); {
	case at < 0 || m.rng.IntN(3) == 0:
		m.join(node, m.someNode(), m.lengthAt(node))
	case m.coin():
		m.contract(at)
	default:
		length := m.edges[at].length
		m.edges = slices.Delete(m.edges, at, at+1)
		m.join(node, m.someNode(), length)
	}
}

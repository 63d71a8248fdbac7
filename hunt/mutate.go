package hunt

import (
	"math"
	"math/rand/v2"
	"slices"
)

// mutator edits one sketch at random.
type mutator struct {
	*sketch
	rng   *rand.Rand
	gamma float64
}

// mutations lists every kind of change, with its share of the draws.
var mutations = []struct {
	share int
	apply func(*mutator)
}{
	{24, retune(lengths)},
	{10, retune(demands)},
	{10, retune(costs)},
	{3, retune(weights)},
	{4, (*mutator).stretch},
	{3, (*mutator).fade},
	{6, (*mutator).twinNode},
	{5, (*mutator).dropNode},
	{3, (*mutator).dropBranch},
	{10, (*mutator).growBranch},
	{2, (*mutator).graftStar},
	{4, (*mutator).graftBall},
	{2, (*mutator).pinFacility},
	{2, (*mutator).bridge},
	{2, (*mutator).addClientAnywhere},
	{2, (*mutator).addFacilityAnywhere},
	{2, (*mutator).dropOne},
	{3, (*mutator).displace},
	{2, (*mutator).subdivide},
	{3, (*mutator).rewire},
	{2, (*mutator).regroup},
	{2, func(m *mutator) { m.rules.shake(m.rng) }},
}

// mutate makes one change, or with falling odds several. The sketch may end up malformed.
func (m *mutator) mutate() {
	total := 0
	for _, mutation := range mutations {
		total += mutation.share
	}
	for more := true; more && len(m.clients) > 0 && len(m.facilities) > 0; more = m.rng.IntN(3) == 0 {
		draw := m.rng.IntN(total)
		for _, mutation := range mutations {
			if draw -= mutation.share; draw < 0 {
				mutation.apply(m)
				break
			}
		}
	}
}

func (m *mutator) coin() bool { return m.rng.IntN(2) == 0 }

// someNode draws each kind of node equally often, so that a hub is not lost among its many leaves.
func (m *mutator) someNode() int {
	// Two nodes are of a kind when their numbers add up alike.
	signatures := make([]float64, m.nodes)
	for _, e := range m.edges {
		signatures[e.u] += e.length
		signatures[e.v] += e.length
	}
	for _, c := range m.clients {
		signatures[c.node] += math.Pi * c.demand
	}
	for _, f := range m.facilities {
		signatures[f.node] += math.E * f.cost
	}
	numbers := fields(signatures, func(x *float64) *float64 { return x })
	return slices.Index(numbers, pick(m.rng, pick(m.rng, classes(numbers))))
}

// lengthAt draws a length on the scale of a node's edges.
func (m *mutator) lengthAt(node int) float64 {
	var near []*float64
	for e := range m.edges {
		if m.edges[e].u == node || m.edges[e].v == node {
			near = append(near, &m.edges[e].length)
		}
	}
	return tidy(typical(m.rng, near) * logUniform(m.rng, 0.25, 1.5))
}

// someDemand is mostly far lighter than the rest. Such a client adds nothing to the LP's value,
// yet steers the rounding as much as any other.
func (m *mutator) someDemand() float64 {
	if m.rng.IntN(4) == 0 {
		return typical(m.rng, demands(m.sketch))
	}
	_, heaviest := span(demands(m.sketch))
	return tidy(heaviest * logUniform(m.rng, 1e-3, 3e-2))
}

// facilityFor draws a facility that a client would pay for, to save the given service cost.
func (m *mutator) facilityFor(node int, service float64) facility {
	f := facility{node: node, cost: tidy(service * logUniform(m.rng, 1e-3, 1)), weight: 1}
	if cheapest, _ := span(costs(m.sketch)); m.coin() {
		// The auxiliary LP sees little but opening costs, so the cheapest facility of a bundle opens.
		f.cost = tidy(min(f.cost, cheapest*logUniform(m.rng, 0.5, 1)))
	}
	if all := weights(m.sketch); len(all) > 0 {
		f.weight = tidy(typical(m.rng, all) * pick(m.rng, []float64{1, 1, 0, logUniform(m.rng, 1e-3, 1)}))
	}
	return f
}

func (m *mutator) addRelated(f facility) int {
	return m.addFacility(f, pick(m.rng, []relation{coloop, coloop, parallel, series}), m.rng.IntN(len(m.facilities)))
}

// stretch lengthens a class of edges and lightens the clients on them, which keeps their LP cost.
func (m *mutator) stretch() {
	if len(m.edges) == 0 {
		return
	}
	length, factor := typical(m.rng, lengths(m.sketch)), step(m.rng)
	touched := make([]bool, m.nodes)
	for n, e := range m.edges {
		if e.length == length {
			m.edges[n].length, touched[e.u], touched[e.v] = tidy(length*factor), true, true
		}
	}
	for j, c := range m.clients {
		if touched[c.node] {
			m.clients[j].demand = tidy(c.demand / factor)
		}
	}
}

// fade scales all small demands and costs together, which keeps the choices among them.
func (m *mutator) fade() {
	factor := step(m.rng)
	for _, of := range []quantity{demands, costs} {
		numbers := of(m.sketch)
		limit := typical(m.rng, numbers)
		for _, x := range numbers {
			if *x <= limit {
				*x = tidy(*x * factor)
			}
		}
	}
}

func (m *mutator) addClientAnywhere() {
	m.clients = append(m.clients, client{m.someNode(), m.someDemand()})
}

func (m *mutator) addFacilityAnywhere() {
	node := m.someNode()
	m.addRelated(m.facilityFor(node, m.someDemand()*m.lengthAt(node)))
}

func (m *mutator) dropOne() {
	if m.coin() {
		m.clients = without(m.clients, m.rng.IntN(len(m.clients)))
	} else {
		m.removeFacility(m.rng.IntN(len(m.facilities)), m.coin())
	}
}

// regroup gives a facility another place in the constraint.
func (m *mutator) regroup() {
	if len(m.facilities) > 1 {
		i := m.rng.IntN(len(m.facilities))
		f := m.facilities[i]
		m.removeFacility(i, m.coin())
		m.addRelated(f)
	}
}

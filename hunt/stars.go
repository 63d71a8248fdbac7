package hunt

// largestStar bounds the leaves that a mutation adds, however large γ is.
const largestStar = 100

// A star is a hub, and leaves that are one facility short. The LP spreads that shortfall over all
// leaves, which makes a star the simplest source of a fractional y. Random graphs hardly ever have one.
type star struct {
	leaves        int
	spoke, demand float64
	// rival is the facility that the hub competes with. It may be the first leaf's, yet to be added.
	rival int
}

// someLeaves draws a multiple of 3γ + 1, above which a star's clients are dangerous.
func (m *mutator) someLeaves(least, most float64) int {
	return max(2, int(min(3*m.gamma+1, largestStar)*logUniform(m.rng, least, most)))
}

// addStar returns the nodes of the hub and of the last leaf.
func (m *mutator) addStar(s star) (hub, leaf int) {
	hub = m.addNode()
	f := m.facilityFor(hub, s.spoke*s.demand/float64(s.leaves))
	first := len(m.facilities)
	for range s.leaves {
		leaf = m.sprout(hub, s.spoke)
		m.clients = append(m.clients, client{leaf, s.demand})
		f.node = leaf
		for range m.r {
			if len(m.facilities) == first {
				m.addFacility(f, loop, 0)
			} else {
				m.addFacility(f, series, first)
			}
		}
	}
	f.node, f.cost = hub, tidy(f.cost*logUniform(m.rng, 0.8, 4))
	m.addFacility(f, parallel, s.rival)
	return hub, leaf
}

// graftStar adds a star and joins its hub or a leaf to a node.
func (m *mutator) graftStar() {
	to := m.someNode()
	hub, leaf := m.addStar(star{m.someLeaves(0.3, 1.8), m.lengthAt(to), m.someDemand(), len(m.facilities)})
	m.join(to, pick(m.rng, []int{hub, leaf}), m.lengthAt(to))
}

// graftBall puts a node inside the ball of a dangerous client, which freezes the queues of those
// who rely on the node. The client is a leaf of a new star, and the last to get a bundle or a facility.
func (m *mutator) graftBall() {
	to := m.someNode()
	s := star{m.someLeaves(1.3, 2), m.lengthAt(to), m.someDemand(), len(m.facilities)}
	_, leaf := m.addStar(s)
	m.edges[len(m.edges)-1].length = tidy(s.spoke * 1.01)
	own := &m.facilities[len(m.facilities)-2]
	own.cost = tidy(own.cost + s.spoke*s.demand*logUniform(m.rng, 0.01, 0.1))
	m.join(to, leaf, tidy(s.spoke/m.gamma*logUniform(m.rng, 0.7, 1)))
}

// pinFacility adds a distant star whose hub competes with a facility. If the star is heavy enough,
// the LP gives the hub its sliver and holds the facility just below 1.
func (m *mutator) pinFacility() {
	i := m.rng.IntN(len(m.facilities))
	node := m.facilities[i].node
	s := star{m.someLeaves(0.5, 1.5), m.lengthAt(node), tidy(typical(m.rng, demands(m.sketch)) * logUniform(m.rng, 0.1, 3)), i}
	hub, _ := m.addStar(s)
	m.join(node, hub, tidy(10*s.spoke))
}

package hunt

import (
	"slices"

	"github.com/ftmedian/ftmedian/generators"
)

// restart replaces the sketch by a fresh one: a generator's instance, a random graph or cover, or a star.
func (m *mutator) restart(kind string, r int) error {
	m.sketch = &sketch{r: r, rules: emptyRules(kind)}
	switch m.rng.IntN(6) {
	case 0:
		m.randomGraph()
	case 1, 2:
		m.randomCover()
	case 3:
		m.addStar(star{leaves: m.someLeaves(0.7, 1.5), spoke: 100, demand: 1})
	default:
		return m.generate(kind)
	}
	return nil
}

func (m *mutator) randomGraph() {
	m.addNode()
	for range 2*m.r + 1 + m.rng.IntN(10) {
		m.sprout(m.rng.IntN(m.nodes), tidy(logUniform(m.rng, 10, 100)))
	}
	for range m.rng.IntN(m.nodes) {
		m.join(m.rng.IntN(m.nodes), m.rng.IntN(m.nodes), tidy(logUniform(m.rng, 10, 100)))
	}
	for node := range m.nodes {
		if node == 0 || m.coin() {
			m.clients = append(m.clients, client{node, tidy(logUniform(m.rng, 0.1, 1))})
		}
		m.addEntangled(m.facilityFor(node, 100))
	}
}

// addEntangled builds a random constraint facility by facility. The first r + 1 bring room.
func (m *mutator) addEntangled(f facility) {
	if len(m.facilities) <= m.r {
		m.addFacility(f, coloop, 0)
	} else {
		m.addFacility(f, pick(m.rng, []relation{parallel, parallel, series, coloop}), m.rng.IntN(len(m.facilities)))
	}
}

// randomCover joins each client to a few facilities, at nearly one length. As in set cover, that
// makes the LP fractional and gives a local search somewhere to get stuck.
func (m *mutator) randomCover() {
	cost := logUniform(m.rng, 30, 300)
	for range 2*m.r + 1 + m.rng.IntN(10) {
		f := facility{node: m.addNode(), cost: tidy(cost * logUniform(m.rng, 1, 1.2)), weight: 1}
		m.addEntangled(f)
	}
	sites, degree := m.nodes, m.r+1+m.rng.IntN(2)
	for range sites + m.rng.IntN(sites) {
		node := m.addNode()
		m.clients = append(m.clients, client{node, 1})
		for _, site := range m.rng.Perm(sites)[:min(degree, sites)] {
			m.join(node, site, tidy(logUniform(m.rng, 100, 110)))
		}
	}
}

// generate draws a small instance of some family that takes the constraint.
func (m *mutator) generate(kind string) error {
	family := pick(m.rng, slices.DeleteFunc(generators.Families(), func(f generators.Family) bool {
		return !slices.Contains(f.Constraints, kind)
	}))
	leaves := m.someLeaves(0.5, 1.5)
	small := map[string]int{
		"clients": 3 + m.rng.IntN(6), "facilities": 2*m.r + 1 + m.rng.IntN(6), "opening_cost": 1 + m.rng.IntN(50),
		"stars": 1, "min_leaves": leaves, "max_leaves": leaves, "light_clients": m.rng.IntN(3),
	}
	req := generators.Request{
		Family: family.Name, Params: map[string]float64{}, Constraint: generators.Constraint{Type: kind}, R: m.r, Seed: m.rng.Uint64(),
	}
	for _, param := range family.Params {
		if value, set := small[param.Name]; set {
			req.Params[param.Name] = max(param.Min, float64(value))
		}
	}
	in, err := generators.Generate(req)
	if err == nil {
		m.sketch, err = sketchOf(in)
	}
	return err
}

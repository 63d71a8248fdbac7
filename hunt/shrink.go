package hunt

import (
	"context"
)

// shrinkLoss is the share of its value that a find may lose to become simpler.
const shrinkLoss = 1e-3

// shrink takes parts away and shortens numbers, for as long as the value holds.
func (s *search) shrink(ctx context.Context, best *candidate) *candidate {
	needed := best.value * (1 - shrinkLoss)
	wanted := func(c *candidate) use {
		if c.value < needed {
			return useless
		}
		return champion
	}
	try := func(edit func(*sketch)) bool {
		c := &candidate{sketch: best.clone()}
		edit(c.sketch)
		var err error
		if c.instance, err = c.sketch.instance(); err != nil || ctx.Err() != nil {
			return false
		}
		s.assessAll(ctx, []*candidate{c}, wanted)
		if c.value > 0 {
			best = c
		}
		return c.value > 0
	}
	for _, edits := range []func(*sketch) []func(*sketch){removals, simplifications, removals} {
		// After a success the edits are listed anew, and tried from the same place on, round and round.
		list := edits(best.sketch)
		for at, misses := 0, 0; misses < len(list) && ctx.Err() == nil; {
			if try(list[at%len(list)]) {
				list, misses = edits(best.sketch), 0
			} else {
				at, misses = (at+1)%len(list), misses+1
			}
		}
	}
	return best
}

// removals lists the ways to make a sketch smaller, the largest steps first.
func removals(s *sketch) []func(*sketch) {
	var edits []func(*sketch)
	for _, contract := range []bool{true, false} {
		for e, cut := range s.edges {
			for _, kept := range []int{cut.u, cut.v} {
				edits = append(edits, func(s *sketch) {
					s.edges = without(s.edges, e)
					s.keepComponent(kept, contract)
				})
			}
		}
		for i := range s.facilities {
			edits = append(edits, func(s *sketch) { s.removeFacility(i, contract) })
		}
	}
	for j := range s.clients {
		edits = append(edits, func(s *sketch) { s.clients = without(s.clients, j) })
	}
	for e := range s.edges {
		edits = append(edits, func(s *sketch) { s.contract(e) })
	}
	return edits
}

// simplifications lists the ways to give a class of numbers fewer digits, or to merge it into a larger class.
func simplifications(s *sketch) []func(*sketch) {
	var edits []func(*sketch)
	for _, of := range []quantity{lengths, demands, costs, weights} {
		all := classes(of(s))
		for n, class := range all {
			old := *class[0]
			become := func(value float64) {
				edits = append(edits, func(s *sketch) { assign(classes(of(s))[n], value) })
			}
			for _, other := range all {
				if value := *other[0]; value != old && len(other) >= len(class) && value > old/2 && value < 2*old {
					become(value)
				}
			}
			for digits := 1; digits <= 4 && significant(old, digits) != old; digits++ {
				become(significant(old, digits))
			}
		}
	}
	return edits
}

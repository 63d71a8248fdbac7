package rounding

import (
	"cmp"
	"slices"
)

// makeIntegral turns the last vertex into a set of facilities. Under a matroid it is integral
// already. Under a knapsack (section 4.1) its fractions form one chain with T ≤ 2 non-tight ends:
//
//   - T = 0: there is no chain, so the paper's flow has nothing to do.
//   - T = 1: the non-tight facility closes, and each bundle along the chain takes the next facility.
//   - T = 2: the same, and the lighter end opens.
//
// The facilities within the chain are fully open either way, so only its ends need a decision.
func (r *run) makeIntegral(z []Share) (open []int) {
	for i, volume := range byFacility(z, len(r.y)) {
		if volume >= 1-vertexTolerance {
			open = append(open, i)
		} else if volume > 0 {
			r.NonTight = append(r.NonTight, i)
		}
	}
	if len(r.NonTight) >= 2 {
		open = append(open, slices.MinFunc(r.NonTight, func(a, b int) int {
			first, second := r.in.Facilities[a], r.in.Facilities[b]
			return cmp.Or(cmp.Compare(first.Weight, second.Weight), cmp.Compare(first.Cost, second.Cost))
		}))
	}
	slices.Sort(open)
	return open
}

package rounding

import (
	"math/rand/v2"
	"slices"
)

// objectives returns the auxiliary LP's objective, and then those that break its ties.
func (a *auxiliary) objectives() []func(Share) float64 {
	paper := func(s Share) float64 { return a.cost(s.Facility) }
	fewest := func(Share) float64 { return 1 }
	lowest := func(s Share) float64 { return float64(s.Facility + 1) }
	// Equal sums of indices still tie. Weights in general position leave one vertex.
	unique := func(s Share) float64 { return noise(uint64(s.Bundle+1), s.Facility) }
	switch a.opt.TieBreak {
	case AtRandom:
		return []func(Share) float64{paper, func(s Share) float64 { return noise(^a.opt.Seed, s.Facility) }, unique}
	case Guided:
		return []func(Share) float64{paper, a.safeDistances(), fewest, lowest, unique}
	}
	return []func(Share) float64{paper, fewest, lowest, unique}
}

// noise is a number in [0, 1) that depends on nothing but its arguments.
func noise(seed uint64, facility int) float64 {
	const spread = 0x9e3779b97f4a7c15
	return rand.New(rand.NewPCG(seed*spread, uint64(facility+1)*spread)).Float64()
}

// safeDistances prices a facility in a bundle by its distances to the safe clients that queue it.
func (a *auxiliary) safeDistances() func(Share) float64 {
	if a.guide == nil {
		a.guide = map[[2]int]float64{}
		facilitiesOf := make([][]int, len(a.Bundles))
		for _, share := range a.z {
			if share.Bundle != none {
				facilitiesOf[share.Bundle] = append(facilitiesOf[share.Bundle], share.Facility)
			}
		}
		for j, queue := range a.Queues {
			if _, dangerous := slices.BinarySearch(a.Dangerous, j); dangerous {
				continue
			}
			for _, bundle := range queue {
				for _, i := range facilitiesOf[bundle] {
					a.guide[[2]int{i, bundle}] += a.in.Clients[j].Demand * a.in.Metric.Distance(j, i)
				}
			}
		}
	}
	return func(s Share) float64 { return a.guide[[2]int{s.Facility, s.Bundle}] }
}

package hunt

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// With this exponent an instance of twice the size must be 0.7% worse for the algorithm.
	// Otherwise junk piles up, and slows every solve.
	parsimony = 0.01
	// leastGain keeps the search from spending its time on the last digits.
	leastGain = 1e-4
	// An excess below leastExcess may be the solver's tolerance.
	leastExcess = 1e-6
)

// fitness counts only what exceeds the target's least value, so that the parsimony never prefers a
// ratio of 1 to one just above it.
func (c *candidate) fitness() float64 {
	return (c.excess() + leastExcess) * math.Pow(float64(c.size()), -parsimony)
}

func (c *candidate) excess() float64 { return max(0, c.value-c.least-leastExcess) }

func (c *candidate) beats(other *candidate) bool { return c.fitness() > other.fitness()*(1+leastGain) }

// archive holds the fittest candidate of each niche (MAP-Elites). The first is the champion.
type archive []*candidate

func (a *archive) find(n niche) int {
	return slices.IndexFunc(*a, func(c *candidate) bool { return c.niche == n })
}

func (a *archive) use(c *candidate) use {
	if len(*a) == 0 || c.fitness() > (*a)[0].fitness() && (c.niche != (*a)[0].niche || c.beats((*a)[0])) {
		return champion
	}
	if at := a.find(c.niche); at < 0 || c.beats((*a)[at]) {
		return steppingStone
	}
	return useless
}

func (a *archive) admit(c *candidate) {
	if at := a.find(c.niche); at >= 0 {
		*a = without(*a, at)
	}
	*a = append(*a, c)
	slices.SortStableFunc(*a, func(a, b *candidate) int { return cmp.Compare(b.fitness(), a.fitness()) })
}

// parent favours the fittest, but gives every niche its turn.
func (a *archive) parent(rng *rand.Rand) *candidate {
	return (*a)[min(int(logUniform(rng, 1, float64(len(*a)+1))), len(*a))-1]
}

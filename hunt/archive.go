package hunt

import (
	"cmp"
	"math/rand/v2"
	"slices"
)

// archive holds the best candidate of each niche, best first (MAP-Elites).
type archive []*candidate

func (a archive) find(n niche) int {
	return slices.IndexFunc(a, func(c *candidate) bool { return c.niche == n })
}

// floor is the value that a candidate needs to enter. A little below the holder's is enough, so
// that a niche can drift along a plateau.
func (a archive) floor(n niche) float64 {
	if at := a.find(n); at >= 0 {
		return a[at].value
	}
	return 0
}

func (a *archive) admit(c *candidate) {
	if at := a.find(c.niche); at < 0 {
		*a = append(*a, c)
	} else if compare(c, (*a)[at]) <= 0 {
		(*a)[at] = c
	}
	slices.SortStableFunc(*a, compare)
}

// compare puts the higher value first, and of equal values the smaller instance.
func compare(a, b *candidate) int {
	return cmp.Or(cmp.Compare(significant(b.value, 9), significant(a.value, 9)), cmp.Compare(a.size(), b.size()))
}

// parent favours the best, but gives every niche its turn.
func (a archive) parent(rng *rand.Rand) *candidate {
	return a[int(logUniform(rng, 1, float64(len(a)+1)))-1]
}

package matroid_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/ftmedian/ftmedian/problem/matroid"
)

// defined is a matroid beside its textbook definition, which shares no code with it.
type defined struct {
	matroid.Matroid
	byDefinition func(set []int) bool
}

// definitions draws each kind of matroid on a few elements, loops and parallel ones among them.
var definitions = map[string]func(rng *rand.Rand, size int) defined{
	"free": func(*rand.Rand, int) defined { return defined{matroid.Free{}, func([]int) bool { return true }} },
	"uniform": func(rng *rand.Rand, size int) defined {
		k := rng.IntN(size + 2)
		return defined{matroid.Uniform{K: k}, func(set []int) bool { return len(set) <= k }}
	},
	"partition": func(rng *rand.Rand, size int) defined {
		var groups []matroid.Group
		for members := range slices.Chunk(rng.Perm(size)[1:], 1+rng.IntN(4)) {
			groups = append(groups, matroid.Group{Members: members, Limit: rng.IntN(3)})
		}
		return defined{matroid.Partition{Groups: groups}, withinLimits(groups)}
	},
	"laminar": func(rng *rand.Rand, size int) defined {
		groups := nestedGroups(rng, rng.Perm(size))
		rng.Shuffle(len(groups), func(a, b int) { groups[a], groups[b] = groups[b], groups[a] })
		return defined{matroid.Laminar{Groups: groups}, withinLimits(groups)}
	},
	"graphic": func(rng *rand.Rand, size int) defined {
		edges, incidence := make([][2]string, size), make([][]int64, size)
		for e := range edges {
			u, v := rng.IntN(6), rng.IntN(6)
			edges[e], incidence[e] = [2]string{strconv.Itoa(u), strconv.Itoa(v)}, make([]int64, 6)
			incidence[e][u]++
			incidence[e][v]--
		}
		return defined{matroid.Graphic{Edges: edges}, linearlyIndependent(incidence)}
	},
	"transversal": func(rng *rand.Rand, size int) defined {
		slots := make([][]int, rng.IntN(7))
		for s := range slots {
			slots[s] = rng.Perm(size)[:rng.IntN(4)]
		}
		return defined{matroid.Transversal{Slots: slots}, func(set []int) bool { return canMatch(set, slots) }}
	},
	"linear": func(rng *rand.Rand, size int) defined {
		return definedLinear(rng, size, []int64{0, 0, 0, 1, -1, 2})
	},
	// The two largest primes below 2^62 are the first moduli, and so the likeliest to mislead.
	"linear, huge entries": func(rng *rand.Rand, size int) defined {
		const first, second = 1<<62 - 57, 1<<62 - 87
		return definedLinear(rng, size, []int64{0, 0, 0, 0, 1, first, -first, second, first + 1, 1<<63 - 1, -1 << 63})
	},
}

func definedLinear(rng *rand.Rand, size int, entries []int64) defined {
	vectors, dimension := make([][]int64, size), 1+rng.IntN(5)
	for e := range vectors {
		for range dimension {
			vectors[e] = append(vectors[e], entries[rng.IntN(len(entries))])
		}
	}
	return defined{matroid.Linear{Vectors: vectors}, linearlyIndependent(vectors)}
}

func nestedGroups(rng *rand.Rand, members []int) []matroid.Group {
	var groups []matroid.Group
	for range rng.IntN(3) {
		groups = append(groups, matroid.Group{Members: members, Limit: len(members)/2 + rng.IntN(2)})
	}
	if len(members) == 1 {
		return groups
	}
	cut := 1 + rng.IntN(len(members)-1)
	return slices.Concat(groups, nestedGroups(rng, members[:cut]), nestedGroups(rng, members[cut:]))
}

func withinLimits(groups []matroid.Group) func([]int) bool {
	return func(set []int) bool {
		return !slices.ContainsFunc(groups, func(g matroid.Group) bool {
			inside := slices.DeleteFunc(slices.Clone(set), func(e int) bool { return !slices.Contains(g.Members, e) })
			return len(inside) > g.Limit
		})
	}
}

func canMatch(set []int, slots [][]int) bool {
	for s, slot := range slots {
		if len(set) > 0 && slices.Contains(slot, set[0]) && canMatch(set[1:], slices.Concat(slots[:s], slots[s+1:])) {
			return true
		}
	}
	return len(set) == 0
}

// linearlyIndependent is Gaussian elimination in exact integers.
func linearlyIndependent(vectors [][]int64) func([]int) bool {
	nonZero := func(x *big.Int) bool { return x.Sign() != 0 }
	return func(set []int) bool {
		var reduced [][]*big.Int
		for _, e := range set {
			var row []*big.Int
			for _, x := range vectors[e] {
				row = append(row, big.NewInt(x))
			}
			for _, earlier := range reduced {
				pivot := slices.IndexFunc(earlier, nonZero)
				factor := new(big.Int).Set(row[pivot])
				for axis, x := range row {
					x.Mul(x, earlier[pivot]).Sub(x, new(big.Int).Mul(earlier[axis], factor))
				}
			}
			if !slices.ContainsFunc(row, nonZero) {
				return false
			}
			reduced = append(reduced, row)
		}
		return true
	}
}

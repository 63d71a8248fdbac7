package baselines

import (
	"context"
	"slices"

	"github.com/ftmedian/ftmedian/internal/seed"
	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/matroid"
)

// Random is the floor: it takes the facilities in a random order and opens each that fits, without
// a look at any cost. Where all of them fit, it opens a random number of them, at least r.
func Random(_ context.Context, in *problem.Instance, opt Options) ([]int, error) {
	if err := check(in); err != nil {
		return nil, err
	}
	random := seed.Stream(opt.Seed, "random")
	order := random.Perm(len(in.Facilities))
	open := matroid.NewSet(in.Constraint.Matroid, len(order))
	for _, i := range in.Fixed() {
		open.Add(i)
	}
	required, weight := max(in.R, len(open.Members())), in.Weight(open.Members())
	for _, i := range order {
		facility := in.Facilities[i]
		if facility.Fixed || !open.CanAdd(i) || in.Constraint.Knapsack && !in.Constraint.Fits(weight+facility.Weight) {
			continue
		}
		if leavesRoomForR(in, open.Members(), i, order) {
			open.Add(i)
			weight += facility.Weight
		}
	}
	set := open.Members()
	if len(set) == len(order) {
		set = set[:required+random.IntN(len(set)-required+1)]
	}
	return slices.Sorted(slices.Values(set)), nil
}

// leavesRoomForR reports whether r facilities can still open once i has joined the open ones.
// In a matroid they always can.
func leavesRoomForR(in *problem.Instance, open []int, i int, all []int) bool {
	if !in.Constraint.Knapsack || len(open)+1 >= in.R {
		return true
	}
	_, ok := in.Complete(append(slices.Clone(open), i), all)
	return ok
}

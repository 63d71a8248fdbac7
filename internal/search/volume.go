package search

import (
	"cmp"
	"slices"

	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/matroid"
)

// ByVolume rounds y the naive way: by decreasing volume, it opens each facility that fits, until as
// many are open as y's volume amounts to. With a nil y it returns any feasible set.
func ByVolume(in *problem.Instance, y []float64) ([]int, error) {
	if y == nil {
		return in.FeasibleSet()
	}
	order, total := make([]int, len(y)), 0.0
	for i, volume := range y {
		order[i], total = i, total+volume
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(y[b], y[a]) })
	open := matroid.NewSet(in.Constraint.Matroid, len(y))
	for _, i := range in.Fixed() {
		open.Add(i)
	}
	for _, i := range order {
		if y[i] <= 0 || float64(len(open.Members())) >= total-0.5 {
			break
		}
		if !in.Facilities[i].Fixed && open.CanAdd(i) && LeavesRoom(in, open.Members(), i, order) {
			open.Add(i)
		}
	}
	if set, ok := in.Complete(open.Members(), order); ok {
		return slices.Sorted(slices.Values(set)), nil
	}
	return in.FeasibleSet()
}

// LeavesRoom reports whether a knapsack still holds r facilities, out of all, once i has joined the
// open ones. A matroid that takes i always does.
func LeavesRoom(in *problem.Instance, open []int, i int, all []int) bool {
	if !in.Constraint.Knapsack {
		return true
	}
	_, ok := in.Complete(append(slices.Clip(open), i), all)
	return ok
}

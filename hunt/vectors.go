package hunt

import (
	"math/rand/v2"
	"slices"

	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/matroid"
)

// largestPivot keeps the products of a contraction from overflowing.
const largestPivot = 1 << 20

// vectors is a linear matroid.
type vectors struct{ rows [][]int64 }

func (v *vectors) clone() rules {
	rows := make([][]int64, len(v.rows))
	for i, row := range v.rows {
		rows[i] = slices.Clone(row)
	}
	return &vectors{rows}
}

func (v *vectors) dimension() int {
	if len(v.rows) == 0 {
		return 0
	}
	return len(v.rows[0])
}

func (v *vectors) add(how relation, like int, _ float64) {
	row := make([]int64, v.dimension())
	if how == parallel {
		copy(row, v.rows[like])
	}
	if how.bringsRoom() {
		row = append(row, 1)
		for i := range v.rows {
			v.rows[i] = append(v.rows[i], 0)
		}
	}
	if how == series {
		v.rows[like][len(row)-1] = 1
	}
	v.rows = append(v.rows, row)
}

func (v *vectors) remove(i int, contract bool, _ float64) {
	gone := v.rows[i]
	pivot := slices.IndexFunc(gone, func(x int64) bool { return x != 0 })
	contract = contract && pivot >= 0 && !slices.ContainsFunc(slices.Concat(v.rows...), func(x int64) bool {
		return x > largestPivot || x < -largestPivot
	})
	v.rows = without(v.rows, i)
	for _, row := range v.rows {
		if contract && row[pivot] != 0 {
			factor := row[pivot]
			for axis := range row {
				row[axis] = row[axis]*gone[pivot] - gone[axis]*factor
			}
		}
	}
	v.dropEmptyAxes()
}

func (v *vectors) dropEmptyAxes() {
	for axis := v.dimension() - 1; axis >= 0; axis-- {
		if !slices.ContainsFunc(v.rows, func(row []int64) bool { return row[axis] != 0 }) {
			for i := range v.rows {
				v.rows[i] = without(v.rows[i], axis)
			}
		}
	}
}

func (v *vectors) shake(rng *rand.Rand) {
	if v.dimension() > 0 {
		pick(rng, v.rows)[rng.IntN(v.dimension())] = rng.Int64N(5) - 2
	}
}

func (v *vectors) constraint([]facility) problem.Constraint {
	return problem.Constraint{Matroid: matroid.Linear{Vectors: v.rows}}
}

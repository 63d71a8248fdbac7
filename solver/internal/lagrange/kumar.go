package lagrange

import (
	"cmp"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/problem"
)

// kumarSlack widens each radius, so that a rounding error never cuts off an optimum on its edge.
const kumarSlack = 1e-9

// Neighbourhood is what Kumar's radius needs to know of one client.
type Neighbourhood struct {
	// Shifts is problem.Instance.ClientShifts, by client.
	Shifts []float64
	in     *problem.Instance
	order  []int
}

// NewNeighbourhood measures a client against all others.
func NewNeighbourhood(in *problem.Instance, client int) Neighbourhood {
	n := Neighbourhood{make([]float64, len(in.Clients)), in, make([]int, len(in.Clients))}
	in.ClientShifts(client, math.Inf(1), n.Shifts)
	for j := range n.order {
		n.order[j] = j
	}
	slices.SortFunc(n.order, func(a, b int) int { return cmp.Or(cmp.Compare(n.Shifts[a], n.Shifts[b]), a-b) })
	return n
}

// Radius is Δ_j, the largest δ with Σ_j' w_j'·max(0, δ − d(j,j')) ≤ guess. A solution that costs at
// most guess has r open facilities within it.
func (n Neighbourhood) Radius(guess float64) float64 {
	radius, demand := 0.0, 0.0
	for _, j := range n.order {
		rise := demand * (n.Shifts[j] - radius)
		if rise > guess {
			break
		}
		radius, demand, guess = n.Shifts[j], demand+n.in.Clients[j].Demand, guess-rise
	}
	return (radius + guess/demand) * (1 + kumarSlack)
}

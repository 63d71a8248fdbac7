package rounding

import (
	"cmp"
	"context"
	"slices"
)

// findDangerous returns D: the clients with d_max(j) > 3γ·d_av^r(j) (section 3.1).
func (r *run) findDangerous() (dangerous []int) {
	for j, c := range r.clients {
		if c.reach > 3*r.opt.Gamma*(c.lastAverage+averageTolerance*c.reach) {
			dangerous = append(dangerous, j)
		}
	}
	return dangerous
}

// filterDangerous chooses D' and its balls. By increasing d_av, each unmarked dangerous client
// marks those in conflict with it: d(j,j') ≤ 6·max(d_av(j), d_av(j')).
func (r *run) filterDangerous(ctx context.Context) error {
	r.ballsOf = map[int][]int{}
	for unmarked := r.byAverage(r.Dangerous); len(unmarked) > 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		centre := r.clients[unmarked[0]]
		ball := Ball{Centre: unmarked[0], Radius: centre.reach / r.opt.Gamma}
		distanceTo := r.in.ClientDistances(ball.Centre)
		unmarked = slices.DeleteFunc(unmarked, func(j int) bool {
			other := r.clients[j]
			noise := averageTolerance * max(centre.reach, other.reach)
			if distanceTo(j) > 6*(max(centre.average, other.average)+noise) {
				return false
			}
			ball.Marked, ball.Demand = append(ball.Marked, j), ball.Demand+r.in.Clients[j].Demand
			return true
		})
		for _, piece := range centre.pieces {
			if piece.distance <= ball.Radius {
				ball.Facilities = append(ball.Facilities, piece.Facility)
				r.ballsOf[piece.Facility] = append(r.ballsOf[piece.Facility], len(r.Balls))
			}
		}
		r.Balls = append(r.Balls, ball)
	}
	return nil
}

// byAverage orders clients by d_av, and by index among those that differ by noise only.
func (r *run) byAverage(clients []int) []int {
	order := slices.SortedFunc(slices.Values(clients), func(a, b int) int {
		return cmp.Compare(r.clients[a].average, r.clients[b].average)
	})
	for first := 0; first < len(order); {
		head, end := r.clients[order[first]], first+1
		for end < len(order) && r.clients[order[end]].average <= head.average+averageTolerance*head.reach {
			end++
		}
		slices.Sort(order[first:end])
		first = end
	}
	return order
}

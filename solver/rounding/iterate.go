package rounding

import (
	"context"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/problem/matroid"
)

// auxiliary is the LP M-IR, or K-IR, as ALG-Iterative changes it.
type auxiliary struct {
	*run
	// z has one variable for all copies of a facility in one bundle, since nothing tells them apart.
	z []Share
	// decided marks the balls whose centres are in D0 or D1.
	decided     []bool
	bundleCount int
	ranks       []matroid.Group
	// guide is the Guided tie-break's cost of a facility in a bundle.
	guide map[[2]int]float64
}

// roundIteratively is ALG-Iterative (algorithm 2). It returns the positive entries of the last vertex.
func (r *run) roundIteratively(ctx context.Context) ([]Share, error) {
	a := &auxiliary{run: r, z: r.firstVariables(), decided: make([]bool, len(r.Balls)), bundleCount: len(r.Bundles)}
	a.ranks, _ = matroid.Inequalities(r.in.Constraint.Matroid, len(r.y))
	a.ranks = slices.Clip(a.ranks)
	for {
		if err := a.findVertex(ctx); err != nil {
			return nil, err
		}
		a.z = slices.DeleteFunc(a.z, func(s Share) bool { return s.Value <= vertexTolerance })
		step := Iteration{Objective: a.objective(), Created: none}
		if r.opt.Trace {
			step.Z = slices.Clone(a.z)
		}
		volumes := a.ballVolumes()
		if step.Ball = a.undecidedWith(volumes, r.in.R); step.Ball != none {
			step.Full, step.Created = true, a.bundleCount
			step.Removed = a.bundleRestOf(step.Ball)
			r.counters.D1++
			r.counters.ShellsRemoved += len(step.Removed)
		} else if step.Ball = a.undecidedWith(volumes, r.in.R-1); step.Ball != none {
			r.counters.D0++
		}
		r.Iterations = append(r.Iterations, step)
		if step.Ball == none {
			return a.z, nil
		}
		a.decided[step.Ball] = true
	}
}

// firstVariables lists each facility's copies in each bundle, and those in none.
func (r *run) firstVariables() (z []Share) {
	free := slices.Clone(r.y)
	for bundle, b := range r.Bundles {
		first := len(z)
		for _, piece := range b.Pieces {
			free[piece.Facility] -= piece.volume()
			if share := (Share{Facility: piece.Facility, Bundle: bundle}); !slices.Contains(z[first:], share) {
				z = append(z, share)
			}
		}
	}
	for i, volume := range free {
		if volume > volumeTolerance {
			z = append(z, Share{Facility: i, Bundle: none})
		}
	}
	return z
}

// cost is a facility's coefficient in the objective. Once a centre is in D0 or D1, all that is left
// of its ball lies in the bundles that the paper sums over.
func (a *auxiliary) cost(facility int) float64 {
	cost := a.in.Facilities[facility].Cost
	for _, b := range a.ballsOf[facility] {
		ball := &a.Balls[b]
		distance := a.in.Metric.Distance(ball.Centre, facility)
		if !a.decided[b] {
			distance -= ball.Radius
		}
		cost += ball.Demand * distance
	}
	return cost
}

func (a *auxiliary) objective() (value float64) {
	for _, share := range a.z {
		value += share.Value * a.cost(share.Facility)
	}
	for b, ball := range a.Balls {
		if !a.decided[b] {
			value += ball.Demand * ball.Radius * float64(a.in.R)
		}
	}
	return value
}

func (a *auxiliary) ballVolumes() []float64 {
	volumes := make([]float64, len(a.Balls))
	for _, share := range a.z {
		for _, b := range a.ballsOf[share.Facility] {
			volumes[b] += share.Value
		}
	}
	return volumes
}

func (a *auxiliary) undecidedWith(volumes []float64, wanted int) int {
	for b, volume := range volumes {
		if !a.decided[b] && math.Abs(volume-float64(wanted)) <= vertexTolerance {
			return b
		}
	}
	return none
}

// bundleRestOf makes B_j \ Q_{j,<r} a new bundle, and removes and returns the bundles that it meets.
// Queues are not updated as in the paper, since no later step reads their last bundle.
func (a *auxiliary) bundleRestOf(ball int) (removed []int) {
	queue := a.Queues[a.Balls[ball].Centre]
	inner := queue[:min(len(queue), a.in.R-1)]
	for n, share := range a.z {
		if slices.Contains(a.ballsOf[share.Facility], ball) && !slices.Contains(inner, share.Bundle) {
			if share.Bundle != none && !slices.Contains(removed, share.Bundle) {
				removed = append(removed, share.Bundle)
			}
			a.z[n].Bundle = a.bundleCount
		}
	}
	for n, share := range a.z {
		if slices.Contains(removed, share.Bundle) {
			a.z[n].Bundle = none
		}
	}
	a.bundleCount++
	return removed
}

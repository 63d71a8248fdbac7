package audit

import (
	"context"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/problem/matroid"
	"github.com/ftmedian/ftmedian/solver/rounding"
)

// summed maps each ball of D0 or D1 to the bundles that the objective sums over for it.
type summed map[int][]int

// objective is that of M-IR, term by term as the paper writes it.
func (a *auditor) objective(z []rounding.Share, decided summed) (value float64) {
	volumes := make([]float64, len(a.Balls))
	ballSumming := map[int]int{}
	for b, bundles := range decided {
		for _, bundle := range bundles {
			ballSumming[bundle] = b
		}
	}
	for _, share := range z {
		value += share.Value * a.in.Facilities[share.Facility].Cost
		b, counts := ballSumming[share.Bundle]
		if around, in := a.ballOf[share.Facility]; in && decided[around] == nil {
			b, counts = around, true
		}
		if counts {
			volumes[b] += share.Value
			value += a.Balls[b].Demand * share.Value * a.in.Metric.Distance(a.Balls[b].Centre, share.Facility)
		}
	}
	for b, ball := range a.Balls {
		if decided[b] == nil {
			value += ball.Demand * ball.Radius * (float64(a.in.R) - volumes[b])
		}
	}
	return value
}

func (a *auditor) checkFirstValue() {
	limit, noise := a.fractionalCost(a.isDangerous)
	a.atMost(a.objective(a.Iterations[0].Z, nil), limit, noise, func() string { return "the auxiliary LP's first value" })
}

// checkSteps replays ALG-Iterative. Each vertex must be feasible and no worse than the last; a move
// to D1 must leave the objective as it is, and one to D0 must lower it by n_j·d_max(j)/γ.
func (a *auditor) checkSteps() {
	_, noise := a.fractionalCost(a.isDangerous)
	decided, previous := summed{}, math.Inf(1)
	bundles := map[int]bool{}
	for n := range a.Bundles {
		bundles[n] = true
	}
	for n, step := range a.Iterations {
		volumes := a.checkVertex(n+1, step.Z, bundles, decided)
		before := a.objective(step.Z, decided)
		if math.Abs(before-step.Objective) > noise+slack*before || before > previous*(1+slack)+noise {
			a.fail("iteration %d has the value %.10g, but reports %.10g and started from %.10g", n+1, before, step.Objective, previous)
		}
		if (step.Ball < 0) != (n == len(a.Iterations)-1) {
			a.fail("iteration %d is not where the algorithm ends", n+1)
		}
		if step.Ball < 0 {
			return
		}
		ball, after := a.Balls[step.Ball], step.Z
		wanted, fall := float64(a.in.R-1), ball.Demand*ball.Radius
		wasDecided := decided[step.Ball] != nil
		decided[step.Ball] = append([]int{}, a.inner(step.Ball)...)
		if step.Full {
			wanted, fall, after = wanted+1, 0, a.rebundle(step, bundles)
			decided[step.Ball] = append(decided[step.Ball], step.Created)
		}
		if wasDecided || math.Abs(volumes[step.Ball]-wanted) > slack {
			a.fail("iteration %d decides the ball of %s, whose constraint is not tight", n+1, a.client(ball.Centre))
		}
		previous = max(0, a.objective(after, decided))
		if math.Abs(before-fall-previous) > noise+slack*before {
			a.fail("deciding %s changed the value by %.10g, not by %.10g", a.client(ball.Centre), previous-before, -fall)
		}
	}
}

// checkVertex tests the constraints of the auxiliary LP, and returns z(B_j) by ball.
func (a *auditor) checkVertex(iteration int, z []rounding.Share, bundles map[int]bool, decided summed) []float64 {
	inBundle, inBall := map[int]float64{}, make([]float64, len(a.Balls))
	for _, share := range z {
		inBundle[share.Bundle] += share.Value
		if b, in := a.ballOf[share.Facility]; in {
			inBall[b] += share.Value
		}
		if share.Bundle >= 0 && (!bundles[share.Bundle] || share.Bundle < len(a.Bundles) &&
			!slices.ContainsFunc(a.Bundles[share.Bundle].Pieces, func(p rounding.Piece) bool { return p.Facility == share.Facility })) {
			a.fail("iteration %d opens a copy that bundle %d does not hold", iteration, share.Bundle+1)
		}
	}
	if !a.allows(z) {
		a.fail("iteration %d opens a facility twice, or breaks the %s constraint", iteration, a.in.Constraint.Type())
	}
	for bundle := range bundles {
		if math.Abs(inBundle[bundle]-1) > slack {
			a.fail("iteration %d leaves a bundle without exactly one unit", iteration)
		}
	}
	for b, volume := range inBall {
		if decided[b] == nil && math.Abs(volume-(float64(a.in.R)-0.5)) > 0.5+slack {
			a.fail("iteration %d puts %g in the ball of %s", iteration, volume, a.client(a.Balls[b].Centre))
		}
	}
	return inBall
}

func (a *auditor) allows(z []rounding.Share) bool {
	volumes, weight := make([]float64, len(a.Y)), 0.0
	for _, share := range z {
		volumes[share.Facility] += share.Value
		weight += share.Value * a.in.Facilities[share.Facility].Weight
	}
	cuts, _ := matroid.Separate(context.Background(), a.in.Constraint.Matroid, volumes) // it fails only with its context
	return slices.Max(volumes) <= 1+slack && len(cuts) == 0 && (!a.in.Constraint.Knapsack || weight <= a.in.Constraint.Budget*(1+slack))
}

// rebundle returns z with the rest of a full ball in its new bundle. Only shells may make way.
func (a *auditor) rebundle(step rounding.Iteration, bundles map[int]bool) []rounding.Share {
	z, removed := slices.Clone(step.Z), []int{}
	for n, share := range z {
		if b, in := a.ballOf[share.Facility]; !in || b != step.Ball || slices.Contains(a.inner(b), share.Bundle) {
			continue
		}
		if share.Bundle >= 0 && (share.Bundle >= len(a.Bundles) || !a.Bundles[share.Bundle].Shell) {
			a.fail("bundle %d is removed, but is no shell", share.Bundle+1)
		}
		if share.Bundle >= 0 {
			removed = append(removed, share.Bundle)
		}
		delete(bundles, share.Bundle)
		z[n].Bundle = step.Created
	}
	if slices.Sort(removed); !slices.Equal(slices.Compact(removed), slices.Sorted(slices.Values(step.Removed))) {
		a.fail("the bundles removed for %s are not those that its new bundle meets", a.client(a.Balls[step.Ball].Centre))
	}
	bundles[step.Created] = true
	return z
}

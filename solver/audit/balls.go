package audit

import (
	"math"
	"slices"
)

func (a *auditor) checkDangerous() {
	for j, p := range a.clients {
		excess := 0.0
		if p.reach > 0 {
			excess = 1/(3*a.Gamma) - p.averages[a.in.R-1]/p.reach
		}
		if dangerous := a.isDangerous(j); dangerous && (p.reach == 0 || excess < -dust) || !dangerous && excess > dust {
			a.fail("%s is on the wrong side of d_max > 3γ·d_av^r", a.client(j))
		}
	}
}

// checkFilter tests that each dangerous client is marked once, by a centre that is no costlier and in
// conflict with it, and that no two centres are in conflict.
func (a *auditor) checkFilter() {
	var marked []int
	for n, ball := range a.Balls {
		distanceTo := a.in.ClientDistances(ball.Centre)
		demand := 0.0
		for _, j := range ball.Marked {
			noise := dust * max(a.clients[j].reach, a.clients[ball.Centre].reach)
			a.atMost(distanceTo(j), 6*a.average(j), 12*noise, func() string { return "the distance from " + a.client(j) + " to its centre" })
			if a.average(j) < a.average(ball.Centre)-noise {
				a.fail("%s has a smaller d_av than its centre", a.client(j))
			}
			demand += a.in.Clients[j].Demand
		}
		if math.Abs(demand-ball.Demand) > slack*demand || !slices.Contains(ball.Marked, ball.Centre) {
			a.fail("%s does not stand for itself and the demand that it marked", a.client(ball.Centre))
		}
		for _, other := range a.Balls[:n] {
			if distanceTo(other.Centre) < 6*max(a.average(ball.Centre), a.average(other.Centre))*(1-slack) {
				a.fail("%s and %s are both centres, but in conflict", a.client(ball.Centre), a.client(other.Centre))
			}
		}
		marked = append(marked, ball.Marked...)
	}
	if slices.Sort(marked); !slices.Equal(marked, a.Dangerous) {
		a.fail("the marked clients are not the dangerous ones, once each")
	}
}

// checkBallVolumes tests that B_j is what its definition says, that r − 1/3 ≤ y(B_j) < r, and that
// no facility is in two balls.
func (a *auditor) checkBallVolumes() {
	a.ballOf = map[int]int{}
	for n, ball := range a.Balls {
		radius, volume := a.clients[ball.Centre].reach/a.Gamma, 0.0
		var inside []int
		for i, y := range a.Y {
			if y > dust && a.in.Metric.Distance(ball.Centre, i) <= radius {
				if other, taken := a.ballOf[i]; taken {
					a.fail("the balls of %s and %s share a facility", a.client(ball.Centre), a.client(a.Balls[other].Centre))
				}
				inside, volume, a.ballOf[i] = append(inside, i), volume+y, n
			}
		}
		if ball.Radius != radius || !slices.Equal(inside, slices.Sorted(slices.Values(ball.Facilities))) {
			a.fail("the ball of %s is not the facilities within d_max/γ", a.client(ball.Centre))
		}
		if volume >= float64(a.in.R) {
			a.fail("the ball of %s holds %g, not less than r", a.client(ball.Centre), volume)
		}
		a.atMost(float64(a.in.R)-volume, 1.0/3, slack, func() string { return "the volume missing from the ball of " + a.client(ball.Centre) })
	}
}

// checkSeparation tests d(j,j') ≥ max(d_max(j), d_max(j')) − min(d_max(j), d_max(j'))/γ.
func (a *auditor) checkSeparation() {
	for n, ball := range a.Balls {
		distanceTo := a.in.ClientDistances(ball.Centre)
		for _, other := range a.Balls[:n] {
			one, two := a.clients[ball.Centre].reach, a.clients[other.Centre].reach
			a.atMost(max(one, two)-min(one, two)/a.Gamma, distanceTo(other.Centre), 0, func() string {
				return "the distance needed between " + a.client(ball.Centre) + " and " + a.client(other.Centre)
			})
		}
	}
}

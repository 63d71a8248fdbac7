package audit

import (
	"cmp"
	"fmt"
	"slices"
)

// dangerousFactor is lemma 8's bound on the r-th bundle, as a multiple of d_max(j).
func (a *auditor) dangerousFactor() float64 {
	return (3*a.Gamma*a.Gamma - a.Gamma + 2) / (a.Gamma * (a.Gamma - 1))
}

// safeFactor is lemma 9's bound on the r-th bundle of a client whose queue froze.
func (a *auditor) safeFactor() float64 {
	return (7*a.Gamma*a.Gamma - 2*a.Gamma + 3) / ((a.Gamma - 1) * (a.Gamma - 1))
}

// checkNearest tests a client's r nearest bundles after ALG-Iterative, and its r nearest open
// facilities, against one limit each.
func (a *auditor) checkNearest(j int, limit func(t int) float64) {
	radiusOf := map[int]float64{}
	for _, share := range a.lastVertex() {
		if share.Bundle >= 0 {
			radiusOf[share.Bundle] = max(radiusOf[share.Bundle], a.in.Metric.Distance(j, share.Facility))
		}
	}
	var bundles, open []float64
	for _, radius := range radiusOf {
		bundles = append(bundles, radius)
	}
	for _, i := range a.Open {
		open = append(open, a.in.Metric.Distance(j, i))
	}
	for kind, distances := range [][]float64{bundles, open} {
		name := [...]string{"bundle", "open facility"}[kind]
		if len(distances) < a.in.R {
			a.fail("there is no r-th %s", name)
			return
		}
		slices.Sort(distances)
		for t, d := range distances[:a.in.R] {
			a.atMost(d, limit(t), 0, func() string { return fmt.Sprintf("the distance from %s to its %s number %d", a.client(j), name, t+1) })
		}
	}
}

func (a *auditor) checkDangerousDistances() {
	for _, ball := range a.Balls {
		a.checkNearest(ball.Centre, func(t int) float64 {
			if t < a.in.R-1 {
				return ball.Radius
			}
			return a.dangerousFactor() * a.clients[ball.Centre].reach
		})
	}
}

func (a *auditor) checkSafeDistances() {
	for j, p := range a.clients {
		if a.isDangerous(j) || a.in.Clients[j].Demand == 0 {
			continue
		}
		a.checkNearest(j, func(t int) float64 {
			if t < a.in.R-1 || len(a.Queues[j]) == a.in.R {
				return 3 * p.radii[t]
			}
			return a.safeFactor() * p.reach
		})
	}
}

// checkTotalCost tests cost ≤ g·cost(y). A knapsack adds the dearest facility of y's support, and
// dangerousFactor times the greatest of Kumar's sums at d_max(j).
func (a *auditor) checkTotalCost() {
	evaluation, err := a.in.Evaluate(a.Open)
	if err != nil {
		a.fail("the solution is infeasible: %v", err)
		return
	}
	factor := 3 + 3*a.Gamma*a.safeFactor()
	fractional, noise := a.fractionalCost(func(int) bool { return true })
	limit := factor * fractional
	if a.in.Constraint.Knapsack {
		dearest := 0.0
		for i, volume := range a.Y {
			if volume > dust {
				dearest = max(dearest, a.in.Facilities[i].Cost)
			}
		}
		limit += dearest + a.dangerousFactor()*a.greatestKumarSum()
	}
	a.atMost(evaluation.Cost, limit, noise, func() string { return "the solution's cost" })
}

func (a *auditor) greatestKumarSum() (greatest float64) {
	order, demand := make([]int, len(a.clients)), 0.0
	for j, client := range a.in.Clients {
		order[j], demand = j, demand+client.Demand
	}
	slices.SortFunc(order, func(x, y int) int { return cmp.Compare(a.clients[y].reach, a.clients[x].reach) })
	for _, j := range order {
		if a.clients[j].reach*demand <= greatest {
			break
		}
		distanceTo := a.in.ClientDistances(j)
		sum := 0.0
		for other, client := range a.in.Clients {
			sum += client.Demand * max(0, a.clients[j].reach-distanceTo(other))
		}
		greatest = max(greatest, sum)
	}
	return greatest
}

package audit

import (
	"cmp"
	"context"
	"slices"
)

// profile is a client's view of y, unit by unit (section 2). It is empty for one with no demand.
type profile struct {
	// radii[t] is d_max^(t+1)(j), and averages[t] is d_av^(t+1)(j).
	radii, averages []float64
	// reach is d_max(j), and cost is r·d_av(j).
	reach, cost float64
}

func (a *auditor) measureClients(ctx context.Context) error {
	var support []int
	for i, volume := range a.Y {
		if volume > dust {
			support = append(support, i)
		}
	}
	a.clients = make([]profile, len(a.in.Clients))
	distance := make([]float64, len(a.Y))
	for j, client := range a.in.Clients {
		if err := ctx.Err(); err != nil {
			return err
		}
		if client.Demand == 0 {
			continue
		}
		for _, i := range support {
			distance[i] = a.in.Metric.Distance(j, i)
		}
		slices.SortFunc(support, func(x, y int) int { return cmp.Compare(distance[x], distance[y]) })
		p := profile{radii: make([]float64, a.in.R), averages: make([]float64, a.in.R)}
		// Laid end to end, the facility covers the volumes from before to after.
		before := 0.0
		for _, i := range support {
			after := before + a.Y[i]
			for t := int(before); t < a.in.R && float64(t) < after; t++ {
				if before < float64(t+1)-dust {
					part := min(after, float64(t+1)) - max(before, float64(t))
					p.radii[t], p.averages[t], p.cost = distance[i], p.averages[t]+part*distance[i], p.cost+part*distance[i]
				}
			}
			before = after
		}
		p.reach = p.radii[a.in.R-1]
		a.clients[j] = p
	}
	return nil
}

// average is d_av(j).
func (a *auditor) average(j int) float64 { return a.clients[j].cost / float64(a.in.R) }

// fractionalCost is y's opening cost plus what the chosen clients pay, and the noise in that sum.
func (a *auditor) fractionalCost(counts func(client int) bool) (cost, noise float64) {
	for i, volume := range a.Y {
		if volume > dust {
			cost, noise = cost+volume*a.in.Facilities[i].Cost, noise+dust*a.in.Facilities[i].Cost
		}
	}
	for j, p := range a.clients {
		if demand := a.in.Clients[j].Demand; counts(j) {
			cost, noise = cost+demand*p.cost, noise+dust*demand*p.reach
		}
	}
	return cost, noise
}

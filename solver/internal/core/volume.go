package core

import (
	"context"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/internal/nearest"
	"github.com/ftmedian/ftmedian/internal/parallel"
	"github.com/ftmedian/ftmedian/internal/search"
	"github.com/ftmedian/ftmedian/internal/seed"
	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/solver/internal/lagrange"
)

// New prepares the LP of a feasible instance by the volume algorithm. It returns that algorithm's
// bound and its estimate of y, which is all there is if the context ends.
func New(ctx context.Context, in *problem.Instance, lists *nearest.Lists, threads int) (*LP, Result, error) {
	facilities := len(in.Facilities)
	lp := &LP{
		workspace:  &workspace{in: in, lists: lists, threads: threads, chooser: lagrange.NewChooser(in), loads: make([]float64, facilities)},
		facilities: make([]coreFacility, facilities), windows: make([]window, len(in.Clients)),
	}
	lp.states, _ = lagrange.States(in, math.Inf(1))
	lp.addFirstSides()
	nothing := Result{Dual: Dual{Multipliers: make([]float64, len(in.Clients))}}
	start := search.Sample(ctx, in, lists, seed.Stream(0, "volume"))
	// A client's multiplier is about as far out as r of the open facilities lie on average.
	depth := min(facilities, in.R*facilities/len(start)+1)
	if depth*len(in.Clients) > maxNeighbours && ctx.Err() == nil {
		return nil, nothing, errTooLarge
	}
	lists.Prepare(depth+depth/4, threads, func() bool { return ctx.Err() != nil })
	if ctx.Err() != nil {
		return nil, nothing, ctx.Err()
	}
	v := newVolume(lp, depth)
	v.climb(ctx)
	lp.current = lp.evaluate(v.best, v.countMultiplier)
	if floor := lp.evaluate(v.floor, 0); floor.Bound > lp.current.Bound {
		lp.current = floor
	}
	lp.scale = max(lp.current.Bound, lp.leastAmount(depth))
	estimate := Result{Dual: lp.current, Y: v.y}
	if ctx.Err() != nil {
		return nil, estimate, ctx.Err()
	}
	lp.chooseCore(v)
	debugVolume(lp, v)
	return lp, estimate, nil
}

// leastAmount is a small cost that occurs in the instance, as a scale until there is a bound.
func (lp *LP) leastAmount(depth int) float64 {
	least := math.Inf(1)
	note := func(amount float64) {
		if amount > 0 {
			least = min(least, amount)
		}
	}
	for _, facility := range lp.in.Facilities {
		note(facility.Cost)
	}
	for j, client := range lp.in.Clients {
		distances := lp.lists.Beyond(j, 0).Distance
		if at := slices.IndexFunc(distances, func(d float64) bool { return d > 0 }); at >= 0 {
			note(client.Demand * distances[at])
		}
	}
	if math.IsInf(least, 1) {
		return 1
	}
	return max(least, 1e-200)
}

func (lp *LP) chooseCore(v *volume) {
	for i, volume := range v.y {
		if volume > tune("CT", 0.01) {
			lp.Include(i)
		}
	}
	for j, multiplier := range lp.current.Multipliers {
		if demand := lp.in.Clients[j].Demand; demand > 0 {
			half := min(tune("WW", 0.05)*v.length[j], trustedSize*lp.scale/demand)
			lp.windows[j] = window{max(v.floor[j], multiplier-half), multiplier + half}
		}
	}
	v.value(lp.current.Multipliers)
	lp.addGreedyFlats(v.costs)
}

// volume is Barahona and Anbil's volume algorithm: a subgradient method that steps from the best
// multipliers so far along an average of recent subgradients. The same average of its choices tends to y.
type volume struct {
	*LP
	// length is each client's own scale of distance, which its steps are proportional to, and floor
	// is the distance of its r-th nearest facility, below which a multiplier is never better.
	length, floor   []float64
	best            []float64
	bestValue       float64
	countMultiplier float64
	y               []float64
	iterations      int

	// costs, chosen and inside belong to the last trial: f_i − load_i, the cheapest y for them, and
	// how many facilities lie within each multiplier.
	costs, chosen []float64
	inside        []int32
	gradient      []float64
	parts         [parallel.Parts][]float64
	threads       int
}

// parallelPairs is the work in one pass from which a second thread is worth waking.
const parallelPairs = 200_000

func newVolume(lp *LP, depth int) *volume {
	clients, facilities := len(lp.in.Clients), len(lp.in.Facilities)
	v := &volume{
		LP: lp, length: make([]float64, clients), floor: make([]float64, clients), best: make([]float64, clients),
		costs: make([]float64, facilities), chosen: make([]float64, facilities),
		inside: make([]int32, clients), gradient: make([]float64, clients), threads: 1,
	}
	if depth*clients > parallelPairs {
		v.threads = lp.threads
	}
	for part := range v.parts {
		v.parts[part] = make([]float64, facilities)
	}
	for j, client := range lp.in.Clients {
		if client.Demand > 0 {
			distances := lp.lists.AtLeast(j, depth).Distance
			v.floor[j], v.best[j] = distances[lp.in.R-1], distances[max(lp.in.R, int(float64(depth)*tune("V0", 0.7)))-1]
			v.length[j] = distances[depth-1]
		}
	}
	// Clients among many co-located facilities, or at a "no link", take a more typical length.
	positive := slices.DeleteFunc(slices.Sorted(slices.Values(v.length)), func(d float64) bool { return d == 0 })
	for j := 0; j < clients && len(positive) > 0; j++ {
		typical := positive[len(positive)/2]
		v.length[j] = min(max(v.length[j], typical*tune("LF", 0.1)), 1e3*typical)
		v.best[j] = min(v.best[j], v.floor[j]+v.length[j])
	}
	return v
}

// value returns the bound of the multipliers, and leaves their subgradient in v.gradient.
func (v *volume) value(multipliers []float64) (value, countMultiplier float64) {
	in := v.in
	parallel.For(v.threads, len(multipliers), func(part, from, to int) {
		loads := v.parts[part]
		clear(loads)
		for j := from; j < to; j++ {
			multiplier, demand := multipliers[j], in.Clients[j].Demand
			list := v.lists.Beyond(j, multiplier)
			distances, at := list.Distance, 0
			for facilities := list.Facility[:len(distances)]; at < len(distances) && distances[at] < multiplier; at++ {
				loads[facilities[at]] += demand * (multiplier - distances[at])
			}
			v.inside[j] = int32(at)
		}
	})
	for i := range v.costs {
		v.costs[i] = in.Facilities[i].Cost
		for _, loads := range v.parts {
			v.costs[i] -= loads[i]
		}
	}
	choice := v.chooser.Cheapest(v.costs, v.states, in.R)
	clear(v.chosen)
	v.chosen[choice.Part], value = choice.Volume, choice.Volume*v.costs[choice.Part]
	for _, i := range choice.Whole {
		v.chosen[i], value = 1, value+v.costs[i]
		if v.states[i] == lagrange.Free {
			countMultiplier = max(countMultiplier, v.costs[i])
		}
	}
	parallel.For(v.threads, len(multipliers), func(_, from, to int) {
		for j := from; j < to; j++ {
			served := 0.0
			for _, i := range v.lists.AtLeast(j, 0).Facility[:v.inside[j]] {
				served += v.chosen[i]
			}
			v.gradient[j] = float64(in.R) - served
		}
	})
	for j, multiplier := range multipliers {
		value += float64(in.R) * in.Clients[j].Demand * multiplier
	}
	return value, countMultiplier
}

func (v *volume) climb(ctx context.Context) {
	v.bestValue, v.countMultiplier = v.value(v.best)
	v.y = slices.Clone(v.chosen)
	direction, trial := slices.Clone(v.gradient), make([]float64, len(v.best))
	step, memory := tune("VS", 0.2), tune("VA", 0.1)
	limit := int(tune("VI", 1000))
	up, down, end, alphaEnd := tune("VU", 1.1), tune("VD", 0.95), tune("VE", 0.001), tune("VAE", 0.02)
	for ; v.iterations < limit && step > end && ctx.Err() == nil && v.checkMemory() == nil; v.iterations++ {
		square, total := 0.0, 0.0
		for j, g := range direction {
			if g < 0 && v.best[j] <= v.floor[j] {
				g = 0
			}
			weight := v.in.Clients[j].Demand * v.length[j]
			square, total = square+weight*g*g, total+weight
		}
		if square <= 1e-12*total {
			break
		}
		factor := step / math.Sqrt(square/total)
		if tune("NN", 0) > 0 {
			factor = step / math.Sqrt(float64(v.in.R))
		}
		for j, g := range direction {
			trial[j] = max(v.floor[j], v.best[j]+v.length[j]*max(-0.5, min(0.5, factor*g)))
		}
		value, countMultiplier := v.value(trial)
		alpha := max(alphaEnd, memory/(1+float64(v.iterations)*tune("VAD", 0.01)))
		agreement := 0.0
		for j, g := range v.gradient {
			agreement += v.in.Clients[j].Demand * v.length[j] * g * direction[j]
			direction[j] += alpha * (g - direction[j])
		}
		for i, volume := range v.chosen {
			v.y[i] += alpha * (volume - v.y[i])
		}
		if value > v.bestValue {
			v.best, trial, v.bestValue, v.countMultiplier = trial, v.best, value, countMultiplier
			if agreement >= 0 {
				step = min(2, step*up)
			}
		} else {
			step *= down
		}
	}
}

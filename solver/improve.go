package solver

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/ftmedian/ftmedian/solver/internal/exact"
	"github.com/ftmedian/ftmedian/solver/internal/polish"
)

// polishingKey is all that a polishing depends on. Its start is empty for the LP's support.
type polishingKey struct {
	start  string
	seed   uint64
	enough float64
}

type polished struct {
	open []int
	cost float64
	time time.Duration
}

// roundAndPolish keeps the cheapest of the rounding, the local optimum below it, and a search from
// the LP's support. It stops as soon as one meets the bound.
func (r *run) roundAndPolish(ctx context.Context) error {
	if err := r.round(ctx); err != nil {
		return err
	}
	cost := r.cost(r.open)
	for _, start := range [][]int{nil, r.open} {
		if r.isProven(cost) {
			break
		}
		result, err := r.polish(ctx, start)
		if err != nil {
			return err
		}
		if result.cost < cost {
			r.open, cost = result.open, result.cost
		}
	}
	return nil
}

// polish descends from a start, or with none searches from the LP's support.
func (r *run) polish(ctx context.Context, start []int) (polished, error) {
	opt := polish.Options{Seed: r.opt.Seed, Threads: r.opt.Threads, Enough: r.bound.Value * (1 + exact.Gap/2)}
	if r.plain.HasIntegerCosts() {
		opt.Enough = max(opt.Enough, math.Ceil(r.bound.Value-1e-6)+0.5)
	}
	key := polishingKey{fmt.Sprint(start), opt.Seed, opt.Enough}
	if known, ok := r.plain.polishings[key]; ok {
		r.sharedTime += known.time
		return known, nil
	}
	var result polished
	var err error
	began := time.Now()
	if start != nil {
		result.open = polish.Descend(ctx, r.plain.Relaxation, start, opt)
	} else if result.open, err = polish.FromSupport(ctx, r.plain.Relaxation, opt); err != nil {
		return result, err
	}
	result.cost, result.time = r.cost(result.open), time.Since(began)
	if ctx.Err() == nil {
		r.plain.polishings[key] = result
	}
	return result, nil
}

func (r *run) branchAndCut(ctx context.Context) error {
	if r.plain.Err != nil && !r.plain.interrupted {
		return r.plain.Err
	}
	start, err := r.polish(ctx, nil)
	if err != nil {
		return err
	}
	result := exact.Result{Open: start.open, Bound: r.bound.Value}
	if r.isProven(start.cost) {
		result.Bound, result.Proven = start.cost, true
	} else if r.plain.Err == nil {
		if result, err = exact.Solve(ctx, r.plain.Relaxation, start.open, r.opt.Threads); err != nil {
			return err
		}
	}
	r.open, r.solves = result.Open, r.solves+result.Solves
	r.solution.Optimal, r.solution.SearchBound = result.Proven, new(max(result.Bound, r.bound.Value))
	r.solution.Counters = map[string]int{"nodes": result.Nodes}
	return nil
}

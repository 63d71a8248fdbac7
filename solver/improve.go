package solver

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/ftmedian/ftmedian/solver/internal/core"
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
		if r.isProven(cost) || start != nil && ctx.Err() != nil {
			break
		}
		if result := r.polish(ctx, start); result.cost < cost {
			r.open, cost = result.open, result.cost
		}
	}
	return nil
}

// polish descends from a start, or with none searches from the LP's support.
func (r *run) polish(ctx context.Context, start []int) (result polished) {
	opt := polish.Options{Seed: r.opt.Seed, Threads: r.opt.Threads, Enough: exact.Enough(r.bound.Value, r.plain.HasIntegerCosts())}
	key := polishingKey{fmt.Sprint(start), opt.Seed, opt.Enough}
	if known, ok := r.plain.polishings[key]; ok {
		r.sharedTime += known.time
		return known
	}
	began := time.Now()
	if start != nil {
		result.open = polish.Descend(ctx, r.plain.Relaxation, start, opt)
	} else {
		result.open = polish.FromSupport(ctx, r.plain.Relaxation, opt)
	}
	result.cost, result.time = r.cost(result.open), time.Since(began)
	if ctx.Err() == nil {
		r.plain.polishings[key] = result
	}
	return result
}

func (r *run) branchAndCut(ctx context.Context) (err error) {
	if errors.Is(r.plain.Err, core.ErrTooLarge) {
		return r.plain.Err
	}
	start := r.polish(ctx, nil)
	result := exact.Result{Open: start.open}
	if r.isProven(start.cost) {
		result.Bound, result.Proven = exact.Proved(start.cost, r.plain.HasIntegerCosts()), true
	} else if !r.plain.interrupted {
		if result, err = exact.Solve(ctx, r.plain.Relaxation, start.open, r.opt.Threads); err != nil {
			return err
		}
	}
	r.open, r.solves = result.Open, r.solves+result.Solves
	r.solution.Optimal, r.solution.SearchBound = result.Proven, new(max(result.Bound, r.bound.Value))
	r.solution.Counters = map[string]int{"nodes": result.Nodes}
	return nil
}

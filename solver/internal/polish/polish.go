// Package polish turns the LP's solution into a set of facilities that is optimal, or nearly so.
package polish

import (
	"context"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/internal/nearest"
	"github.com/ftmedian/ftmedian/internal/search"
	"github.com/ftmedian/ftmedian/internal/seed"
	"github.com/ftmedian/ftmedian/solver/internal/relax"
)

// Options direct the polishing.
type Options struct {
	Seed    uint64
	Threads int
	// Enough is a cost that the bound proves optimal.
	Enough float64
}

// Descend returns the local optimum that a feasible set leads to. This fills any unused budget.
func Descend(ctx context.Context, r *relax.Relaxation, start []int, opt Options) []int {
	if ctx.Err() != nil {
		return start
	}
	s := search.New(r.Instance, r.Lists, start, opt.Threads)
	s.Descend(ctx)
	return s.Open()
}

// FromSupport searches first among the facilities that the LP opens at all, which is quick and
// usually holds an optimum, from several roundings of y. It then searches among all facilities.
func FromSupport(ctx context.Context, r *relax.Relaxation, opt Options) ([]int, error) {
	in, random := r.Instance, seed.Stream(opt.Seed, "polish")
	best, err := search.ByVolume(in, r.Y)
	if err != nil || ctx.Err() != nil {
		return best, err
	}
	support, fractional := slices.Clone(best), 0
	for i, volume := range r.Y {
		if volume > leastVolume {
			support = append(support, i)
			if volume < 1 {
				fractional++
			}
		}
	}
	slices.Sort(support)
	s, bestCost := search.New(in, nearest.Among(in, slices.Compact(support)), best, opt.Threads), math.Inf(1)
	for restart := 0; restart < restarts && bestCost > opt.Enough && ctx.Err() == nil; restart++ {
		if restart > 0 {
			shaken := make([]float64, len(r.Y))
			s.MoveTo(nil)
			_ = shaken
		}
		s.Descend(ctx)
		s.Iterate(ctx, random, search.Effort{Kicks: 20 + 10*fractional, Work: 1e8, TotalWork: 2e9, Enough: opt.Enough})
		if s.Cost() < bestCost {
			best, bestCost = s.Open(), s.Cost()
		}
	}
	if bestCost <= opt.Enough || ctx.Err() != nil {
		return best, nil
	}
	s = search.New(in, r.Lists, best, opt.Threads)
	s.Descend(ctx)
	s.Iterate(ctx, random, search.Effort{Kicks: 50 + 4*fractional, Work: 5e7, TotalWork: 2e9, Enough: opt.Enough})
	return s.Open(), nil
}

const (
	// leastVolume leaves out the faint traces in an estimate of y.
	leastVolume = 1e-3
	restarts    = 1
)

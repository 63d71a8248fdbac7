package solver

import (
	"context"
	"time"

	"github.com/ftmedian/ftmedian/solver/internal/relax"
)

// plainBound is a session's LP, with all that was derived from it.
type plainBound struct {
	*relax.Relaxation
	time        time.Duration
	interrupted bool
	knapsacks   map[float64]*knapsackBound // by ε
	roundings   map[roundingKey]rounded
	polishings  map[polishingKey]polished
}

// knapsackBound is the stronger bound at one ε. It is valid even with an error.
type knapsackBound struct {
	*relax.Knapsack
	strong relax.Bound
	solves int
	time   time.Duration
	err    error
}

// findBound solves the LP, unless the session has. One that was interrupted is tried again only
// with much more time.
func (r *run) findBound(ctx context.Context) {
	deadline, limited := ctx.Deadline()
	if p := r.plain; p == nil || p.interrupted && (!limited || time.Until(deadline) > p.time*3/2) {
		start := time.Now()
		relaxation := relax.Solve(ctx, r.in, r.opt.Threads)
		r.plain = &plainBound{
			relaxation, time.Since(start), relaxation.Err != nil && ctx.Err() != nil,
			map[float64]*knapsackBound{}, map[roundingKey]rounded{}, map[polishingKey]polished{},
		}
	}
	r.bound, r.boundTime, r.solves = &r.plain.Bound, r.plain.time, r.plain.Solves
	r.noteShortfall(r.plain.Err, r.plain.interrupted)
	if !r.in.Constraint.Knapsack || r.plain.Err != nil {
		return
	}
	if r.knapsack = r.plain.knapsacks[r.opt.Epsilon]; r.knapsack == nil {
		start := time.Now()
		k := &knapsackBound{Knapsack: relax.NewKnapsack(r.plain.Relaxation, r.opt.Epsilon)}
		k.strong, k.solves, k.err = k.StrongBound(ctx)
		k.time, r.knapsack = time.Since(start), k
		if k.err != nil && ctx.Err() != nil {
			r.interrupted, k.err = true, nil
		} else {
			r.plain.knapsacks[r.opt.Epsilon] = k
		}
	}
	r.bound, r.boundTime, r.solves = &r.knapsack.strong, r.boundTime+r.knapsack.time, r.solves+r.knapsack.solves
	r.noteShortfall(r.knapsack.err, false)
}

func (r *run) noteShortfall(err error, interrupted bool) {
	if interrupted {
		r.interrupted = true
	} else if err != nil {
		r.warn("the bound is valid, but may be weaker than the LP's: " + err.Error())
	}
}

// Package solver solves fault-tolerant median instances: by the paper's rounding, by a baseline or
// exactly, and each time with a lower bound that can be checked.
//
// Solve runs one algorithm. A Session runs many on one instance, and solves its LP only once.
package solver

import (
	"context"
	"errors"
	"time"

	"github.com/ftmedian/ftmedian/problem"
)

// ErrAudit marks a run on which a claim of the paper failed. It comes with the run's solution.
var ErrAudit = errors.New("audit failed")

// Solve runs one algorithm on an instance: see Session.Solve.
func Solve(ctx context.Context, in *problem.Instance, opt Options) (*Solution, error) {
	session, err := NewSession(in)
	if err != nil {
		return nil, err
	}
	return session.Solve(ctx, opt)
}

// Session runs algorithms on one instance, and shares between them whatever does not depend on
// their options. Short of a time limit, no result depends on the runs before it.
// A Session is not safe for concurrent use.
type Session struct {
	in *problem.Instance
	// loadTime is spent on checks. notMetric says why no guarantee holds, once metricKnown.
	loadTime    time.Duration
	metricKnown bool
	notMetric   error
	plain       *plainBound
}

// NewSession returns a problem.ErrInvalid for a malformed instance, and a problem.ErrInfeasible for
// one without a solution. The instance must not change while the session is in use.
func NewSession(in *problem.Instance) (*Session, error) {
	start := time.Now()
	if err := in.Validate(); err != nil {
		return nil, err
	}
	if _, err := in.FeasibleSet(); err != nil {
		return nil, err
	}
	return &Session{in: in, loadTime: time.Since(start)}, nil
}

// Solve runs one algorithm. When the time limit or the context ends it, the result is the best
// solution so far with StatusTimeout, and no error. A failed audit returns both a solution and ErrAudit.
func (s *Session) Solve(ctx context.Context, opt Options) (*Solution, error) {
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	algorithm, err := Lookup(opt.withDefaults().Algorithm)
	if err != nil {
		return nil, err
	}
	return s.execute(ctx, algorithm, opt.withDefaults())
}

// Assess gives a set of facilities from elsewhere the same evaluation and bound as Solve would, under
// the given name. An infeasible set is an error.
func (s *Session) Assess(ctx context.Context, algorithm string, open []int, opt Options) (*Solution, error) {
	opt.Algorithm = ""
	if err := opt.Validate(); err != nil {
		return nil, err
	}
	given := func(r *run, _ context.Context) error {
		r.open = open
		return r.in.Check(open)
	}
	return s.execute(ctx, Algorithm{Name: algorithm, solve: given}, opt.withDefaults())
}

func (s *Session) checkMetric(ctx context.Context) {
	if !s.metricKnown {
		start := time.Now()
		s.notMetric = s.in.CheckMetric(ctx)
		s.metricKnown, s.loadTime = ctx.Err() == nil, s.loadTime+time.Since(start)
	}
}

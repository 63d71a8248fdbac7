package worker

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/ftmedian/ftmedian/experiments/internal/plan"
	"github.com/ftmedian/ftmedian/generators"
	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/format"
	"github.com/ftmedian/ftmedian/problem/matroid"
	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/results/store"
	"github.com/ftmedian/ftmedian/solver"
)

// FailuresDir, in the output folder, holds the instances on which the audit failed, each named
// after the key of its run.
const FailuresDir = "failures"

// loadedJob is a job with its instance.
type loadedJob struct {
	plan.Job
	instance *problem.Instance
	session  *solver.Session
}

// do answers with one entry for each run, in order. It fails only if it cannot answer.
func (s *server) do(ctx context.Context, job plan.Job) error {
	start := time.Now()
	loaded := loadedJob{Job: job}
	var size *shape
	var badJob error
	if loaded.instance, badJob = Load(job, s.note); badJob == nil {
		in := loaded.instance
		size = &shape{in.Constraint.Type(), len(in.Clients), len(in.Facilities), in.R, rankOf(in), time.Since(start).Seconds()}
		loaded.session, badJob = solver.NewSession(in)
		s.tell(event{Loaded: size})
	}
	for _, run := range job.Runs {
		record, err := startRecord(job, run, size), badJob
		if err == nil {
			err = s.run(ctx, loaded, run, &record)
		}
		if err != nil {
			record.Status, record.Reason = statusOf(err), strings.TrimPrefix(err.Error(), "infeasible: ")
		}
		entry, err := store.NewEntry(run.Key, s.Limits, &record)
		if err == nil {
			_, err = s.replies.Write(entry.Line())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// rankOf is the rank of the instance's matroid, and nil under a knapsack or the free constraint.
func rankOf(in *problem.Instance) *int {
	if in.Constraint.Knapsack || in.Constraint.Type() == "free" {
		return nil
	}
	basis := matroid.NewSet(in.Constraint.Matroid, len(in.Facilities))
	for i := range in.Facilities {
		if basis.CanAdd(i) {
			basis.Add(i)
		}
	}
	return new(len(basis.Members()))
}

// Load generates or reads a job's instance. Notify, which may be nil, is told the reader's choices.
func Load(job plan.Job, notify func(string)) (*problem.Instance, error) {
	if g := job.Source.Generator; g != nil {
		return generators.Generate(g.Request(job.R, job.Seed))
	}
	in, err := job.Source.File.Load(job.R, notify)
	// Checked afterwards, so that no edit can slip in between.
	if err := cmp.Or(job.Source.File.CheckUnchanged(), err); err != nil {
		return nil, err
	}
	return in, nil
}

func (s *server) run(ctx context.Context, job loadedJob, run plan.Run, record *results.Record) error {
	opt := solver.Options{
		Gamma: run.Gamma, Epsilon: run.Epsilon, TieBreak: run.TieBreak, Seed: job.Seed,
		TimeLimit: s.Limits.Time, NoBound: run.NoBound, Audit: run.Audit, Threads: s.Threads,
	}
	var solution *solver.Solution
	var err error
	if run.Algorithm.External != nil {
		solution, err = s.runExternal(ctx, job, run, opt, record)
	} else {
		opt.Algorithm = run.Algorithm.Name
		solution, err = s.solve(job.session, ctx, opt)
	}
	if solution != nil {
		s.fill(record, solution)
	}
	if errors.Is(err, solver.ErrAudit) {
		return s.saveFailure(job.instance, run, err)
	}
	return err
}

func (s *server) fill(record *results.Record, solution *solver.Solution) {
	record.Status, record.Open, record.Cost, record.Optimal = solution.Status, solution.Open, &solution.Cost, solution.Optimal
	record.Relaxation, record.LowerBound, record.Ratio = solution.Relaxation, solution.LowerBound, solution.Ratio
	record.Guarantee, record.Dangerous = solution.Guarantee, solution.Dangerous
	record.Counters, record.Tightness = solution.Counters, solution.Tightness
	record.Seconds, record.BoundSeconds = solution.Seconds.Algorithm, solution.Seconds.Bound
	record.LoadSeconds += solution.Seconds.Load
	if solution.Status == results.StatusTimeout {
		record.Reason = fmt.Sprintf("stopped at the time limit of %v, with the best solution so far", s.Limits.Time)
	}
	for _, warning := range solution.Warnings {
		s.note(record.Instance + ": " + warning)
	}
}

// saveFailure keeps the instance of a failed claim, and adds its place to the error.
func (s *server) saveFailure(in *problem.Instance, run plan.Run, claim error) error {
	name := filepath.Join(FailuresDir, run.Key.String()+".json")
	var text bytes.Buffer
	err := cmp.Or(format.WriteJSON(&text, in), os.MkdirAll(filepath.Join(s.Dir, FailuresDir), 0o777))
	if err == nil {
		err = os.WriteFile(filepath.Join(s.Dir, name), text.Bytes(), 0o666)
	}
	if err != nil {
		return fmt.Errorf("%w; the instance could not be saved: %w", claim, err)
	}
	return fmt.Errorf("%w; the instance is saved as %s", claim, name)
}

// breach is the error of a run that was killed for passing a limit.
type breach struct{ status, reason string }

func (b *breach) Error() string { return b.reason }

func timeBreach(limit time.Duration) *breach {
	return &breach{results.StatusTimeout, fmt.Sprintf("killed: no solution within the time limit of %v", limit)}
}

func memoryBreach(limit int64) *breach {
	return &breach{results.StatusMemory, "killed: above the memory limit of " + strconv.FormatInt(limit>>20, 10) + " MiB"}
}

func statusOf(err error) string {
	if b, ok := errors.AsType[*breach](err); ok {
		return b.status
	}
	if errors.Is(err, problem.ErrInfeasible) {
		return results.StatusInfeasible
	}
	return results.StatusError
}

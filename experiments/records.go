package experiments

import (
	"cmp"
	"context"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ftmedian/ftmedian/experiments/internal/plan"
	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/results/store"
)

// Records returns the stored runs that the spec asks for, in the order of runs.csv.
func (s *Sweep) Records(ctx context.Context) ([]results.Record, error) {
	c, err := s.collect(ctx)
	return c.records, err
}

// collection is a sweep's results so far.
type collection struct {
	records []results.Record
	missing int
	writers []store.Provenance
}

func (s *Sweep) collect(ctx context.Context) (collection, error) {
	stored, err := s.store().Read()
	if err != nil {
		return collection{}, err
	}
	c := collection{writers: stored.Writers}
	var jobs []plan.Job
	starts := []int{0}
	for _, job := range plan.Jobs(s.spec) {
		c.missing += len(job.Runs)
		job.Runs = slices.DeleteFunc(job.Runs, func(run plan.Run) bool { return stored.Entries[run.Key].Status == "" })
		c.missing -= len(job.Runs)
		jobs, starts = append(jobs, job), append(starts, starts[len(jobs)]+len(job.Runs))
	}
	c.records = make([]results.Record, starts[len(jobs)])
	group, ctx := errgroup.WithContext(ctx)
	threads := runtime.GOMAXPROCS(0)
	for thread := range threads {
		group.Go(func() (err error) {
			for n := thread; n < len(jobs) && err == nil; n += threads {
				err = cmp.Or(decodeJob(jobs[n], stored, c.records[starts[n]:starts[n+1]]), ctx.Err())
			}
			return err
		})
	}
	return c, group.Wait()
}

func decodeJob(job plan.Job, stored store.Contents, records []results.Record) (err error) {
	for n, run := range job.Runs {
		if records[n], err = decode(job, run, stored.Entries[run.Key]); err != nil {
			return err
		}
	}
	shareOptimum(records)
	return nil
}

// decode adds to a stored record what is not stored because it may change: names and paths.
func decode(job plan.Job, run plan.Run, entry store.Entry) (results.Record, error) {
	record, err := entry.Record()
	job.Label(&record)
	if !record.Solved() {
		record.Reproduce = job.Reproduce(run, entry.Limits.Time)
	}
	return record, err
}

// shareOptimum gives all the records of a job the optimum, if one of them has proven it.
func shareOptimum(records []results.Record) {
	var optimum *float64
	for _, record := range records {
		proven := record.Optimal && record.Cost != nil && record.Status != results.StatusError
		if proven && (optimum == nil || *record.Cost < *optimum) {
			optimum = record.Cost
		}
	}
	for n := range records {
		record := &records[n]
		switch record.Optimum = optimum; {
		case optimum == nil || record.Cost == nil:
		case *record.Cost == *optimum:
			record.TrueRatio = new(1.0)
		case *optimum > 0:
			record.TrueRatio = new(*record.Cost / *optimum)
		}
	}
}

package worker

import (
	"context"
	"encoding/json"
	"fmt"
	"time"

	"github.com/ftmedian/ftmedian/experiments/internal/plan"
	"github.com/ftmedian/ftmedian/experiments/internal/spec"
	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/results/store"
)

// Worker does one job at a time in a child process, and replaces the child when it dies.
type Worker struct {
	Settings Settings
	// Store gets each run as soon as it ends. An error from it stops the job.
	Store func(store.Entry) error
	// Notify gets the readers' notes and the solver's warnings.
	Notify func(string)

	process *process
}

// attempt is what one child did of a job.
type attempt struct {
	loaded *shape
	done   int
	// death is why the child ended during its next run, which then had taken so many seconds.
	death   error
	seconds float64
}

// quickJob is the time below which it pays to send a child its next job before it asks.
const quickJob = 20 * time.Millisecond

// Work stores an entry for every run that it takes from the queue, whatever becomes of the run.
// It fails only if the context ends, no child can start, or Store fails.
func (w *Worker) Work(ctx context.Context, queue *Queue) error {
	defer w.dismiss()
	var quick *spec.Source
	for job := queue.take(nil); job != nil; {
		var next *plan.Job
		if job.Source == quick {
			next = queue.take(quick)
		}
		start := time.Now()
		if err := w.do(ctx, *job, next); err != nil {
			return err
		}
		if quick = nil; time.Since(start) < quickJob {
			quick = job.Source
		}
		if job = next; job == nil {
			job = queue.take(nil)
		}
	}
	return nil
}

// do does a job. The next one, if it is not nil, must be that of the next call.
func (w *Worker) do(ctx context.Context, job plan.Job, next *plan.Job) error {
	for len(job.Runs) > 0 {
		reused := w.process != nil
		a, err := w.try(ctx, job, next)
		if err != nil {
			return err
		}
		job.Runs = job.Runs[a.done:]
		// Memory may be left over from earlier runs, so only a new child's first run is to blame.
		leftover := (reused || a.done > 0) && statusOf(a.death) == results.StatusMemory
		if a.death == nil || leftover {
			continue
		}
		lost := 1
		if a.loaded == nil {
			lost, a.death = len(job.Runs), fmt.Errorf("%w, while loading the instance", a.death)
		}
		for _, run := range job.Runs[:lost] {
			if err := w.storeDeath(job, run, a); err != nil {
				return err
			}
		}
		job.Runs = job.Runs[lost:]
	}
	return nil
}

// try follows a child until the job is done or the child is dead.
func (w *Worker) try(ctx context.Context, job plan.Job, next *plan.Job) (a attempt, err error) {
	if err := ctx.Err(); err != nil {
		return a, err
	}
	if w.process == nil {
		if w.process, err = start(ctx, w.Settings); err != nil {
			return a, err
		}
	}
	p, began := w.process, time.Now()
	p.step(began, 0)
	if !p.ahead {
		p.jobs <- job
	}
	if p.ahead = next != nil; p.ahead {
		p.jobs <- *next
	}
	for a.done < len(job.Runs) {
		line, err := p.replies.ReadBytes('\n')
		var e event
		if entry, ok := store.ParseEntry(line); ok {
			if err := w.Store(entry); err != nil {
				return a, err
			}
			a.done, began = a.done+1, time.Now()
			if !p.step(began, 0) {
				break // it finished just as it was killed, and the next run is not to blame
			}
		} else if err != nil || json.Unmarshal(line, &e) != nil {
			a.death, a.seconds, w.process = p.stop(), time.Since(began).Seconds(), nil
			return a, ctx.Err()
		} else if e.Note != "" {
			w.Notify(e.Note)
		} else {
			if e.Loaded != nil {
				a.loaded, began = e.Loaded, time.Now()
			}
			p.step(time.Now(), e.Command)
		}
	}
	if !p.step(time.Time{}, 0) {
		w.dismiss()
	}
	return a, nil
}

func (w *Worker) storeDeath(job plan.Job, run plan.Run, a attempt) error {
	record := startRecord(job, run, a.loaded)
	record.Status, record.Reason, record.Seconds = statusOf(a.death), a.death.Error(), a.seconds
	entry, err := store.NewEntry(run.Key, w.Settings.Limits, &record)
	if err != nil {
		return err
	}
	return w.Store(entry)
}

// dismiss ends the child.
func (w *Worker) dismiss() {
	if w.process != nil {
		_ = w.process.stop() // it died of being stopped
		w.process = nil
	}
}

package worker

import (
	"sync"

	"github.com/ftmedian/ftmedian/experiments/internal/plan"
	"github.com/ftmedian/ftmedian/experiments/internal/spec"
)

// Queue hands out jobs, in order, to any number of workers.
type Queue struct {
	mutex sync.Mutex
	jobs  []plan.Job
}

// NewQueue keeps the slice.
func NewQueue(jobs []plan.Job) *Queue { return &Queue{jobs: jobs} }

// take returns nil if no job is left, or if a source is given and the next job is of another.
func (q *Queue) take(of *spec.Source) *plan.Job {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if len(q.jobs) == 0 || of != nil && q.jobs[0].Source != of {
		return nil
	}
	job := &q.jobs[0]
	q.jobs = q.jobs[1:]
	return job
}

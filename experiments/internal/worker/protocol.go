// Package worker does a sweep's jobs in child processes, so that an abort, a hang or a memory
// blow-up costs one run. Worker is the parent's end, and Serve the child's.
//
// The parent writes the settings and then the jobs to the child's input, as JSON. The child answers on
// a pipe of its own, since a C library may print anywhere: with a line of the store for each run,
// and with an event, in JSON, for whatever else the parent must know.
package worker

import (
	"time"

	"github.com/ftmedian/ftmedian/experiments/internal/plan"
	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/results/store"
)

// ProcessName is the first argument of a worker process: what tells it to Serve, and what ps shows.
const ProcessName = "ftmedian-worker"

// The child's descriptors beyond the standard three.
const (
	repliesFD = 3 + iota
	// lifelineFD is a pipe that only the parent holds open, and never writes to.
	lifelineFD
)

// Settings are the same for every job of a sweep.
type Settings struct {
	Limits store.Limits
	// Threads is how many cores one worker may use; 0 is all.
	Threads int
	// Dir is the output folder, in which the instances that fail the audit are saved.
	Dir string
}

// event has one field set, or none when an external command has ended.
type event struct {
	Loaded *shape `json:",omitempty"`
	Note   string `json:",omitempty"`
	// Command is the process group of an external command that has just started.
	Command int `json:",omitempty"`
}

// shape is what records say about an instance that has been loaded.
type shape struct {
	Constraint             string
	Clients, Facilities, R int
	K                      *int `json:",omitempty"`
	Seconds                float64
}

// startRecord returns a record with no outcome yet. The shape is nil if loading failed.
func startRecord(job plan.Job, run plan.Run, s *shape) results.Record {
	record := job.Record(run)
	if s != nil {
		record.Constraint, record.Clients, record.Facilities, record.R = s.Constraint, s.Clients, s.Facilities, s.R
		record.K, record.LoadSeconds = s.K, s.Seconds
	}
	return record
}

// grace is how long after its time limit a run may take to hand over its best solution.
func grace(limit time.Duration) time.Duration { return time.Second + min(limit/20, 29*time.Second) }

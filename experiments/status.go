package experiments

import (
	"cmp"
	"context"

	"github.com/ftmedian/ftmedian/experiments/internal/plan"
	"github.com/ftmedian/ftmedian/report"
	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/results/store"
)

// Status is how far a sweep has come.
type Status struct {
	// Families are in the order of the spec.
	Families []Tally
	Total    Tally
	// Failures are the runs that ended in an error or at a limit.
	Failures []results.Record
	// Unused counts the stored runs that the spec no longer asks for.
	Unused int
	// Queued counts the sweep's Slurm jobs and tasks that have not ended.
	Queued int
	// Warnings name the files and algorithms that have changed since the sweep began.
	Warnings   []string
	Provenance []report.Fact
}

// Tally counts the runs of one family of instances, or of all.
type Tally struct {
	Family          string
	Instances, Runs int
	// Ended counts the stored runs by their status. The other runs are Missing.
	Ended   map[string]int
	Missing int
	// Due counts the runs that Run would do.
	Due int
}

// Status compares the spec with the store. It writes nothing, and works while the sweep runs.
func (s *Sweep) Status(ctx context.Context, shard Shard) (Status, error) {
	stored, err := s.store().Read()
	if err != nil {
		return Status{}, err
	}
	status := Status{Total: Tally{Ended: map[string]int{}}, Warnings: s.warnings(), Provenance: facts(stored.Writers)}
	status.Queued, _ = s.queued(ctx) // the runs are worth showing while Slurm does not answer
	places, used, instance := map[string]int{}, map[store.Key]bool{}, ""
	for number, job := range plan.Jobs(s.spec) {
		for _, run := range job.Runs {
			if _, isStored := stored.Entries[run.Key]; isStored {
				used[run.Key] = true
			}
		}
		if !shard.has(number) {
			continue
		}
		family := job.Source.Family
		if _, known := places[family]; !known {
			places[family] = len(status.Families)
			status.Families = append(status.Families, Tally{Family: family, Ended: map[string]int{}})
		}
		for _, tally := range []*Tally{&status.Families[places[family]], &status.Total} {
			tally.add(job, job.Instance != instance, stored, s.spec.Limits)
		}
		instance = job.Instance
		if err := cmp.Or(status.addFailures(job, stored), ctx.Err()); err != nil {
			return Status{}, err
		}
	}
	status.Unused = len(stored.Entries) - len(used)
	return status, nil
}

func (t *Tally) add(job plan.Job, newInstance bool, stored store.Contents, limits store.Limits) {
	if newInstance {
		t.Instances++
	}
	t.Runs += len(job.Runs)
	for _, run := range job.Runs {
		entry, isStored := stored.Entries[run.Key]
		if isStored {
			t.Ended[entry.Status]++
		} else {
			t.Missing++
		}
		if !entry.Stands(limits) {
			t.Due++
		}
	}
}

func (s *Status) addFailures(job plan.Job, stored store.Contents) error {
	for _, run := range job.Runs {
		entry, isStored := stored.Entries[run.Key]
		if !isStored || entry.Status == results.StatusOK || entry.Status == results.StatusInfeasible {
			continue
		}
		record, err := decode(job, run, entry)
		if err != nil {
			return err
		}
		s.Failures = append(s.Failures, record)
	}
	return nil
}

// warnings is empty for a spec that has just been read.
func (s *Sweep) warnings() (warnings []string) {
	if s.opened {
		for _, change := range s.spec.Outdated() {
			warnings = append(warnings, change.Error())
		}
	}
	return warnings
}

package results

import (
	"cmp"
	"slices"
	"strings"
)

// Block is the jobs that agree in every column of a query that
// describes a job: say, the family stars at r = 2. Its groups differ in algorithm and settings, and
// all use the same jobs: those that every one of them solved. Otherwise an algorithm would gain by
// failing on the hard instances. One that solved nothing in the block is not waited for.
type Block struct {
	// LeftOut lists the jobs that some algorithm failed on or has yet to run, or that have no ratio.
	LeftOut []Job

	algorithms map[string]bool
	// Only a knapsack has an ε, so the settings to expect depend on whether a job has one.
	variants map[bool]map[variant]bool
}

// variant is an algorithm with its settings, of which those that it ignores are zero.
type variant struct {
	algorithm, tieBreak string
	gamma, epsilon      float64
}

func variantOf(r *Record) variant {
	return variant{r.Algorithm, r.TieBreak, optional(r.Gamma).number, optional(r.Epsilon).number}
}

type jobRuns struct {
	runs       []*Record
	block      *Block
	hasEpsilon bool
	leftOut    bool
}

// pair sorts runs into jobs and jobs into blocks, and marks the jobs to leave out.
func pair(runs []*Record, blockColumns []string, q Query) []*jobRuns {
	value := Lookup(q.Value).Of
	// A counter or a claim may be absent from a good run, but a missing ratio hides a cost.
	usable := func(r *Record) bool { return r.Solved() && (!IsRatio(q.Value) || value(r).Present()) }

	jobs := jobsOf(runs)
	reader, blocks := newKeyReader(blockColumns), map[string]*Block{}
	for _, j := range jobs {
		// A run that failed early may not know its instance's size.
		_, id := reader.read(j.runs[max(0, slices.IndexFunc(j.runs, usable))])
		if j.block = blocks[string(id)]; j.block == nil {
			j.block = &Block{algorithms: map[string]bool{}, variants: map[bool]map[variant]bool{false: {}, true: {}}}
			blocks[string(id)] = j.block
		}
		for _, r := range j.runs {
			if usable(r) && value(r).Present() {
				j.block.algorithms[r.Algorithm] = true
				j.block.variants[j.hasEpsilon][variantOf(r)] = true
			}
		}
	}
	for _, j := range jobs {
		if j.leftOut = !q.Unpaired && !j.complete(usable); j.leftOut {
			j.block.LeftOut = append(j.block.LeftOut, j.runs[0].Job())
		}
	}
	return jobs
}

func (j *jobRuns) complete(usable func(*Record) bool) bool {
	expected := j.block.variants[j.hasEpsilon]
	variants, algorithms, last := 0, 0, ""
	for _, r := range j.runs {
		if !usable(r) {
			continue
		}
		if expected[variantOf(r)] {
			variants++
		}
		if j.block.algorithms[r.Algorithm] && r.Algorithm != last {
			algorithms, last = algorithms+1, r.Algorithm
		}
	}
	return slices.ContainsFunc(j.runs, usable) && variants >= len(expected) && algorithms == len(j.block.algorithms)
}

// jobsOf returns the jobs ordered by instance and r, each with its runs ordered by algorithm.
func jobsOf(runs []*Record) []*jobRuns {
	var jobs []*jobRuns
	named := map[Job]*jobRuns{}
	for _, r := range runs {
		j := named[r.Job()]
		if j == nil {
			j = &jobRuns{}
			named[r.Job()], jobs = j, append(jobs, j)
		}
		j.runs, j.hasEpsilon = append(j.runs, r), j.hasEpsilon || r.Epsilon != nil
	}
	for _, j := range jobs {
		slices.SortFunc(j.runs, compareRuns)
	}
	slices.SortFunc(jobs, func(a, b *jobRuns) int {
		return cmp.Or(strings.Compare(a.runs[0].Instance, b.runs[0].Instance), cmp.Compare(a.runs[0].R, b.runs[0].R))
	})
	return jobs
}

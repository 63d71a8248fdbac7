package table

import (
	"slices"

	"github.com/ftmedian/ftmedian/results"
)

// runsTable counts the runs by their status.
func runsTable(records []results.Record, spec Spec) (*Table, error) {
	rows := spec.Rows
	if len(rows) == 0 {
		rows = []string{"algorithm"}
	}
	// Every run has a time, so none drops out for want of a value.
	g := results.Query{Value: "seconds", By: rows, Filter: spec.Filter, Unpaired: true}.Group(records)
	statuses := []string{results.StatusOK, results.StatusInfeasible, results.StatusTimeout, results.StatusMemory, results.StatusError}
	const all, noRatio = "runs", "no ratio"
	counts := map[string][]int{}
	for _, name := range append([]string{all, noRatio}, statuses...) {
		counts[name] = make([]int, len(g.Groups))
	}
	keys := make([]results.Key, len(g.Groups))
	for row, group := range g.Groups {
		keys[row], counts[all][row] = group.Key, len(group.All)
		for _, r := range group.All {
			status := r.Status
			if !slices.Contains(statuses, status) {
				status = results.StatusError
			}
			counts[status][row]++
			if r.Solved() && r.Ratio == nil {
				counts[noRatio][row]++
			}
		}
	}
	t := &Table{Caption: "Runs by status."}
	if scope := spec.Filter.String(); scope != "" {
		t.Caption += " Runs: " + scope + "."
	}
	t.addLabels(rows, keys)
	for _, name := range append([]string{all}, statuses...) {
		t.addCounts(name, counts[name], false)
	}
	t.addCounts("ok, no ratio", counts[noRatio], true)
	return t, nil
}

// addTallies says for each row how many samples its groups rest on, and what they could not use.
func (t *Table) addTallies(groupsOfRow [][]*results.Group) {
	column := func() []int { return make([]int, len(groupsOfRow)) }
	instances, leftOut, infeasible, failed := column(), column(), column(), column()
	used := make([][]*results.Record, len(groupsOfRow))
	for row, groups := range groupsOfRow {
		// Each value has groups of its own, so the same run or job may come up several times.
		left, unsolved := map[results.Job]bool{}, map[*results.Record]bool{}
		for _, group := range groups {
			for _, r := range group.All {
				if !r.Solved() {
					unsolved[r] = true
				}
			}
			used[row] = append(used[row], group.Used...)
			for _, job := range group.Block.LeftOut {
				left[job] = true
			}
		}
		instances[row], leftOut[row] = results.CountSamples(used[row]), len(left)
		for r := range unsolved {
			if r.Status == results.StatusInfeasible {
				infeasible[row]++
			} else {
				failed[row]++
			}
		}
	}
	t.Caption = sentences(t.Caption, results.SampleNote(used...))
	t.addCounts("instances", instances, false)
	t.addCounts("left out", leftOut, true)
	t.addCounts("infeasible", infeasible, true)
	t.addCounts("failed", failed, true)
	if slices.Max(infeasible)+slices.Max(failed) > 0 {
		t.Caption += " Infeasible and failed are numbers of runs."
	}
}

package table

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/results/stats"
)

const significance = 0.05

// winsTable compares algorithms two at a time, sample by sample.
func winsTable(records []results.Record, spec Spec) (*Table, error) {
	value := "cost"
	if len(spec.Values) > 0 {
		value = spec.Values[0]
	}
	rows := slices.DeleteFunc(slices.Clone(spec.Rows), func(column string) bool { return column == "algorithm" })
	by, filter := append(slices.Clone(rows), "algorithm"), spec.Filter
	if len(spec.Of) > 0 && len(spec.Against) > 0 {
		filter = append(slices.Clone(filter), results.Algorithms(slices.Concat(spec.Of, spec.Against)...))
	}
	g := results.Query{Value: value, By: by, Filter: filter, Unpaired: spec.Unpaired}.Group(records)

	var duels []results.Duel
	for _, pair := range matches(results.Levels(g.Used(), "algorithm"), spec) {
		duels = append(duels, g.Duels(pair[0], pair[1])...)
	}
	duels = slices.DeleteFunc(duels, func(d results.Duel) bool { return len(d.Instances) == 0 })
	slices.SortStableFunc(duels, func(a, b results.Duel) int { return results.CompareKeys(rows, a.Key, b.Key) })

	column := func() []int { return make([]int, len(duels)) }
	wins, ties, losses, leftOut := column(), column(), column(), column()
	keys, p, ratios := make([]results.Key, len(duels)), make([]float64, len(duels)), make([]*Cell, len(duels))
	used := make([][]*results.Record, len(duels))
	for row, d := range duels {
		d, used[row] = d.BySample(), d.First.Used
		keys[row] = append(d.Key, d.Second.Key[len(rows)])
		wins[row], ties[row], losses[row] = d.Score()
		leftOut[row], p[row] = len(d.First.Block.LeftOut), stats.Wilcoxon(d.Differences())
		ratios[row] = &Cell{Value: results.Number(stats.Geomean.Of(d.A) / stats.Geomean.Of(d.B))}
	}
	formatAlike(ratios, 3, spec.Digits)

	t := &Table{Caption: sentences(fmt.Sprintf(
		"Instances on which A has a lower, the same and a higher %s than B, and the geometric mean of A / B. "+
			"p is that of a two-sided Wilcoxon signed-rank test; after Holm's correction over all rows it is marked if below %g.",
		results.Label(value), significance), g.Caveats(), results.SampleNote(used...))}
	t.addLabels(append(rows, "A", "B"), keys)
	t.addCounts("wins", wins, false)
	t.addCounts("ties", ties, false)
	t.addCounts("losses", losses, false)
	t.Headings = append(t.Headings, Heading{Name: "A / B", Numeric: true}, Heading{Name: "p", Numeric: true}, Heading{Name: "p (Holm)", Numeric: true})
	for row, adjusted := range stats.Holm(p) {
		t.Rows[row] = append(t.Rows[row], *ratios[row], pCell(p[row], false), pCell(adjusted, adjusted < significance))
	}
	t.addCounts("left out", leftOut, true)
	return t, nil
}

// matches lists the pairs of algorithms to compare, each in one order only.
func matches(algorithms []results.Value, spec Spec) [][2]string {
	among := func(names []string, name string) bool { return len(names) == 0 || slices.Contains(names, name) }
	var pairs [][2]string
	for _, first := range algorithms {
		for _, second := range algorithms {
			a, b := first.String(), second.String()
			if a != b && among(spec.Of, a) && among(spec.Against, b) && !slices.Contains(pairs, [2]string{b, a}) {
				pairs = append(pairs, [2]string{a, b})
			}
		}
	}
	return pairs
}

func pCell(p float64, marked bool) Cell {
	text := strconv.FormatFloat(p, 'f', 4, 64)
	if p < 0.0001 {
		text = "<0.0001"
	}
	return Cell{Value: results.Number(p), Text: text, Best: marked}
}

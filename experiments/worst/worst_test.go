// Package worst_test checks the table in README.md against the instances beside it.
package worst_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/format"
	"github.com/ftmedian/ftmedian/problem/matroid"
	"github.com/ftmedian/ftmedian/solver"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func TestTheTableHolds(t *testing.T) {
	readme, paths := string(must(os.ReadFile("README.md"))), must(filepath.Glob("*.json"))
	if rows := strings.Count(readme, ".json` |"); rows != len(paths) || rows == 0 {
		t.Errorf("the table has %d rows for %d instances", rows, len(paths))
	}
	for _, path := range paths {
		t.Run(path, func(t *testing.T) {
			in := must(format.Load(path, format.Options{}))
			solve := func(in *problem.Instance, opt solver.Options) *solver.Solution {
				return must(solver.Solve(t.Context(), in, opt))
			}
			bad, best := solve(in, solver.Options{Algorithm: "rounding", Audit: true}), solve(in, solver.Options{Algorithm: "exact"})
			row := fmt.Sprintf("| `%s` | %d | %s | %d | %d | %.2f | %.2f |",
				path, in.R, in.Constraint.Type(), len(in.Facilities), len(in.Clients), *bad.Ratio, bad.Cost/best.Cost)
			if !bad.Audited || !best.Optimal || !strings.Contains(readme, row) {
				t.Errorf("audited %v, optimum proven %v, and the row would be\n%s", bad.Audited, best.Optimal, row)
			}
			if polished := solve(in, solver.Options{Algorithm: "rounding-polished"}); polished.Cost > best.Cost*(1+1e-6) {
				t.Errorf("rounding-polished costs %g, and the optimum is %g", polished.Cost, best.Cost)
			}
			for _, tieBreak := range solver.TieBreaks() {
				for _, variant := range []*problem.Instance{in, reversed(in)} {
					s := solve(variant, solver.Options{Algorithm: "rounding", TieBreak: tieBreak, Audit: true})
					if math.Abs(s.Cost/bad.Cost-1) > 1e-6 {
						t.Errorf("with the tie-break %s, reversed %v, the cost is %g, not %g", tieBreak, variant != in, s.Cost, bad.Cost)
					}
				}
			}
		})
	}
}

func backward[T any](items []T) []T {
	items = slices.Clone(items)
	slices.Reverse(items)
	return items
}

// reversed lists the facilities and the clients in the opposite order.
func reversed(in *problem.Instance) *problem.Instance {
	out, graph := *in, in.Metric.(*problem.Graph)
	clients, facilities := graph.Nodes()
	out.Clients, out.Facilities = backward(in.Clients), backward(in.Facilities)
	out.Metric = must(problem.NewGraph(graph.Edges(), backward(clients), backward(facilities)))
	if partition, ok := in.Constraint.Matroid.(matroid.Partition); ok {
		groups := make([]matroid.Group, len(partition.Groups))
		for n, group := range partition.Groups {
			groups[n].Limit = group.Limit
			for _, i := range group.Members {
				groups[n].Members = append(groups[n].Members, len(facilities)-1-i)
			}
		}
		out.Constraint.Matroid = matroid.Partition{Groups: groups}
	}
	return &out
}

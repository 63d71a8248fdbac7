package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/plots/internal/chart"
	"github.com/ftmedian/ftmedian/results"
)

// profile draws performance profiles (Dolan and Moré, 2002): for each factor τ, the share of the
// jobs on which an algorithm is within τ of the best. A run that failed is within no factor.
func profile(records []results.Record, spec Spec) (*Figure, error) {
	value := cmp.Or(spec.Value, "cost")
	if !slices.Contains(spec.Series, "algorithm") {
		spec.Series = append([]string{"algorithm"}, spec.Series...)
	}
	spec.Unpaired = true
	f, err := newFacets(records, spec.withPanels(records, "gamma", "epsilon", "tie_break"), value)
	if err != nil {
		return nil, err
	}
	f.Unpaired = false // failures are in the picture, so the caption's warning would be wrong
	figure := f.figure(chart.Line)
	figure.header = slices.Concat(f.spec.Panels, f.spec.Series, []string{"factor", "share"})
	worst := 1.0
	curves := make([][][]chart.Point, len(f.panels))
	for p, panel := range f.panels {
		bySeries := f.in(panel)
		best := bestByJob(slices.Concat(bySeries...))
		for series, groups := range bySeries {
			steps := shares(groups, best)
			for _, step := range steps {
				worst = max(worst, step.X)
				figure.addData(slices.Concat(panel, f.series[series]), step.X, step.Y)
			}
			curves[p] = append(curves[p], steps)
		}
	}
	for p := range curves {
		for series, steps := range curves[p] {
			if len(steps) == 0 {
				continue
			}
			name, style := f.name(series), f.styles[series]
			toEdge := append(slices.Clip(steps), chart.Point{X: math.Inf(1), Y: steps[len(steps)-1].Y})
			figure.chart.Panels[p].Marks = append(figure.chart.Panels[p].Marks,
				chart.Mark{Shape: chart.Steps, Name: name, Style: bare(style), Points: toEdge},
				chart.Mark{Shape: chart.Dots, Name: name, Style: style, Points: alongSteps(steps, worst, series, len(f.series))})
		}
	}
	figure.chart.X = chart.Axis{Label: "factor τ over the best " + results.Label(value), From: new(1.0), Log: true}
	figure.chart.Y = chart.Axis{Label: "share of instances", Min: new(-0.04), Max: new(1.04)}
	return f.finish(figure, fmt.Sprintf("performance profiles: the share of instances on which an algorithm's %s is within a factor τ of the best. "+
		"Each r counts as an instance. A failed run is within no factor; instances that none solved, or that some have yet to run on, are left out.",
		results.Label(value))), nil
}

// bestByJob returns the least value of each job that some algorithm solved and that all have run on.
func bestByJob(groups []*results.Group) map[results.Job]float64 {
	best, ran := map[results.Job]float64{}, map[string]map[results.Job]bool{}
	for _, group := range groups {
		for n, r := range group.Used {
			if known, ok := best[r.Job()]; !ok || group.Values[n] < known {
				best[r.Job()] = group.Values[n]
			}
		}
		for _, r := range group.All {
			if ran[r.Algorithm] == nil {
				ran[r.Algorithm] = map[results.Job]bool{}
			}
			ran[r.Algorithm][r.Job()] = true
		}
	}
	for job := range best {
		for _, jobs := range ran {
			if !jobs[job] {
				delete(best, job)
			}
		}
	}
	return best
}

// shares returns the corners of one profile, starting at the factor 1.
func shares(groups []*results.Group, best map[results.Job]float64) []chart.Point {
	var factors []float64
	runs := 0
	for _, group := range groups {
		for _, r := range group.All {
			if _, counts := best[r.Job()]; counts {
				runs++
			}
		}
		for n, r := range group.Used {
			switch least, counts := best[r.Job()]; {
			case counts && group.Values[n]-least <= results.Tolerance*math.Abs(least):
				factors = append(factors, 1)
			case counts && least > 0:
				factors = append(factors, group.Values[n]/least)
			}
		}
	}
	if runs == 0 {
		return nil
	}
	slices.Sort(factors)
	steps := []chart.Point{{X: 1}}
	for n, factor := range factors {
		if factor > steps[len(steps)-1].X {
			steps = append(steps, chart.Point{X: factor})
		}
		steps[len(steps)-1].Y = float64(n+1) / float64(runs)
	}
	return steps
}

// alongSteps places a few markers on a profile, at factors that differ from series to series.
func alongSteps(steps []chart.Point, worst float64, series, of int) (points []chart.Point) {
	const count = 4
	for n := range count {
		x := math.Pow(worst, (float64(n)+(float64(series)+0.5)/float64(of))/count)
		after, exact := slices.BinarySearchFunc(steps, x, func(step chart.Point, x float64) int { return cmp.Compare(step.X, x) })
		if !exact {
			after--
		}
		points = append(points, chart.Point{X: x, Y: steps[after].Y})
	}
	return points
}

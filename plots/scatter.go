package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/plots/internal/chart"
	"github.com/ftmedian/ftmedian/results"
)

// scatter draws one algorithm against another, with a point for each job.
func scatter(records []results.Record, spec Spec) (*Figure, error) {
	value := cmp.Or(spec.Value, "ratio")
	for _, algorithm := range results.Levels(spec.Filter.Select(records), "algorithm") {
		if name := algorithm.String(); spec.Of == "" && name != spec.Against {
			spec.Of = name
		} else if spec.Against == "" && name != spec.Of {
			spec.Against = name
		}
	}
	spec.Filter = append(slices.Clip(spec.Filter), results.Algorithms(spec.Of, spec.Against))
	spec = spec.withSeries("family").withPanels(records, "gamma", "epsilon", "tie_break")
	f, err := newFacets(records, spec, value, "r", "algorithm")
	if err != nil {
		return nil, err
	}
	duels := f.Duels(spec.Of, spec.Against)
	figure := f.figure(chart.Dots)
	c := &figure.chart
	algorithm := slices.Index(f.By, "algorithm")
	figure.header = append(slices.Delete(slices.Clone(f.By), algorithm, algorithm+1), "instance", spec.Against, spec.Of)
	least, most := math.Inf(1), math.Inf(-1)
	for _, d := range duels {
		for n, instance := range d.Instances {
			figure.addData(append(slices.Delete(slices.Clone(d.Key), algorithm, algorithm+1), results.Text(instance)), d.B[n], d.A[n])
			least, most = min(least, d.A[n], d.B[n]), max(most, d.A[n], d.B[n])
		}
	}
	if len(figure.data) == 0 {
		return nil, ErrEmpty
	}
	diagonal := chart.Mark{Shape: chart.Line, Style: guide, Points: []chart.Point{{X: math.Inf(-1), Y: math.Inf(-1)}, {X: math.Inf(1), Y: math.Inf(1)}}}
	thinned := false
	for p, panel := range f.panels {
		c.Panels[p].Marks = []chart.Mark{diagonal}
		for series, key := range f.series {
			cloud := chart.Mark{Shape: chart.Cloud, Name: f.name(series), Style: f.styles[series]}
			cloud.Style.Size = 1.6
			for _, d := range duels {
				joint := &results.Group{Key: d.Key}
				if covers(f.spec.Panels, f.Part(joint, f.spec.Panels), panel) && slices.Equal(f.Part(joint, f.spec.Series), key) {
					for n := range d.A {
						cloud.Points = append(cloud.Points, chart.Point{X: d.B[n], Y: d.A[n]})
					}
				}
			}
			c.Panels[p].Marks, thinned = append(c.Panels[p].Marks, cloud), thinned || len(cloud.Points) > chart.MostInCloud
		}
	}
	if thinned {
		f.omitted = append(f.omitted, "some of the points in dense areas")
	}
	c.Fit, c.Aspect = chart.FitSquare, 1
	c.X, c.Y = valueAxis(value, least, most), valueAxis(value, least, most)
	c.X.From = nil // the diagonal is the reference here, not 1
	c.X.Label, c.Y.Label = spec.Against+": "+c.X.Label, spec.Of+": "+c.Y.Label
	return f.finish(figure, fmt.Sprintf("%s of %s against %s, with a point for each instance and r. Below the diagonal, %[2]s is lower.",
		results.Label(value), spec.Of, spec.Against)), nil
}

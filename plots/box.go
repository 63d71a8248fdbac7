package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/plots/internal/chart"
	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/results/stats"
)

// boxes draws the spread of Y at each value of X.
func boxes(records []results.Record, spec Spec) (*Figure, error) {
	spec.X, spec.Y = cmp.Or(spec.X, "algorithm"), cmp.Or(spec.Y, "ratio")
	spec = spec.withSeries("algorithm")
	// Where the axis names the algorithms, they keep their colours, and need neither legend nor room to dodge.
	namedByAxis := spec.X == "algorithm" && len(spec.Series) == 0
	if namedByAxis {
		spec.Series = []string{"algorithm"}
	}
	f, err := newFacets(records, spec, spec.Y, spec.X)
	if err != nil {
		return nil, err
	}
	places := f.levels(spec.X, mostCategories)
	ignoresX := func(group *results.Group) bool { return !f.of(group, spec.X).Present() }
	if results.IsSetting(spec.X) && slices.ContainsFunc(f.Groups, ignoresX) {
		places = append(places, results.Value{})
	}
	if len(places) == 0 {
		return nil, ErrEmpty
	}
	figure := f.figure(chart.Dots)
	figure.header = append(slices.Clone(f.By), "low_whisker", "q1", "median", "q3", "high_whisker", "min", "max", "runs")
	summaries, least, most := map[*results.Group]stats.Box{}, math.Inf(1), 0.0
	for _, group := range f.Groups {
		if len(group.Values) > 0 {
			box, low, high := stats.NewBox(group.Values), slices.Min(group.Values), slices.Max(group.Values)
			summaries[group], least, most = box, min(least, low), max(most, high)
			figure.addData(group.Key, box.Low, box.Q1, box.Median, box.Q3, box.High, low, high, float64(len(group.Values)))
		}
	}
	c := &figure.chart
	c.X, c.Y = chart.Axis{Label: results.Label(spec.X), Categories: categories(places)}, valueAxis(spec.Y, least, most)
	c.Y.From = nil // the point is the spread, which an axis stretched to 1 would squeeze
	for n, key := range c.Legend {
		c.Legend[n].Shape, c.Legend[n].Style = chart.Area, boxStyle(key.Style)
	}
	if namedByAxis {
		c.Legend, c.X.Label = nil, ""
	}
	for p, panel := range f.panels {
		for series, groups := range f.in(panel) {
			offset, room := dodge(series, len(f.series))
			if namedByAxis {
				offset, room = dodge(0, 1)
			}
			for _, group := range groups {
				box, solved := summaries[group]
				if at := slices.Index(places, f.of(group, spec.X)); solved && at >= 0 {
					c.Panels[p].Marks = append(c.Panels[p].Marks, boxMarks(box, float64(at)+offset, 0.4*room, f.name(series), f.styles[series])...)
				}
			}
		}
	}
	return f.finish(figure, fmt.Sprintf("spread of %s by %s: the median, the quartiles, and whiskers to the last run within 1.5 interquartile ranges.",
		results.Label(spec.Y), results.Label(spec.X))), nil
}

func boxStyle(style chart.Style) chart.Style {
	return chart.Style{Color: style.Color, Width: 0.6, Opacity: 0.3}
}

func boxMarks(box stats.Box, x, half float64, name string, style chart.Style) []chart.Mark {
	at := func(x, y float64) chart.Point { return chart.Point{X: x, Y: y} }
	outliers := chart.Mark{Shape: chart.Cloud, Style: chart.Style{Color: style.Color, Marker: style.Marker, Size: 1.3}}
	for _, y := range box.Outliers {
		outliers.Points = append(outliers.Points, at(x, y))
	}
	return []chart.Mark{
		{Shape: chart.Area, Name: name, Style: boxStyle(style), Points: chart.Rectangle(at(x-half, box.Q1), at(x+half, box.Q3))},
		{Shape: chart.Segments, Style: solid(style, 0.6), Points: []chart.Point{
			at(x, box.Q1), at(x, box.Low), at(x-half/2, box.Low), at(x+half/2, box.Low),
			at(x, box.Q3), at(x, box.High), at(x-half/2, box.High), at(x+half/2, box.High),
		}},
		{Shape: chart.Segments, Style: solid(style, 1.4), Points: []chart.Point{at(x-half, box.Median), at(x+half, box.Median)}},
		outliers,
	}
}

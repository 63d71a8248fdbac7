package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/ftmedian/ftmedian/plots/internal/chart"
	"github.com/ftmedian/ftmedian/results"
)

// heatmap colours a statistic of Value over X and Y.
func heatmap(records []results.Record, spec Spec) (*Figure, error) {
	spec.X, spec.Y, spec.Value = cmp.Or(spec.X, "gamma"), cmp.Or(spec.Y, "r"), cmp.Or(spec.Value, "ratio")
	spec.Series = nil
	statistic := cmp.Or(spec.Statistic, results.DefaultStatistic(spec.Value))
	f, err := newFacets(records, spec.withPanels(records, "algorithm"), spec.Value, spec.X, spec.Y)
	if err != nil {
		return nil, err
	}
	xs, ys := f.levels(spec.X, mostCategories), f.levels(spec.Y, mostCategories)
	figure := f.figure(chart.Area)
	figure.header = append(slices.Clone(f.By), string(statistic)+"_"+spec.Value, "runs", "left_out")
	values, least, most := map[*results.Group]float64{}, math.Inf(1), math.Inf(-1)
	for _, group := range f.Groups {
		x := statistic.Of(group.Values)
		figure.addData(group.Key, x, float64(len(group.Values)), float64(len(group.Block.LeftOut)))
		if values[group] = x; !math.IsNaN(x) {
			least, most = min(least, x), max(most, x)
		}
	}
	if len(xs) == 0 || len(ys) == 0 || least > most {
		return nil, ErrEmpty
	}
	bar := colorBar(spec.Value, least, most)
	bar.Label = withStatistic(bar.Label, statistic)
	c := &figure.chart
	c.ColorBar = &bar
	// Fewer panels go side by side if their tiles then have room for the numbers.
	const margins, tileWidth, tileHeight = 80, 22, 24
	if fit := int((c.Width - margins) / float64(tileWidth*len(xs))); spec.Columns == 0 && 0 < fit && fit < c.Columns && len(f.panels) <= 4*fit {
		c.Columns = balance(len(f.panels), fit)
	}
	c.Aspect = min(0.85, max(0.25, tileHeight*float64(max(4, len(ys))*c.Columns)/(c.Width-margins)))
	c.X = chart.Axis{Label: results.Label(spec.X), Categories: categories(xs)}
	c.Y = chart.Axis{Label: results.Label(spec.Y), Categories: categories(ys)}

	for p, panel := range f.panels {
		var tiles, labels []chart.Mark
		for _, group := range f.in(panel)[0] {
			left, right, inX := extent(xs, spec.X, f.of(group, spec.X))
			bottom, top, inY := extent(ys, spec.Y, f.of(group, spec.Y))
			if !inX || !inY {
				continue
			}
			corners := []chart.Point{{X: left, Y: bottom}, {X: right, Y: top}}
			label := chart.Mark{Shape: chart.Label, Name: "–", Style: chart.Style{Color: chart.RGB(0)}, Points: corners}
			if x := values[group]; !math.IsNaN(x) {
				const dark = 0.6
				depth := shadeOf(bar, x)
				// The edge closes the seams that a viewer would leave between tiles.
				fill := chart.Style{Color: chart.Shade(depth), Opacity: 1, Width: 0.2}
				tiles = append(tiles, chart.Mark{Shape: chart.Area, Style: fill, Points: chart.Rectangle(corners[0], corners[1])})
				if label.Name = tileText(x, least, most); depth > dark {
					label.Style.Color = chart.RGB(0xffffff)
				}
			}
			labels = append(labels, label)
		}
		c.Panels[p].Marks = append(tiles, labels...)
	}
	return f.finish(figure, fmt.Sprintf("%s of %s by %s and %s. A blank tile has no solved run.",
		statistic.Label(), results.Label(spec.Value), results.Label(spec.X), results.Label(spec.Y))), nil
}

// extent returns the stretch of an axis that a value covers: all of it for a setting that the algorithm ignores.
func extent(levels []results.Value, column string, v results.Value) (from, to float64, found bool) {
	if !v.Present() && results.IsSetting(column) {
		return -0.5, float64(len(levels)) - 0.5, true
	}
	at := slices.Index(levels, v)
	return float64(at) - 0.5, float64(at) + 0.5, at >= 0
}

func colorBar(column string, least, most float64) chart.Axis {
	axis := valueAxis(column, least, most)
	if axis.From != nil {
		least = min(least, *axis.From)
	}
	if most-least <= 1e-6*math.Abs(most) { // noise must not run through all the colours
		most = least + cmp.Or(math.Abs(least)/10, 1)
	}
	axis.Min, axis.Max, axis.Log, axis.Plain = &least, &most, axis.Log && least > 0, true
	return axis
}

func shadeOf(bar chart.Axis, x float64) float64 {
	if bar.Log {
		return math.Log(x / *bar.Min) / math.Log(*bar.Max / *bar.Min)
	}
	return (x - *bar.Min) / (*bar.Max - *bar.Min)
}

// tileText has three digits, or four where the values lie so close that three would hide the differences.
func tileText(x, least, most float64) string {
	digits := 3
	if most-least < 0.1*math.Abs(most) {
		digits = 4
	}
	if size := math.Abs(x); size >= 1e-3 && size < 1e6 {
		return strconv.FormatFloat(x, 'f', max(0, digits-1-max(-1, int(math.Floor(math.Log10(size*(1+1e-9)))))), 64)
	}
	return strconv.FormatFloat(x, 'g', 2, 64)
}

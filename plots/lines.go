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

// estimate is a statistic at one x, with its interval. What is unknown is NaN.
type estimate struct{ x, y, low, high float64 }

// linePlot draws a statistic of Y against X.
type linePlot struct {
	*facets
	// places holds the values of X, which are categories unless all are numbers.
	places      []results.Value
	categorical bool
	logX        bool
	estimates   map[*results.Group]estimate
}

func lines(records []results.Record, spec Spec) (*Figure, error) {
	spec.X, spec.Y = cmp.Or(spec.X, "gamma"), cmp.Or(spec.Y, "ratio")
	spec.Statistic = cmp.Or(spec.Statistic, results.DefaultStatistic(spec.Y))
	f, err := newFacets(records, spec.withSeries("algorithm"), spec.Y, spec.X)
	if err != nil {
		return nil, err
	}
	l := linePlot{facets: f, places: f.levels(spec.X, math.MaxInt), logX: spec.XAxis.Log != nil && *spec.XAxis.Log}
	if len(l.places) == 0 {
		return nil, ErrEmpty
	}
	figure := f.figure(chart.Line)
	figure.chart.X = l.xAxis()
	least, most := l.estimate(figure)
	figure.chart.Y = valueAxis(spec.Y, least, most)
	figure.chart.Y.Label = withStatistic(figure.chart.Y.Label, spec.Statistic)

	hasReference, hasGuarantee := false, false
	for p, panel := range f.panels {
		var bands, curves []chart.Mark
		inPanel := f.in(panel)
		for n, groups := range inPanel {
			below, above, reference := l.marks(n, groups)
			bands, curves, hasReference = append(bands, below...), append(curves, above...), hasReference || reference
		}
		if guarantee := l.guarantee(slices.Concat(inPanel...)); spec.Guarantee && len(guarantee.Points) > 0 {
			curves, hasGuarantee = append(curves, guarantee), true
		}
		figure.chart.Panels[p].Marks = append(bands, curves...)
	}
	if hasGuarantee {
		figure.chart.Y.Log = true
		figure.chart.Legend = append(figure.chart.Legend, chart.Key{Name: guaranteeName, Shape: chart.Line, Style: guide})
	}
	for n := range figure.chart.Legend {
		if l.categorical && n < len(f.series) {
			figure.chart.Legend[n].Shape = chart.Dots
		}
	}
	caption := []string{fmt.Sprintf("%s of %s against %s.", spec.Statistic.Label(), results.Label(spec.Y), results.Label(spec.X))}
	if !spec.NoBand && spec.Statistic.HasInterval() {
		caption = append(caption, fmt.Sprintf("Bands and bars are 95%% bootstrap intervals over instances, where there are %d or more.", stats.MinClusters))
		var used [][]*results.Record
		for _, group := range f.Groups {
			used = append(used, group.Used)
		}
		caption = append(caption, results.SampleNote(used...))
	}
	if hasReference {
		caption = append(caption, "An algorithm that ignores "+results.Label(spec.X)+" is a level line.")
	}
	return f.finish(figure, caption...), nil
}

// scaling draws time against size.
func scaling(records []results.Record, spec Spec) (*Figure, error) {
	spec.X, spec.Y = cmp.Or(spec.X, "clients"), cmp.Or(spec.Y, "seconds")
	spec.XAxis.Log = cmp.Or(spec.XAxis.Log, new(true))
	figure, err := lines(records, spec)
	if err == nil {
		figure.chart.Y.Log = true
	}
	return figure, err
}

// dangerous draws the share of dangerous clients against γ.
func dangerous(records []results.Record, spec Spec) (*Figure, error) {
	spec.Y = cmp.Or(spec.Y, "dangerous_share")
	// Who is dangerous is settled before the rounding algorithms part ways, so one speaks for all.
	counted := append(slices.Clip(spec.Filter), results.Condition{Column: "dangerous", Min: results.Number(0)})
	if algorithms := results.Levels(counted.Select(records), "algorithm"); len(algorithms) > 1 {
		spec.Filter = append(slices.Clip(spec.Filter), results.Is("algorithm", algorithms[0]))
	}
	return lines(records, spec.withSeries("family"))
}

func (l *linePlot) xAxis() chart.Axis {
	axis := chart.Axis{Label: results.Label(l.spec.X), Log: l.logX, Whole: true}
	for _, place := range l.places {
		x, numeric := place.Float()
		axis.Whole, l.categorical = axis.Whole && x == math.Trunc(x), l.categorical || !numeric
	}
	if l.categorical {
		l.places = l.levels(l.spec.X, mostCategories)
		axis.Categories = categories(l.places)
	}
	return axis
}

// estimate computes every group's statistic, records it as the figure's data, and returns its range.
func (l *linePlot) estimate(figure *Figure) (least, most float64) {
	statistic := l.spec.Statistic
	figure.header = append(slices.Clone(l.By), string(statistic)+"_"+l.Value, "low", "high", "instances", "runs", "left_out")
	l.estimates, least = map[*results.Group]estimate{}, math.Inf(1)
	for _, group := range l.Groups {
		e := estimate{l.position(group), statistic.Of(group.Values), math.NaN(), math.NaN()}
		if !l.spec.NoBand {
			e.low, e.high = group.Interval(statistic)
		}
		if !math.IsNaN(e.y) {
			least, most = min(least, e.y), max(most, e.y)
		}
		l.estimates[group] = e
		figure.addData(group.Key, e.y, e.low, e.high, float64(results.CountSamples(group.Used)), float64(len(group.Values)), float64(len(group.Block.LeftOut)))
	}
	return least, most
}

// position is the group's x, or NaN if it has none on the axis.
func (l *linePlot) position(group *results.Group) float64 {
	place := l.of(group, l.spec.X)
	if x, numeric := place.Float(); numeric && !l.categorical {
		return x
	}
	if at := slices.Index(l.places, place); at >= 0 {
		return float64(at)
	}
	return math.NaN()
}

// marks returns a series' bands and lines in one panel, and whether it is a level line.
func (l *linePlot) marks(series int, groups []*results.Group) (bands, curves []chart.Mark, reference bool) {
	name, style := l.name(series), l.styles[series]
	var estimates []estimate
	for _, group := range groups {
		switch e := l.estimates[group]; {
		case !math.IsNaN(e.x):
			estimates = append(estimates, e)
		case results.IsSetting(l.spec.X) && !l.of(group, l.spec.X).Present() && !math.IsNaN(e.y):
			left, right := e, e
			left.x, right.x, reference = math.Inf(-1), math.Inf(1), true
			bands = append(bands, intervals([]estimate{left, right}, style)...)
			curves = append(curves,
				chart.Mark{Shape: chart.Line, Name: name, Style: bare(style), Points: []chart.Point{{X: left.x, Y: e.y}, {X: right.x, Y: e.y}}},
				chart.Mark{Shape: chart.Dots, Name: name, Style: style, Points: l.staggered(series, e.y)})
		}
	}
	slices.SortFunc(estimates, func(a, b estimate) int { return cmp.Compare(a.x, b.x) })
	curve := chart.Mark{Shape: chart.Line, Name: name, Style: style}
	for n := range estimates {
		if l.categorical {
			offset, _ := dodge(series, len(l.series))
			estimates[n].x += offset / 2
			curve.Shape, bands = chart.Dots, append(bands, intervals(estimates[n:n+1], style)...)
		}
		curve.Points = append(curve.Points, chart.Point{X: estimates[n].x, Y: estimates[n].y})
	}
	const mostMarkers = 24
	if !l.categorical {
		bands = append(bands, intervals(estimates, style)...)
	}
	if step := len(estimates)/mostMarkers + 1; step > 1 && !l.categorical {
		sparse := chart.Mark{Shape: chart.Dots, Name: name, Style: style}
		for n := series % step; n < len(estimates); n += step {
			sparse.Points = append(sparse.Points, curve.Points[n])
		}
		curve.Style, curves = bare(style), append(curves, sparse)
	}
	return bands, append(curves, curve), reference
}

// staggered places a level line's markers where those of the other series are not, so that lines
// which coincide can still be told apart.
func (l *linePlot) staggered(series int, y float64) (points []chart.Point) {
	const count = 3
	first, _ := l.places[0].Float()
	last, _ := l.places[len(l.places)-1].Float()
	if l.categorical {
		first, last = -0.5, float64(len(l.places))-0.5
	}
	for n := range count {
		share := (float64(n) + (float64(series)+0.5)/float64(len(l.series))) / count
		x := first + share*(last-first)
		if l.logX && first > 0 {
			x = first * math.Pow(last/first, share)
		}
		points = append(points, chart.Point{X: x, Y: y})
	}
	return points
}

// intervals draws a band along each stretch of estimates that have an interval, or a bar if it is one alone.
func intervals(estimates []estimate, style chart.Style) (marks []chart.Mark) {
	var lows, highs []chart.Point
	for _, e := range append(slices.Clip(estimates), estimate{low: math.NaN()}) {
		if !math.IsNaN(e.low) {
			lows, highs = append(lows, chart.Point{X: e.x, Y: e.low}), append(highs, chart.Point{X: e.x, Y: e.high})
			continue
		}
		slices.Reverse(highs)
		if len(lows) == 1 {
			marks = append(marks, chart.Mark{Shape: chart.Segments, Style: solid(style, 0.6), Points: append(lows, highs...)})
		} else if len(lows) > 1 {
			marks = append(marks, chart.Mark{Shape: chart.Area, Style: band(style), Points: append(lows, highs...)})
		}
		lows, highs = nil, nil
	}
	return marks
}

const guaranteeName = "guarantee"

// guarantee is the largest factor that the paper promises for the runs at each x. Under a knapsack
// it holds against the optimum only, so there it is no bound on the ratio to the LP.
func (l *linePlot) guarantee(groups []*results.Group) chart.Mark {
	factors := map[float64]float64{}
	for _, group := range groups {
		for _, r := range group.Used {
			holds := l.Value == "true_ratio" || l.Value == "ratio" && r.Constraint != "knapsack"
			if x := l.estimates[group].x; holds && r.Guarantee != nil && !math.IsNaN(x) {
				factors[x] = max(factors[x], *r.Guarantee)
			}
		}
	}
	mark := chart.Mark{Shape: chart.Line, Name: guaranteeName, Style: guide}
	for x, factor := range factors {
		mark.Points = append(mark.Points, chart.Point{X: x, Y: factor})
	}
	slices.SortFunc(mark.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
	if len(mark.Points) == 1 {
		y := mark.Points[0].Y
		mark.Points = []chart.Point{{X: math.Inf(-1), Y: y}, {X: math.Inf(1), Y: y}}
	}
	return mark
}

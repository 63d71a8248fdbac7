package plots

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ftmedian/ftmedian/plots/internal/chart"
	"github.com/ftmedian/ftmedian/results"
)

// What fits on a page and stays legible. A figure that shows less than it has says so.
const (
	mostPanels     = 24
	mostSeries     = 12
	mostCategories = 40
	narrowestPanel = 105
)

// facets splits a grouping into panels and series.
type facets struct {
	*results.Grouping
	spec           Spec
	panels, series []results.Key
	styles         []chart.Style
	columns        int
	omitted        []string
}

// newFacets groups the value by the spec's panels and series, and by the other columns.
func newFacets(records []results.Record, spec Spec, value string, others ...string) (*facets, error) {
	var by []string
	for _, column := range slices.Concat(spec.Panels, spec.Series, others) {
		if !slices.Contains(by, column) {
			by = append(by, column)
		}
	}
	g := results.Query{Value: value, By: by, Filter: spec.Filter, Unpaired: spec.Unpaired}.Group(records)
	// A family without the parameter on an axis has no place in the figure.
	g.Groups = slices.DeleteFunc(g.Groups, func(group *results.Group) bool {
		return slices.ContainsFunc(others, func(column string) bool {
			return !results.IsSetting(column) && !g.Part(group, []string{column})[0].Present()
		})
	})
	if !slices.ContainsFunc(g.Groups, func(group *results.Group) bool { return len(group.Values) > 0 }) {
		return nil, ErrEmpty
	}
	f := &facets{Grouping: g, spec: spec}
	f.series = f.limit(f.keys(spec.Series, g.Groups), mostSeries, "series")
	f.styles = seriesStyles(records, spec.Series, f.series)
	f.findPanels()
	return f, nil
}

func (f *facets) keys(columns []string, groups []*results.Group) []results.Key {
	keys := make([]results.Key, len(groups))
	for n, group := range groups {
		keys[n] = f.Part(group, columns)
	}
	return results.Distinct(columns, keys)
}

func (f *facets) limit(keys []results.Key, most int, what string) []results.Key {
	if len(keys) > most {
		f.omitted = append(f.omitted, fmt.Sprintf("the first %d of %d %s", most, len(keys), what))
		return keys[:most]
	}
	return keys
}

func (f *facets) findPanels() {
	columns := f.spec.Panels
	keys := f.keys(columns, f.Groups)
	// An algorithm that ignores γ needs no panel of its own: it appears in that of each γ.
	f.panels = slices.DeleteFunc(slices.Clone(keys), func(key results.Key) bool {
		return slices.Contains(key, results.Value{}) &&
			slices.ContainsFunc(keys, func(other results.Key) bool { return !slices.Equal(key, other) && covers(columns, key, other) })
	})
	f.panels = f.limit(f.panels, mostPanels, "panels")
	f.spec.Width = cmp.Or(f.spec.Width, defaultWidth(len(f.panels)))

	fit := max(1, int(f.spec.Width/narrowestPanel))
	f.columns = balance(len(f.panels), fit)
	if last := len(columns) - 1; last > 0 {
		// Where the panels form a full table, its last column runs across.
		across := len(results.Distinct(columns[last:], mapKeys(f.panels, func(key results.Key) results.Key { return key[last:] })))
		down := len(results.Distinct(columns[:last], mapKeys(f.panels, func(key results.Key) results.Key { return key[:last] })))
		if 1 < across && across <= fit+1 && across*down == len(f.panels) {
			f.columns = across
		}
	}
	f.columns = cmp.Or(f.spec.Columns, f.columns)
}

func defaultWidth(panels int) float64 {
	if panels > 1 {
		return TwoColumns
	}
	return OneColumn
}

// balance returns how many panels to put in a row, at most fit, so that the last row is nearly full.
func balance(panels, fit int) int {
	rows := (panels + fit - 1) / fit
	return (panels + rows - 1) / rows
}

func mapKeys(keys []results.Key, change func(results.Key) results.Key) []results.Key {
	changed := make([]results.Key, len(keys))
	for n, key := range keys {
		changed[n] = change(key)
	}
	return changed
}

// covers reports whether a group's key belongs in a panel: it is the panel's, but for settings that it ignores.
func covers(columns []string, key, panel results.Key) bool {
	for c, column := range columns {
		if key[c] != panel[c] && (key[c].Present() || !results.IsSetting(column)) {
			return false
		}
	}
	return true
}

// in returns a panel's groups, by series.
func (f *facets) in(panel results.Key) [][]*results.Group {
	bySeries := make([][]*results.Group, len(f.series))
	for _, group := range f.Groups {
		if !covers(f.spec.Panels, f.Part(group, f.spec.Panels), panel) {
			continue
		}
		key := f.Part(group, f.spec.Series)
		if n := slices.IndexFunc(f.series, func(series results.Key) bool { return slices.Equal(series, key) }); n >= 0 {
			bySeries[n] = append(bySeries[n], group)
		}
	}
	return bySeries
}

// of returns a group's value in one column.
func (f *facets) of(group *results.Group, column string) results.Value {
	return group.Key[slices.Index(f.By, column)]
}

// levels returns the values that a column takes, in order.
func (f *facets) levels(column string, most int) []results.Value {
	keys := slices.DeleteFunc(f.keys([]string{column}, f.Groups), func(key results.Key) bool { return !key[0].Present() })
	return slices.Concat(f.limit(keys, most, "values of "+results.Label(column))...)
}

func (f *facets) name(series int) string { return results.DescribeAll(f.spec.Series, f.series[series]) }

// figure starts a figure with empty panels, and a legend of that shape unless there are no series.
func (f *facets) figure(shape chart.Shape) *Figure {
	c := chart.Chart{Width: f.spec.Width, Columns: f.columns, Aspect: 0.72}
	if rows := (len(f.panels) + f.columns - 1) / f.columns; f.columns == 1 && c.Width > 1.5*OneColumn {
		c.Aspect = 0.36
	} else if rows > 3 {
		c.Aspect = 0.55
	} else if rows == 1 && f.columns > 2 {
		c.Aspect = 0.85
	}
	for _, panel := range f.panels {
		c.Panels = append(c.Panels, chart.Panel{Title: results.DescribeAll(f.spec.Panels, panel)})
	}
	for n := range f.series {
		if name := f.name(n); name != "" {
			c.Legend = append(c.Legend, chart.Key{Name: name, Shape: shape, Style: f.styles[n]})
		}
	}
	return &Figure{chart: c}
}

// finish writes the caption, and the note that keeps the picture honest without it.
func (f *facets) finish(figure *Figure, subject ...string) *Figure {
	notes := []string{f.Scope()}
	if f.LeftOut > 0 {
		notes = append(notes, fmt.Sprintf("%d of %d instances left out", f.LeftOut, f.Jobs))
	}
	shown := ""
	if len(f.omitted) > 0 {
		notes = append(notes, "only "+strings.Join(f.omitted, " and "))
		shown = "Only " + strings.Join(f.omitted, " and ") + " are shown."
	}
	figure.chart.Note = strings.Join(slices.DeleteFunc(notes, func(note string) bool { return note == "" }), "; ")
	figure.Caption = sentences(append(subject, f.Caveats(), shown)...)
	return figure
}

// withSeries gives a spec its kind's series, unless it has its own or uses that column otherwise.
func (s Spec) withSeries(column string) Spec {
	if s.Series == nil && s.X != column && !slices.Contains(s.Panels, column) {
		s.Series = []string{column}
	}
	return s
}

// withPanels gives a panel of its own to each value of those columns that vary and have no place yet.
func (s Spec) withPanels(records []results.Record, columns ...string) Spec {
	selected := s.Filter.Select(records)
	for _, column := range columns {
		placed := slices.Contains(slices.Concat(s.Panels, s.Series, []string{s.X, s.Y}), column)
		if !placed && len(results.Levels(selected, column)) > 1 {
			s.Panels = append(slices.Clip(s.Panels), column)
		}
	}
	return s
}

func categories(levels []results.Value) []string {
	names := make([]string, len(levels))
	for n, level := range levels {
		names[n] = cmp.Or(level.Short(), "any")
	}
	return names
}

// dodge spreads the series side by side within a category, and returns the offset and room of the nth.
func dodge(n, series int) (offset, room float64) {
	const used = 0.8
	room = used / float64(series)
	return (float64(n)+0.5)*room - used/2, room
}

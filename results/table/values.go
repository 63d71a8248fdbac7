package table

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/results/stats"
)

// measure is one statistic of one value, or one end of its interval.
type measure struct {
	grouping  *results.Grouping
	statistic stats.Statistic
	end       string
	cells     map[*results.Group]*Cell
}

// pivot places every measure of every group in a row and a column.
type pivot struct {
	Spec
	groupings []*results.Grouping
	measures  []*measure
}

func valuesTable(records []results.Record, spec Spec) (*Table, error) {
	if len(spec.Values) == 0 {
		spec.Values = []string{"ratio"}
	}
	if len(spec.Rows) == 0 && !slices.Contains(spec.Columns, "algorithm") {
		spec.Rows = []string{"algorithm"}
	}
	p := pivot{Spec: spec}
	by := slices.DeleteFunc(slices.Concat(spec.Rows, spec.Columns), func(c string) bool { return c == ByValue || c == ByStatistic })
	for _, value := range spec.Values {
		grouping := results.Query{Value: value, By: by, Filter: spec.Filter, Unpaired: spec.Unpaired}.Group(records)
		if len(grouping.Groups) > 0 {
			p.groupings = append(p.groupings, grouping)
			p.addMeasures(grouping)
		}
	}
	if len(p.groupings) == 0 {
		return nil, ErrEmpty
	}
	return p.table(), nil
}

func (p *pivot) addMeasures(g *results.Grouping) {
	statistics := p.Statistics
	if len(statistics) == 0 {
		statistics = []stats.Statistic{results.DefaultStatistic(g.Value)}
		if results.IsRatio(g.Value) {
			statistics = append(statistics, stats.Max)
		}
	}
	add := func(statistic stats.Statistic, end string) *measure {
		p.measures = append(p.measures, &measure{g, statistic, end, map[*results.Group]*Cell{}})
		return p.measures[len(p.measures)-1]
	}
	for _, statistic := range statistics {
		m := add(statistic, "")
		for _, group := range g.Groups {
			m.cells[group] = &Cell{Value: results.Number(statistic.Of(group.Values))}
		}
		if p.Interval && statistic.HasInterval() {
			lows, highs := add(statistic, "95% low"), add(statistic, "95% high")
			for _, group := range g.Groups {
				low, high := group.Interval(statistic)
				lows.cells[group], highs.cells[group] = &Cell{Value: results.Number(low)}, &Cell{Value: results.Number(high)}
			}
		}
	}
}

// position returns where a measure of a group belongs along the rows or the columns. Values and
// statistics appear by their first index, so that they keep the order in which they were asked for.
func (p *pivot) position(along []string, m *measure, group *results.Group) results.Key {
	key := make(results.Key, len(along))
	for c, column := range along {
		switch column {
		case ByValue:
			key[c] = results.Number(float64(slices.Index(p.groupings, m.grouping)))
		case ByStatistic:
			// Values share a row or column of statistics only if they are spread the other way.
			together := slices.Contains(along, ByValue)
			key[c] = results.Number(float64(slices.IndexFunc(p.measures, func(other *measure) bool {
				return other.statistic == m.statistic && other.end == m.end && (!together || other.grouping == m.grouping)
			})))
		default:
			key[c] = m.grouping.Part(group, along[c:c+1])[0]
		}
	}
	return key
}

// named replaces the indices that position gave with names.
func (p *pivot) named(along []string, key results.Key) results.Key {
	key = slices.Clone(key)
	for c, column := range along {
		index, _ := key[c].Float()
		switch column {
		case ByValue:
			key[c] = results.Text(results.Label(p.groupings[int(index)].Value))
		case ByStatistic:
			m := p.measures[int(index)]
			key[c] = results.Text(cmp.Or(m.end, string(m.statistic)))
		}
	}
	return key
}

// across returns what the columns run over: what was asked for, and the values and statistics
// unless they have a place already or the caption can name them.
func (p *pivot) across() []string {
	across, placed := slices.Clone(p.Columns), slices.Concat(p.Rows, p.Columns)
	if !slices.Contains(placed, ByValue) && (len(p.groupings) > 1 || len(across) == 0) {
		across = append(across, ByValue)
	}
	if !slices.Contains(placed, ByStatistic) && (!p.oneStatistic() || len(p.Columns) == 0) {
		across = append(across, ByStatistic)
	}
	return across
}

func (p *pivot) oneStatistic() bool {
	return !slices.ContainsFunc(p.measures, func(m *measure) bool { return m.statistic != p.measures[0].statistic || m.end != "" })
}

func (p *pivot) table() *Table {
	across := p.across()
	var rowKeys, columnKeys []results.Key
	cells, groupsOfRow := map[[2]string]*Cell{}, map[string][]*results.Group{}
	for _, m := range p.measures {
		for _, group := range m.grouping.Groups {
			row, column := p.position(p.Rows, m, group), p.position(across, m, group)
			rowKeys, columnKeys = append(rowKeys, row), append(columnKeys, column)
			cells[[2]string{row.ID(), column.ID()}] = m.cells[group]
			groupsOfRow[row.ID()] = append(groupsOfRow[row.ID()], group)
		}
	}
	rowKeys, columnKeys = results.Distinct(p.Rows, rowKeys), results.Distinct(across, columnKeys)
	p.format()
	anyBest := false
	for _, m := range p.measures {
		anyBest = m.markBest(p.Best, p.competing()) || anyBest
	}

	t := &Table{Caption: p.caption(anyBest)}
	labels, groups := make([]results.Key, len(rowKeys)), make([][]*results.Group, len(rowKeys))
	for row, key := range rowKeys {
		labels[row], groups[row] = p.named(p.Rows, key), groupsOfRow[key.ID()]
	}
	t.addLabels(p.Rows, labels)
	for _, column := range columnKeys {
		t.Headings = append(t.Headings, heading(across, p.named(across, column)))
		for row, key := range rowKeys {
			t.Rows[row] = append(t.Rows[row], *cmp.Or(cells[[2]string{key.ID(), column.ID()}], &Cell{Text: nothing}))
		}
	}
	t.addTallies(groups)
	return t
}

func heading(across []string, key results.Key) Heading {
	words := make([]string, len(across))
	for c, column := range across {
		switch {
		case column == ByValue || column == ByStatistic:
			words[c] = key[c].String()
		case !key[c].Present() && results.IsSetting(column):
			words[c] = "any " + results.Label(column)
		default:
			words[c] = results.Describe(column, key[c])
		}
	}
	if len(words) == 0 {
		return Heading{Name: "result", Numeric: true}
	}
	return Heading{Over: strings.Join(words[:len(words)-1], ", "), Name: words[len(words)-1], Numeric: true}
}

// format gives all statistics of a value the same decimals, and all values too if they share columns.
func (p *pivot) format() {
	alike, least := map[string][]*Cell{}, map[string]int{}
	for _, m := range p.measures {
		set, digits := m.grouping.Value, p.Digits
		if slices.Contains(p.Rows, ByValue) {
			set = ""
		}
		if m.statistic == stats.Count {
			digits = new(int)
		} else if results.IsRatio(m.grouping.Value) || strings.HasPrefix(m.grouping.Value, results.TightnessPrefix) {
			least[set] = 3
		}
		for _, cell := range m.cells {
			if digits != nil {
				formatAlike([]*Cell{cell}, 0, digits)
			} else {
				alike[set] = append(alike[set], cell)
			}
		}
	}
	for set, cells := range alike {
		formatAlike(cells, least[set], nil)
	}
}

// competing returns the settings that subdivide an algorithm's rows or columns. Such cells stand side
// by side, so a reader takes the marked one for the best of them all.
func (p *pivot) competing() []string {
	for _, along := range [][]string{p.Rows, p.Columns} {
		if at := slices.Index(along, "algorithm"); at >= 0 {
			return slices.DeleteFunc(slices.Clone(along[at+1:]), func(column string) bool { return !results.IsSetting(column) })
		}
	}
	return nil
}

// markBest marks each cell that has rivals and is as good as all of them, to the digits shown.
func (m *measure) markBest(best string, competing []string) (marked bool) {
	if value := m.grouping.Value; best == "" && (results.IsRatio(value) || results.IsTime(value) || value == "cost") {
		best = "min"
	}
	sign := map[string]float64{"min": 1, "max": -1}[best]
	if sign == 0 || m.end != "" || m.statistic == stats.Count {
		return false
	}
	shown, blocks := map[*results.Group]float64{}, map[*results.Block][]*results.Group{}
	for group, cell := range m.cells {
		if x, err := strconv.ParseFloat(cell.Text, 64); err == nil {
			shown[group], blocks[group.Block] = sign*x, append(blocks[group.Block], group)
		}
	}
	for group, x := range shown {
		rivals, beaten := 0, false
		for _, other := range blocks[group.Block] {
			if m.grouping.Rivals(group, other, competing...) {
				rivals, beaten = rivals+1, beaten || shown[other] < x
			}
		}
		m.cells[group].Best = rivals > 0 && !beaten
		marked = marked || m.cells[group].Best
	}
	return marked
}

func (p *pivot) caption(anyBest bool) string {
	const mostNamed = 3
	var subjects []string
	for _, g := range p.groupings {
		var names []string
		for _, m := range p.measures {
			if m.grouping == g && m.end == "" {
				names = append(names, m.statistic.Label())
			}
		}
		subjects = append(subjects, strings.Join(names, " and ")+" of "+results.Label(g.Value))
	}
	subject := strings.Join(subjects, "; ")
	if len(subjects) > mostNamed {
		subject = "statistics of each value"
		if p.oneStatistic() {
			subject = p.measures[0].statistic.Label() + " of each value"
		}
	}
	parts := []string{strings.ToUpper(subject[:1]) + subject[1:] + "."}
	if p.Interval {
		parts = append(parts, "Intervals are 95% bootstrap intervals over instances.")
	}
	if anyBest && len(p.competing()) > 0 {
		parts = append(parts, "The best pair of algorithm and setting is marked.")
	} else if anyBest {
		parts = append(parts, "The best algorithm is marked.")
	}
	return sentences(append(parts, p.groupings[0].Caveats(p.groupings[1:]...))...)
}

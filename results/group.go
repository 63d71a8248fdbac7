package results

import (
	"cmp"
	"slices"
	"strings"
)

// Query asks for one column's numbers, grouped by other columns.
type Query struct {
	Value  string
	By     []string
	Filter Filter
	// Unpaired judges each algorithm on all that it solved, not only on what all of them solved.
	Unpaired bool
}

// Grouping is the answer to a Query.
type Grouping struct {
	Query
	// Groups are in the order of CompareKeys. A run that ignores a setting is in one group, whose
	// key lacks that setting, and never in one for each value of it.
	Groups []*Group
	// Jobs counts the pairs of an instance and an r, and LeftOut those of them that no group uses.
	Jobs, LeftOut int
}

// Group is the runs that agree in the columns of a query's By.
type Group struct {
	Key Key
	// All holds every run, and Used those that enter statistics, ordered by instance.
	All, Used []*Record
	// Values holds the number of each run in Used.
	Values []float64
	// Block is shared by the groups that were measured on the same instances.
	Block *Block
}

// Group sorts the records into groups that can be compared fairly: see Block. It takes time
// O(n log n), and its result does not depend on the records' order.
func (q Query) Group(records []Record) *Grouping {
	var before, after Filter // a condition on an outcome must not make the other runs look missing
	for _, condition := range q.Filter {
		if isOutcome(condition.Column, records) {
			after = append(after, condition)
		} else {
			before = append(before, condition)
		}
	}
	value, passes := Lookup(q.Value).Of, after.test()
	selected := before.Select(records)
	blockColumns := slices.DeleteFunc(slices.Clone(q.By), func(c string) bool { return isVariant(c) || isOutcome(c, records) })
	jobs := pair(selected, blockColumns, q)

	g := &Grouping{Query: q}
	reader, groups := newKeyReader(q.By), map[string]*Group{}
	for _, job := range jobs {
		g.Jobs++
		if job.leftOut {
			g.LeftOut++
		}
		for _, r := range job.runs {
			if !passes(r) {
				continue
			}
			key, id := reader.read(r)
			group := groups[string(id)]
			if group == nil {
				group = &Group{Key: slices.Clone(key), Block: job.block}
				groups[string(id)], g.Groups = group, append(g.Groups, group)
			}
			group.All = append(group.All, r)
			if x, ok := value(r).Float(); ok && r.Solved() && !job.leftOut {
				group.Used, group.Values = append(group.Used, r), append(group.Values, x)
			}
		}
	}
	g.dropInapplicable()
	slices.SortFunc(g.Groups, func(a, b *Group) int { return CompareKeys(q.By, a.Key, b.Key) })
	return g
}

// dropInapplicable removes the algorithms that solve instances but never have the value, as greedy
// has no dangerous clients. Their empty groups would read as failures.
func (g *Grouping) dropInapplicable() {
	value := Lookup(g.Value).Of
	solves, hasValue := map[string]bool{}, map[string]bool{}
	for _, group := range g.Groups {
		for _, r := range group.All {
			if r.Solved() && !hasValue[r.Algorithm] {
				solves[r.Algorithm], hasValue[r.Algorithm] = true, value(r).Present()
			}
		}
	}
	g.Groups = slices.DeleteFunc(g.Groups, func(group *Group) bool {
		group.All = slices.DeleteFunc(group.All, func(r *Record) bool { return solves[r.Algorithm] && !hasValue[r.Algorithm] })
		return len(group.All) == 0
	})
}

// Used returns the runs that enter the statistics of any group.
func (g *Grouping) Used() []*Record {
	var used []*Record
	for _, group := range g.Groups {
		used = append(used, group.Used...)
	}
	return used
}

// Part returns a group's values in some of the columns of By.
func (g *Grouping) Part(group *Group, columns []string) Key {
	part := make(Key, len(columns))
	for c, column := range columns {
		part[c] = group.Key[slices.Index(g.By, column)]
	}
	return part
}

// byInstance splits Values into those of each instance.
func (g *Group) byInstance() (instances []string, values [][]float64) {
	start := 0
	for n, r := range g.Used {
		if n+1 == len(g.Used) || g.Used[n+1].Instance != r.Instance {
			instances, values = append(instances, r.Instance), append(values, g.Values[start:n+1])
			start = n + 1
		}
	}
	return instances, values
}

// isVariant reports whether the column tells the runs of one job apart.
func isVariant(column string) bool {
	return column == "algorithm" || column == "seed" || column == "epsilon" || IsSetting(column)
}

// isOutcome reports whether the column is known only after a run.
func isOutcome(column string, records []Record) bool {
	if isStandard(column) {
		describesJob := slices.ContainsFunc(identityColumns, func(c Column) bool { return c.Name == column })
		return !describesJob && column != "r" && !isVariant(column)
	}
	param := strings.TrimPrefix(column, ParamPrefix)
	isParam := false
	for n := range records {
		if _, counted := records[n].Counters[column]; counted {
			return true
		}
		isParam = isParam || records[n].Params[param] != ""
	}
	return !isParam
}

// compareRuns orders the runs of one job.
func compareRuns(a, b *Record) int {
	return cmp.Or(strings.Compare(a.Algorithm, b.Algorithm), optional(a.Gamma).Compare(optional(b.Gamma)),
		optional(a.Epsilon).Compare(optional(b.Epsilon)), strings.Compare(a.TieBreak, b.TieBreak))
}

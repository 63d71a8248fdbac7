package results

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Column reads one named Value from records.
type Column struct {
	Name string
	Of   func(*Record) Value
}

// TightnessPrefix and a claim's name make the name of its column.
const TightnessPrefix = "tightness_"

// ParamPrefix keeps a generator's parameter apart from another column of the same name.
const ParamPrefix = "param_"

var identityColumns = []Column{
	{"instance", func(r *Record) Value { return Text(r.Instance) }},
	{"family", func(r *Record) Value { return Text(r.Family) }},
	{"constraint", func(r *Record) Value { return Text(r.Constraint) }},
	{"k", func(r *Record) Value { return optional(r.K) }},
	{"clients", func(r *Record) Value { return size(r.Clients) }},
	{"facilities", func(r *Record) Value { return size(r.Facilities) }},
}

var runColumns = []Column{
	{"r", func(r *Record) Value { return size(r.R) }},
	{"gamma", func(r *Record) Value { return optional(r.Gamma) }},
	{"epsilon", func(r *Record) Value { return optional(r.Epsilon) }},
	{"tie_break", func(r *Record) Value { return Text(r.TieBreak) }},
	{"algorithm", func(r *Record) Value { return Text(r.Algorithm) }},
	{"seed", func(r *Record) Value { return Text(strconv.FormatUint(r.Seed, 10)) }},
	{"status", func(r *Record) Value { return Text(r.Status) }},
	{"cost", func(r *Record) Value { return optional(r.Cost) }},
	{"relaxation", func(r *Record) Value { return optional(r.Relaxation) }},
	{"lower_bound", func(r *Record) Value { return optional(r.LowerBound) }},
	{"ratio", func(r *Record) Value { return optional(r.Ratio) }},
	{"optimum", func(r *Record) Value { return optional(r.Optimum) }},
	{"true_ratio", func(r *Record) Value { return optional(r.TrueRatio) }},
	{"optimal", func(r *Record) Value { return Text(strconv.FormatBool(r.Optimal)) }},
	{"guarantee", func(r *Record) Value { return optional(r.Guarantee) }},
	{"opened", func(r *Record) Value { return size(len(r.Open)) }},
	{"dangerous", func(r *Record) Value { return optional(r.Dangerous) }},
	{"dangerous_share", dangerousShare},
}

// closingColumns end with the timings, which alone differ between two runs of a sweep.
var closingColumns = []Column{
	{"reason", func(r *Record) Value { return Text(r.Reason) }},
	{"reproduce", func(r *Record) Value { return Text(r.Reproduce) }},
	{"load_seconds", func(r *Record) Value { return Number(r.LoadSeconds) }},
	{"bound_seconds", func(r *Record) Value { return Number(r.BoundSeconds) }},
	{"seconds", func(r *Record) Value { return Number(r.Seconds) }},
}

var standardColumns = slices.Concat(identityColumns, runColumns, closingColumns)

// Columns lists the columns of runs.csv for these records: the standard ones, and one for each
// parameter, counter and audited claim that occurs. With no records it lists the standard ones.
func Columns(records []Record) []Column {
	params, counters, claims := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for n := range records {
		addKeys(params, records[n].Params)
		addKeys(counters, records[n].Counters)
		addKeys(claims, records[n].Tightness)
	}
	columns := slices.Clone(identityColumns)
	for _, name := range slices.Sorted(maps.Keys(params)) {
		if isStandard(name) || counters[name] {
			name = ParamPrefix + name
		}
		columns = append(columns, Lookup(name))
	}
	columns = append(columns, runColumns...)
	for _, name := range slices.Sorted(maps.Keys(counters)) {
		if !isStandard(name) {
			columns = append(columns, Lookup(name))
		}
	}
	for _, claim := range slices.Sorted(maps.Keys(claims)) {
		columns = append(columns, Lookup(TightnessPrefix+claim))
	}
	return append(columns, closingColumns...)
}

// Lookup returns the column of that name. A name that is not standard is read as a claim's
// tightness, a counter or a parameter, and is absent from records that have none of them.
func Lookup(name string) Column {
	for _, column := range standardColumns {
		if column.Name == name {
			return column
		}
	}
	claim, isClaim := strings.CutPrefix(name, TightnessPrefix)
	param := strings.TrimPrefix(name, ParamPrefix)
	return Column{name, func(r *Record) Value {
		if tightness, ok := r.Tightness[claim]; ok && isClaim {
			return Number(tightness)
		}
		if count, ok := r.Counters[name]; ok {
			return Number(float64(count))
		}
		if text, ok := r.Params[param]; ok {
			return Parse(text)
		}
		return Value{}
	}}
}

func isStandard(name string) bool {
	return slices.ContainsFunc(standardColumns, func(c Column) bool { return c.Name == name })
}

func addKeys[V any](set map[string]bool, from map[string]V) {
	for key := range from {
		set[key] = true
	}
}

func optional[N int | float64](x *N) Value {
	if x == nil {
		return Value{}
	}
	return Number(float64(*x))
}

// size is absent at 0, which a record holds when the run failed before it knew the count.
func size(n int) Value {
	if n == 0 {
		return Value{}
	}
	return Number(float64(n))
}

func dangerousShare(r *Record) Value {
	if r.Dangerous == nil || r.Clients == 0 {
		return Value{}
	}
	return Number(float64(*r.Dangerous) / float64(r.Clients))
}

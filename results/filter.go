package results

import (
	"math"
	"slices"
	"strings"
)

// Condition keeps the records whose column is one of Values or, without Values, lies between Min and
// Max, either of which may be absent. A run without a γ, an ε or a tie-break meets every condition on it.
type Condition struct {
	Column   string
	Values   []Value
	Min, Max Value
}

// Is returns the condition that a column has one of the values.
func Is(column string, values ...Value) Condition { return Condition{Column: column, Values: values} }

// Holds reports whether a value of the column meets the condition.
func (c Condition) Holds(v Value) bool {
	switch {
	case !v.Present():
		return IsSetting(c.Column) || c.Column == "epsilon"
	case len(c.Values) > 0:
		return slices.ContainsFunc(c.Values, v.matches)
	}
	return v.kind == numeric && (!c.Min.Present() || v.number >= c.Min.number) && (!c.Max.Present() || v.number <= c.Max.number)
}

// matches lets a user name a step of a range, such as 4.008571428571429, as tables show it.
func (v Value) matches(wanted Value) bool {
	switch {
	case v.kind != wanted.kind:
		return v.String() == wanted.String()
	case v.kind == numeric && v != wanted && math.Abs(v.number-wanted.number) < 1e-3*math.Abs(v.number):
		return v.Short() == wanted.String()
	}
	return v == wanted
}

// String says the condition in the words of a caption.
func (c Condition) String() string {
	switch label := Label(c.Column); {
	case len(c.Values) == 1:
		return Describe(c.Column, c.Values[0])
	case len(c.Values) > 1:
		return describeSet(c.Column, slices.SortedFunc(slices.Values(c.Values), Value.Compare))
	case !c.Max.Present():
		return label + " ≥ " + c.Min.Short()
	case !c.Min.Present():
		return label + " ≤ " + c.Max.Short()
	default:
		return c.Min.Short() + " ≤ " + label + " ≤ " + c.Max.Short()
	}
}

// Filter keeps the records that meet all of its conditions.
type Filter []Condition

// Select returns the records that pass.
func (f Filter) Select(records []Record) []*Record {
	passes := f.test()
	var selected []*Record
	for n := range records {
		if passes(&records[n]) {
			selected = append(selected, &records[n])
		}
	}
	return selected
}

func (f Filter) test() func(*Record) bool {
	columns := make([]Column, len(f))
	for n, condition := range f {
		columns[n] = Lookup(condition.Column)
	}
	return func(r *Record) bool {
		for n, condition := range f {
			if !condition.Holds(columns[n].Of(r)) {
				return false
			}
		}
		return true
	}
}

// String says the conditions in the words of a caption. Those on the algorithm go without saying,
// since a legend or a heading names the algorithms.
func (f Filter) String() string {
	var parts []string
	for _, condition := range f {
		if condition.Column != "algorithm" || len(condition.Values) == 1 {
			parts = append(parts, condition.String())
		}
	}
	return strings.Join(parts, "; ")
}

// Algorithms returns the condition that a run is of one of these algorithms.
func Algorithms(names ...string) Condition {
	condition := Condition{Column: "algorithm"}
	for _, name := range names {
		condition.Values = append(condition.Values, Text(name))
	}
	return condition
}

package results

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/ftmedian/ftmedian/results/stats"
)

var labels = map[string]string{
	"gamma":           "γ",
	"epsilon":         "ε",
	"tie_break":       "tie-break",
	"ratio":           "cost / lower bound",
	"true_ratio":      "cost / optimum",
	"opened":          "open facilities",
	"dangerous":       "dangerous clients",
	"dangerous_share": "share of dangerous clients",
	"seconds":         "algorithm time (s)",
	"bound_seconds":   "LP time (s)",
	"load_seconds":    "loading time (s)",
}

// Label is what tables and figures call a column.
func Label(column string) string {
	if claim, ok := strings.CutPrefix(column, TightnessPrefix); ok {
		return "tightness of " + strings.ReplaceAll(claim, "_", " ")
	}
	return cmp.Or(labels[column], strings.ReplaceAll(strings.TrimPrefix(column, ParamPrefix), "_", " "))
}

// IsRatio reports whether the column is a cost over the lower bound or over the optimum.
func IsRatio(column string) bool { return column == "ratio" || column == "true_ratio" }

// IsTime reports whether the column is a duration.
func IsTime(column string) bool { return strings.HasSuffix(column, "seconds") }

// IsSetting reports whether the column is a parameter that some algorithms ignore. ε is none: under
// a knapsack it shapes the bound of every algorithm, and elsewhere it has no meaning.
func IsSetting(column string) bool { return column == "gamma" || column == "tie_break" }

// DefaultStatistic is the geometric mean for ratios, the median for times, the maximum for
// tightness, and otherwise the mean.
func DefaultStatistic(column string) stats.Statistic {
	switch {
	case IsRatio(column):
		return stats.Geomean
	case IsTime(column):
		return stats.Median
	case strings.HasPrefix(column, TightnessPrefix):
		return stats.Max
	}
	return stats.Mean
}

// Short is String for a label: a long fraction is rounded to four digits, or to as many as tell
// it from a whole number.
func (v Value) Short() string {
	const asTyped = len("3.000001")
	full := v.String()
	if v.kind != numeric || v.number == math.Trunc(v.number) || len(full) <= asTyped {
		return full
	}
	for digits := 4; ; digits++ {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v.number, 'g', digits, 64), 64)
		// 3.0000001 must not read as 3, which is no valid γ, but 3.9999999999999996 is 4.
		if rounded != math.Trunc(rounded) || math.Abs(rounded-v.number) < 1e-12*math.Abs(rounded) {
			return Number(rounded).String()
		}
	}
}

// Describe names a column's value where no heading does: "stars", or "r = 2".
func Describe(column string, v Value) string {
	switch column {
	case "algorithm", "family", "instance", "constraint":
		return cmp.Or(v.Short(), "no "+column)
	}
	if !v.Present() {
		return "no " + Label(column)
	}
	return Label(column) + " = " + v.Short()
}

// DescribeAll names a combination of values, and passes over the settings that it lacks.
func DescribeAll(columns []string, values []Value) string {
	var parts []string
	for c, column := range columns {
		if values[c].Present() || !IsSetting(column) {
			parts = append(parts, Describe(column, values[c]))
		}
	}
	return strings.Join(parts, ", ")
}

// describeSet names the sorted values that a column takes: "r = 1, 2, 3".
func describeSet(column string, values []Value) string {
	const listed = 5
	if len(values) > listed {
		return strconv.Itoa(len(values)) + " values of " + Label(column) + " from " + values[0].Short() + " to " + values[len(values)-1].Short()
	}
	words := make([]string, len(values))
	for n, v := range values {
		words[n] = v.Short()
	}
	return Label(column) + " = " + strings.Join(words, ", ")
}

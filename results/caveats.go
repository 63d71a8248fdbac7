package results

import (
	"fmt"
	"slices"
	"strings"
)

// Scope says what a reader could not tell from the numbers: the filter, and what was pooled.
func (g *Grouping) Scope() string { return scope([]*Grouping{g}) }

func scope(groupings []*Grouping) string {
	var pooled []string
	for _, column := range []string{"constraint", "r", "gamma", "epsilon", "tie_break", "algorithm"} {
		var used []*Record
		for _, g := range groupings {
			if g.pools(column) {
				used = append(used, g.Used()...)
			}
		}
		if len(used) > 0 {
			pooled = append(pooled, describeSet(column, Levels(used, column)))
		}
	}
	parts := []string{groupings[0].Filter.String()}
	if len(pooled) > 0 {
		parts = append(parts, "pooled over "+strings.Join(pooled, " and "))
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), "; ")
}

// pools reports whether the column varies within some group.
func (g *Grouping) pools(column string) bool {
	return !slices.Contains(g.By, column) &&
		slices.ContainsFunc(g.Groups, func(group *Group) bool { return len(Levels(group.Used, column)) > 1 })
}

// Caveats says in sentences which runs the numbers rest on. It is empty if that is all of them.
// Others are the answers to the same query for other values, and what they share is said once.
func (g *Grouping) Caveats(others ...*Grouping) string {
	groupings := append([]*Grouping{g}, others...)
	var sentences []string
	if scope := scope(groupings); scope != "" {
		sentences = append(sentences, "Runs: "+scope+".")
	}
	if g.Unpaired {
		sentences = append(sentences, "Each algorithm is judged on the instances that it solved.")
	}
	var losses []string
	values := map[string][]string{}
	for _, each := range groupings {
		if loss := each.loss(); loss != "" {
			if values[loss] == nil {
				losses = append(losses, loss)
			}
			values[loss] = append(values[loss], Label(each.Value))
		}
	}
	for _, loss := range losses {
		subject := "Left out"
		if len(values[loss]) < len(groupings) {
			subject += " of " + strings.Join(values[loss], ", ")
		}
		sentences = append(sentences, subject+": "+loss+".")
	}
	return strings.Join(sentences, " ")
}

// loss says how many jobs were left out and why, or is empty.
func (g *Grouping) loss() string {
	if g.LeftOut == 0 {
		return ""
	}
	reason := "not every algorithm solved them" +
		map[string]string{"ratio": ", or the bound is 0 or missing", "true_ratio": ", or the optimum is 0 or unproven"}[g.Value]
	return fmt.Sprintf("%d of %d instances (each r counts as one), since %s", g.LeftOut, g.Jobs, reason)
}

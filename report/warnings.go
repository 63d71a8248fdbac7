package report

import (
	"fmt"
	"slices"

	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/results/stats"
)

// enoughInstances is the size from which a bootstrap interval is roughly as sure as it claims.
const enoughInstances = 10

// warnings lists the reasons to read the numbers with care.
func (s *survey) warnings(missing int) (warnings []string) {
	if missing > 0 {
		warnings = append(warnings, fmt.Sprintf("the sweep is unfinished: %d of %d runs are missing, and the report covers only the rest",
			missing, missing+len(s.runs)))
	}
	if few := s.smallFamilies(); len(few) > 0 {
		warnings = append(warnings, fmt.Sprintf("too few instances in %s: below %d an interval is too narrow, below 6 no test can be significant, "+
			"and below %d there is no interval; add files, or raise \"repeats\" of a generator (a file counts once, however often it is run)",
			listSome(few), enoughInstances, stats.MinClusters))
	}
	if families := s.familiesWhereKFollowsR(); len(families) > 0 {
		warnings = append(warnings, fmt.Sprintf("k changes with r in %s, so the effect of r is confounded with that of k; "+
			"to tell them apart, set k in the spec", listSome(families)))
	}
	if s.varies("gamma") && s.has("dangerous") && !s.metDanger() {
		warnings = append(warnings, "no run met a dangerous client, so γ had no effect: it acts only on clients whose last unit of y has "+
			"a sliver, under 1/(3γ), far away, which random instances almost never have; the generator \"stars\" has them")
	}
	unbounded := 0
	for _, r := range s.runs {
		if r.Solved() && r.Ratio == nil {
			unbounded++
		}
	}
	if unbounded > 0 && s.value == "ratio" {
		warnings = append(warnings, fmt.Sprintf("no ratio for %s, whose lower bound is 0 or missing: statistics of the ratio leave those instances out",
			count(unbounded, "solved run")))
	}
	return warnings
}

// smallFamilies names each family with too few solved samples, and their number. One with none has
// no statistics to doubt, and more instances would not help it.
func (s *survey) smallFamilies() (few []string) {
	solved := map[string][]*results.Record{}
	for _, r := range s.runs {
		if r.Solved() {
			solved[r.Family] = append(solved[r.Family], r)
		}
	}
	for _, family := range s.values("family") {
		if n := results.CountSamples(solved[family.String()]); 0 < n && n < enoughInstances {
			few = append(few, fmt.Sprintf("%s (%d)", family, n))
		}
	}
	return few
}

// familiesWhereKFollowsR names each family with an instance whose rank is not the same at every r,
// though its facilities are. A family such as the stars is built anew for each r, and has no k to set.
func (s *survey) familiesWhereKFollowsR() (families []string) {
	last := map[string]*results.Record{}
	var changed []*results.Record
	for _, r := range s.runs {
		if r.K == nil {
			continue
		}
		if known, ok := last[r.Instance]; ok && *known.K != *r.K && known.Facilities == r.Facilities {
			changed = append(changed, r)
		}
		last[r.Instance] = r
	}
	for _, family := range results.Levels(changed, "family") {
		families = append(families, family.String())
	}
	return families
}

// listSome lists the first few names, and counts the rest.
func listSome(names []string) string {
	const named = 5
	if len(names) > named {
		names = append(names[:named:named], fmt.Sprintf("%d more", len(names)-named))
	}
	return list(names, "and")
}

// unsolved returns the runs that did not end normally, failures before infeasible ones.
func (s *survey) unsolved() []*results.Record {
	var failed, infeasible []*results.Record
	for _, r := range s.runs {
		if r.Status == results.StatusInfeasible {
			infeasible = append(infeasible, r)
		} else if !r.Solved() {
			failed = append(failed, r)
		}
	}
	return slices.Concat(failed, infeasible)
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}

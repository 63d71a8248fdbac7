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
		const named = 5
		if len(few) > named {
			few = append(few[:named], fmt.Sprintf("%d more", len(few)-named))
		}
		warnings = append(warnings, fmt.Sprintf("too few instances in %s: below %d an interval is too narrow, below 6 no test can be significant, "+
			"and below %d there is no interval; raise \"repeats\" or add files", list(few, "and"), enoughInstances, stats.MinClusters))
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

// smallFamilies names each family with too few solved instances, and their number.
func (s *survey) smallFamilies() (few []string) {
	instances := map[string]map[string]bool{}
	for _, r := range s.runs {
		if instances[r.Family] == nil {
			instances[r.Family] = map[string]bool{}
		}
		if r.Solved() {
			instances[r.Family][r.Instance] = true
		}
	}
	for _, family := range s.values("family") {
		if n := len(instances[family.String()]); n < enoughInstances {
			few = append(few, fmt.Sprintf("%s (%d)", family, n))
		}
	}
	return few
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

package audit

import (
	"slices"

	"github.com/ftmedian/ftmedian/solver/rounding"
)

// whole is how near to 1 an entry of z must be to count as 1.
const whole = 1 - 2e-9

func (a *auditor) lastVertex() []rounding.Share { return a.Iterations[len(a.Iterations)-1].Z }

// sortFacilities returns those that the last vertex opens fully, and those that it opens in part.
func (a *auditor) sortFacilities() (full, nonTight []int) {
	volumes := make([]float64, len(a.Y))
	for _, share := range a.lastVertex() {
		volumes[share.Facility] += share.Value
	}
	for i, volume := range volumes {
		if volume >= whole {
			full = append(full, i)
		} else if volume > 0 {
			nonTight = append(nonTight, i)
		}
	}
	return full, nonTight
}

// checkIntegrality tests that under a matroid, and under a knapsack with T = 0, the last vertex is
// the solution itself, and that D' = D0 ∪ D1.
func (a *auditor) checkIntegrality() {
	full, nonTight := a.sortFacilities()
	if a.in.Constraint.Knapsack && len(nonTight) > 0 {
		return
	}
	for _, share := range a.lastVertex() {
		if share.Value < whole {
			a.fail("the last vertex has %g on a copy of facility %q", share.Value, a.in.Facilities[share.Facility].ID)
		}
	}
	if undecided := len(a.Balls) - (len(a.Iterations) - 1); undecided != 0 {
		a.fail("%d clients of D' are in neither D0 nor D1", undecided)
	}
	if !slices.Equal(full, a.Open) {
		a.fail("the open facilities are not those of the last vertex")
	}
}

// checkChain tests T ≤ 2, that the fractions form one chain of bundles and fully open facilities from a
// non-tight facility, and that the solution keeps those facilities and at T = 2 the lighter end.
func (a *auditor) checkChain() {
	full, nonTight := a.sortFacilities()
	if len(nonTight) > 2 || !slices.Equal(nonTight, a.NonTight) {
		a.fail("%d facilities are not tight, and the trace has %d", len(nonTight), len(a.NonTight))
	}
	if len(nonTight) == 0 {
		return
	}
	fractions := slices.DeleteFunc(slices.Clone(a.lastVertex()), func(s rounding.Share) bool { return s.Value >= whole })
	take := func(match func(rounding.Share) bool) (share rounding.Share, found bool) {
		at := slices.IndexFunc(fractions, match)
		if at < 0 {
			return share, false
		}
		share = fractions[at]
		fractions = slices.Delete(fractions, at, at+1)
		return share, true
	}
	// Follow the chain: into a bundle, across it, and on to the same facility's other copy.
	end := nonTight[0]
	for {
		link, found := take(func(s rounding.Share) bool { return s.Facility == end })
		if !found || link.Bundle < 0 {
			break
		}
		if link, found = take(func(s rounding.Share) bool { return s.Bundle == link.Bundle }); found {
			end = link.Facility
		}
	}
	if len(fractions) > 0 || len(nonTight) == 2 && end != nonTight[1] {
		a.fail("the fractional copies do not form one chain")
	}
	extra := slices.DeleteFunc(slices.Clone(a.Open), func(i int) bool { return slices.Contains(full, i) })
	if len(extra) != len(nonTight)-1 || len(a.Open) != len(full)+len(extra) ||
		len(extra) == 1 && (!slices.Contains(nonTight, extra[0]) || 2*a.in.Weight(extra) > a.in.Weight(nonTight)) {
		a.fail("the open facilities are not the fully open ones, with at T = 2 the lighter end of the chain")
	}
}

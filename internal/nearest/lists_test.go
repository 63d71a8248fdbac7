package nearest_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ftmedian/ftmedian/internal/nearest"
	"github.com/ftmedian/ftmedian/internal/oracle/draw"
	"github.com/ftmedian/ftmedian/problem"
)

func TestListsAreSortedPrefixesHoweverTheyGrew(t *testing.T) {
	for n := range 60 {
		random := rand.New(rand.NewPCG(uint64(n), 0))
		in := draw.Instance(random, "free", 700, 12)
		switch clients, facilities := in.Metric.(*problem.Points).Coordinates(); n % 3 {
		case 1:
			in = draw.WithDistances(in, func(j, i int) float64 { return []float64{in.Metric.Distance(j, i), 1e30}[random.IntN(6)/5] })
		case 2:
			for _, at := range slices.Concat(clients, facilities) {
				at[0], at[1] = at[0]/20, at[1]/7
			}
			in.Metric, _ = problem.NewPoints(problem.GreatCircle, problem.RoundFloor, clients, facilities)
		}
		grown, whole := nearest.New(in), nearest.New(in)
		for j := range in.Clients {
			all := whole.AtLeast(j, len(in.Facilities))
			if !slices.IsSorted(all.Distance) || !slices.Equal(slices.Sorted(slices.Values(all.Facility)), whole.Facilities()) {
				t.Fatalf("draw %d: the complete list is not all facilities in order", n)
			}
			for count := 1; count < len(in.Facilities); count += 1 + random.IntN(count+20) {
				list := grown.AtLeast(j, count)
				if !slices.Equal(list.Facility, all.Facility[:len(list.Facility)]) || list.Distance[count-1] != in.Metric.Distance(j, int(list.Facility[count-1])) {
					t.Fatalf("draw %d: the list of %d is no prefix of the complete one", n, count)
				}
			}
			radius := all.Distance[40]
			if list := nearest.New(in).Beyond(j, radius); len(list.Distance) < len(all.Distance) && list.Distance[len(list.Distance)-1] <= radius {
				t.Fatalf("draw %d: the list ends within the radius", n)
			}
		}
	}
}

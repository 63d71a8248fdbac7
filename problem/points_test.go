package problem_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ftmedian/ftmedian/problem"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func distance(geometry problem.Geometry, rounding problem.Rounding, a, b []float64) float64 {
	return must(problem.NewPoints(geometry, rounding, [][]float64{a}, [][]float64{b})).Distance(0, 0)
}

func TestDistancesHaveTheirTextbookValues(t *testing.T) {
	type at = []float64
	const degree = 6371.0088 * math.Pi / 180
	for _, c := range []struct {
		geometry problem.Geometry
		rounding problem.Rounding
		a, b     at
		want     float64
	}{
		{problem.Euclidean, "", at{1, 1}, at{4, 5}, 5},
		{problem.Euclidean, "", at{-2}, at{5}, 7},
		{problem.Euclidean, "", at{0, 0, 0}, at{2, 3, 6}, 7},
		{problem.Manhattan, "", at{1, 1, 1}, at{4, -3, 1}, 7},
		{problem.Euclidean, problem.RoundFloor, at{0, 0}, at{2, 2}, 2},
		{problem.Euclidean, problem.RoundNearest, at{0, 0}, at{2, 2}, 3},
		{problem.Euclidean, problem.RoundNearest, at{0, 0}, at{1.5, 2}, 3},
		{problem.Euclidean, problem.RoundCeil, at{0, 0}, at{1, 1}, 2},
		{problem.Euclidean, problem.RoundCeil, at{0, 0}, at{3, 4}, 5},
		{problem.GreatCircle, "", at{0, 0}, at{90, 77}, 90 * degree},
		{problem.GreatCircle, "", at{0, 179.5}, at{0, -179.5}, degree},
		{problem.GreatCircle, "", at{0, 0}, at{0, 180}, 180 * degree},
		{problem.GreatCircle, "", at{45, 0}, at{45, 90}, 60 * degree},
		{problem.GreatCircle, problem.RoundFloor, at{0, 0}, at{1, 0}, 111},
		{problem.ATT, "", at{0, 0}, at{30, 10}, 10},
		{problem.GEO, "", at{38.24, 20.42}, at{38.24, 20.42}, 0},
	} {
		if got := distance(c.geometry, c.rounding, c.a, c.b); math.Abs(got-c.want) > 1e-12*c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// The formulas are those of Reinelt's TSPLIB 95, which Points reaches another way.
func TestATTAndGEOFollowTSPLIB(t *testing.T) {
	att := func(a, b []float64) float64 {
		exact := math.Sqrt(((a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1])) / 10)
		if nearest := math.Round(exact); nearest >= exact {
			return nearest
		}
		return math.Round(exact) + 1
	}
	geo := func(a, b []float64) float64 {
		radians := func(x float64) float64 { return 3.141592 * (math.Trunc(x) + 5*(x-math.Trunc(x))/3) / 180 }
		q1, q2, q3 := math.Cos(radians(a[1])-radians(b[1])), math.Cos(radians(a[0])-radians(b[0])), math.Cos(radians(a[0])+radians(b[0]))
		return math.Trunc(6378.388*math.Acos(((1+q1)*q2-(1-q1)*q3)/2) + 1)
	}
	rng := rand.New(rand.NewPCG(1, 1))
	whole := func() []float64 { return []float64{float64(rng.IntN(100)), float64(rng.IntN(100))} }
	place := func() []float64 {
		return []float64{float64(rng.IntN(17800)-8900) / 100, float64(rng.IntN(35800)-17900) / 100}
	}
	for range 20_000 {
		if a, b := whole(), whole(); distance(problem.ATT, "", a, b) != att(a, b) {
			t.Fatalf("ATT from %v to %v is not %v", a, b, att(a, b))
		}
		if a, b := place(), place(); distance(problem.GEO, "", a, b) != geo(a, b) {
			t.Fatalf("GEO from %v to %v is not %v", a, b, geo(a, b))
		}
	}
}

func TestTheEmbeddingOrdersPairsAsTheDistanceDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	places := make([][]float64, 60)
	for n := range places {
		places[n] = []float64{170*rng.Float64() - 85, 360*rng.Float64() - 180}
	}
	for _, geometry := range []problem.Geometry{problem.Euclidean, problem.GreatCircle, problem.ATT, problem.GEO} {
		points := must(problem.NewPoints(geometry, problem.RoundFloor, places[:1], places[1:]))
		dimension, client, facilities := points.Embedding()
		embedded := func(i int) float64 {
			return distance(problem.Euclidean, "", client, facilities[i*dimension:(i+1)*dimension])
		}
		for a := range places[1:] {
			for b := range places[1:] {
				if embedded(a) < embedded(b) && points.Distance(0, a) > points.Distance(0, b) {
					t.Fatalf("%s: the embedding puts %d before %d", geometry, a, b)
				}
			}
		}
	}
}

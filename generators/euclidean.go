package generators

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ftmedian/ftmedian/problem"
)

// side is the edge of the cube that point families fill.
const side = 100

func euclidean() Family {
	return ordinary(Family{
		Name: "euclidean", Version: 1,
		Summary: "uniform points in a square or cube of side 100",
		Params:  []Param{dimensionParam()},
		check:   checkCoordinates,
	}, func(d draw) (problem.Metric, error) { return drawPoints(d, placeUniformly) })
}

func placeUniformly(rng *rand.Rand, at []float64) {
	for axis := range at {
		at[axis] = side * rng.Float64()
	}
}

func dimensionParam() Param { return whole("dimension", 2, 1, 1000, "coordinates per point") }

func checkCoordinates(d draw) error {
	return checkSize("(clients + facilities) × dimension", (d.value("clients")+d.value("facilities"))*d.value("dimension"), 5e7)
}

// drawPoints places the clients and the facilities. More of the one moves none of the other.
func drawPoints(d draw, place func(rng *rand.Rand, at []float64)) (problem.Metric, error) {
	return problem.NewPoints(problem.Euclidean, problem.RoundExact, scatter(d, "clients", place), scatter(d, "facilities", place))
}

// scatter draws as many points as the named parameter says.
func scatter(d draw, param string, place func(rng *rand.Rand, at []float64)) [][]float64 {
	rng, dimension := d.stream(param), d.count("dimension")
	points := slices.Collect(slices.Chunk(make([]float64, d.count(param)*dimension), dimension))
	for _, at := range points {
		place(rng, at)
		tidy(at)
	}
	return points
}

// tidy keeps four decimals, so that files are short and a processor's last bit changes nothing.
func tidy(at []float64) []float64 {
	for axis, x := range at {
		at[axis] = math.Round(x*1e4) / 1e4
	}
	return at
}

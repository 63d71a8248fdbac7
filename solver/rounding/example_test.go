package rounding_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/matroid"
	"github.com/ftmedian/ftmedian/solver/audit"
	"github.com/ftmedian/ftmedian/solver/rounding"
)

// Round a y of your own, and check the paper's claims on the run.
func ExampleRound() {
	distances, err := problem.NewMatrix([][]float64{{0, 10}})
	if err != nil {
		log.Fatal(err)
	}
	in := &problem.Instance{
		R:          1,
		Facilities: []problem.Facility{{ID: "near", Cost: 1}, {ID: "far"}},
		Clients:    []problem.Client{{ID: "home", Demand: 1}},
		Metric:     distances,
		Constraint: problem.Constraint{Matroid: matroid.Uniform{K: 1}},
	}
	ctx := context.Background()
	result, err := rounding.Round(ctx, in, []float64{0.95, 0.05}, rounding.Options{Gamma: 4, Trace: true})
	if err != nil {
		log.Fatal(err)
	}
	tightness, err := audit.Check(ctx, in, result.Trace)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.FacilityIDs(result.Open), "dangerous:", result.Counters.Dangerous)
	fmt.Printf("the ball lacks %.2f of what it may\n", tightness["ball_volume"])
	// Output:
	// [near] dangerous: 1
	// the ball lacks 0.15 of what it may
}

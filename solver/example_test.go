package solver_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/matroid"
	"github.com/ftmedian/ftmedian/solver"
)

// street has a client and a facility at each of the given places on a line.
func street(places ...float64) *problem.Instance {
	in := &problem.Instance{R: 2}
	var points [][]float64
	for _, x := range places {
		points = append(points, []float64{x})
		in.Facilities = append(in.Facilities, problem.Facility{ID: fmt.Sprint("site-", x)})
		in.Clients = append(in.Clients, problem.Client{ID: fmt.Sprint("home-", x), Demand: 1})
	}
	metric, err := problem.NewPoints(problem.Euclidean, problem.RoundExact, points, points)
	if err != nil {
		log.Fatal(err)
	}
	in.Metric = metric
	return in
}

// Solve an instance, and verify the result without an LP solver.
func ExampleSolve() {
	in := street(0, 1, 5, 20, 21, 27)
	in.Constraint.Matroid = matroid.Uniform{K: 4}
	solution, err := solver.Solve(context.Background(), in, solver.Options{})
	if err != nil {
		log.Fatal(err)
	}
	verdict, err := solver.Verify(in, solution)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Open, solution.Cost, *verdict.LowerBound, verdict.Optimal)
	// Output: [site-0 site-1 site-20 site-21] 26 26 true
}

// twoPerCrew lets each of two crews, which take the sites in turn, run at most two of them,
// and both together at most three.
type twoPerCrew struct{}

func (twoPerCrew) Independent(set []int) bool {
	var sites [2]int
	for _, i := range set {
		sites[i%2]++
	}
	return sites[0] <= 2 && sites[1] <= 2 && len(set) <= 3
}

// A matroid of your own needs only the method Independent.
func ExampleSolve_ownMatroid() {
	in := street(0, 1, 5, 20, 21, 27)
	in.Constraint.Matroid = twoPerCrew{}
	solution, err := solver.Solve(context.Background(), in, solver.Options{Algorithm: "exact"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(solution.Open), solution.Cost, solution.Optimal)
	// Output: 3 74 true
}

// A session solves the LP once for any number of runs.
func ExampleSession() {
	in := street(0, 1, 5, 20, 21, 27)
	in.Constraint.Matroid = matroid.Uniform{K: 4}
	session, err := solver.NewSession(in)
	if err != nil {
		log.Fatal(err)
	}
	for _, gamma := range []float64{3.01, 4} {
		solution, err := session.Solve(context.Background(), solver.Options{Algorithm: "rounding", Gamma: gamma})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("γ = %g: ratio %g, guarantee %.2f\n", gamma, *solution.Ratio, *solution.Guarantee)
	}
	// Output:
	// γ = 3.01: ratio 1, guarantee 138.00
	// γ = 4: ratio 1, guarantee 145.67
}

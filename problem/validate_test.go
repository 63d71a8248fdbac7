package problem_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/matroid"
)

func wantInvalid(t *testing.T, err error, want string) {
	t.Helper()
	if !errors.Is(err, problem.ErrInvalid) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an ErrInvalid with %q", err, want)
	}
}

type constantMetric float64

func (m constantMetric) Distance(int, int) float64 { return float64(m) }

func TestMalformedInstancesSayWhatIsWrong(t *testing.T) {
	type instance = *problem.Instance
	for want, spoil := range map[string]func(instance){
		"r = 0 is too small":               func(in instance) { in.R = 0 },
		"no facilities":                    func(in instance) { in.Facilities = nil },
		"no clients":                       func(in instance) { in.Clients = nil },
		"no metric":                        func(in instance) { in.Metric = nil },
		"facility number 2 has no id":      func(in instance) { in.Facilities[1].ID = "" },
		`client id "c0" is repeated`:       func(in instance) { in.Clients[1].ID = "c0" },
		"facility f1: cost -1":             func(in instance) { in.Facilities[1].Cost = -1 },
		"facility f0: weight NaN":          func(in instance) { in.Facilities[0].Weight = math.NaN() },
		"client c1: demand +Inf":           func(in instance) { in.Clients[1].Demand = math.Inf(1) },
		"every client has demand 0":        func(in instance) { in.Clients[0].Demand, in.Clients[1].Demand = 0, 0 },
		"covers 2 clients and 2":           func(in instance) { in.Clients = in.Clients[:1] },
		"c0 to facility f0: distance -2":   func(in instance) { in.Metric = constantMetric(-2) },
		"budget -1":                        func(in instance) { in.Constraint = problem.Constraint{Knapsack: true, Budget: -1} },
		"both a matroid and a knapsack":    func(in instance) { in.Constraint = problem.Constraint{Knapsack: true, Matroid: matroid.Free{}} },
		`slot 1 lists facility "f1" twice`: func(in instance) { in.Constraint.Matroid = matroid.Transversal{Slots: [][]int{{1, 1}}} },
	} {
		in := instanceOf([]float64{1, 2}, []float64{3, 4})
		if err := in.Validate(); err != nil {
			t.Fatal(err)
		}
		spoil(in)
		wantInvalid(t, in.Validate(), want)
	}
	wantInvalid(t, instance(nil).Validate(), "no instance")
}

func TestMalformedMetricsSayWhatIsWrong(t *testing.T) {
	matrix := func(rows ...[]float64) error {
		_, err := problem.NewMatrix(rows)
		return err
	}
	points := func(geometry problem.Geometry, rounding problem.Rounding, client ...float64) error {
		_, err := problem.NewPoints(geometry, rounding, [][]float64{client}, [][]float64{{0, 0}})
		return err
	}
	graph := func(edges ...problem.Edge) error {
		_, err := problem.NewGraph(edges, []string{"c"}, []string{"f"})
		return err
	}
	for want, err := range map[string]error{
		"no rows":                                 matrix(),
		"row 2 of the distance matrix has 1":      matrix([]float64{1, 2}, []float64{1}),
		"row 1, column 2: distance NaN":           matrix([]float64{1, math.NaN()}),
		`did you mean "euclidean"`:                points("euclidian", "", 1, 1),
		`did you mean "floor"`:                    points(problem.Euclidean, "flor", 1, 1),
		"client number 1: has 3 coordinates":      points(problem.Manhattan, "", 1, 1, 1),
		"are not all numbers":                     points(problem.Euclidean, "", 1, math.Inf(-1)),
		"latitude 120 is beyond":                  points(problem.GreatCircle, "", 120, 30),
		`edge from "c" to "f": length -1`:         graph(problem.Edge{U: "c", V: "f", Length: -1}),
		`no edge touches node "c"`:                graph(problem.Edge{U: "f", V: "x"}),
		`no path leads from node "f" to node "c"`: graph(problem.Edge{U: "f", V: "x"}, problem.Edge{U: "c", V: "y"}),
	} {
		wantInvalid(t, err, want)
	}
}

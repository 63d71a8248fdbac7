package solver_test

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/solver"
)

func TestVerifyRejectsEveryFalseClaim(t *testing.T) {
	for _, file := range []string{"graphic-1.json", "knapsack-2.json", "knapsack-gap.json"} {
		in := loadCase(t, file)
		for want, falsify := range map[string]func(*solver.Solution){
			"cost is stated":         func(s *solver.Solution) { s.Cost *= 1 - 1e-7 },
			"service_cost is stated": func(s *solver.Solution) { s.ServiceCost++ },
			"lower_bound is stated":  func(s *solver.Solution) { *s.LowerBound *= 1 + 1e-7 },
			"proves only 0":          func(s *solver.Solution) { s.Certificate = nil },
			"relaxation is stated":   func(s *solver.Solution) { s.Relaxation = new(s.Cost) },
			"ratio is stated":        func(s *solver.Solution) { s.Ratio = new(1.0) },
			"stated to be optimal":   func(s *solver.Solution) { s.Optimal = true },
			"not feasible: 0":        func(s *solver.Solution) { s.Open = nil },
			"is stated to be":        func(s *solver.Solution) { s.Optimal, s.SearchBound = true, &s.Cost },
			"guarantee is stated":    func(s *solver.Solution) { s.Guarantee = new(2.0) },
			"no facility":            func(s *solver.Solution) { s.Open[0] = "nowhere" },
			"not feasible: the": func(s *solver.Solution) {
				s.Open = nil
				for _, facility := range in.Facilities {
					s.Open = append(s.Open, facility.ID)
				}
			},
			"is assigned to": func(s *solver.Solution) {
				closed := slices.IndexFunc(in.Facilities, func(f problem.Facility) bool { return !slices.Contains(s.Open, f.ID) })
				s.Assignments[0].Facilities[0] = in.Facilities[closed].ID
			},
			"multipliers for":   func(s *solver.Solution) { s.Certificate.Multipliers = nil },
			"negative":          func(s *solver.Solution) { s.Certificate.CountMultiplier = -1 },
			"solution is for r": func(s *solver.Solution) { s.R++ },
		} {
			s := solve(t, in, solver.Options{})
			falsify(s)
			if _, err := solver.Verify(in, s); err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, problem.ErrInvalid) {
				t.Errorf("%s: want %q, got %v", file, want, err)
			}
		}
	}
}

func TestAGuessProvesNoMoreThanItself(t *testing.T) {
	in := loadCase(t, "knapsack-gap.json")
	proof := solve(t, in, solver.Options{}).Certificate
	for _, guess := range []float64{10, 999, 1001, 1e6} {
		proof.Guess = &guess
		if bound, err := proof.Bound(in); err != nil || bound > min(guess, 1000) {
			t.Errorf("the guess %g proves %g (%v), but the optimum is 1000", guess, bound, err)
		}
	}
}

func TestAVersion1SolutionOpensWholeAndVerifies(t *testing.T) {
	const path = "testdata/solution-v1.json"
	s, err := solver.ReadSolution(path)
	if err != nil {
		t.Fatal(err)
	}
	if verdict, err := solver.Verify(loadCase(t, "knapsack-gap.json"), s); err != nil || verdict.Cost != 1000 || *verdict.LowerBound < 1000/1.1 {
		t.Fatalf("%+v, %v", verdict, err)
	}
	stored, _ := os.ReadFile(path)
	if again, _ := json.MarshalIndent(s, "", "  "); strings.TrimSpace(string(stored)) != string(again) {
		t.Errorf("a field was lost or renamed:\n%s", again)
	}
}

func TestAFileThatIsNoSolutionIsNamedWithItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"cost 5": "not a solution", `{"version": 1, "open": []}`: "has version, open and cost", `{"version": 2, "cost": {}}`: "reads up to 1",
		"{\n\"version\": 1,\n\"open\": [1]}": "s.json:3: open is a list of ids in quotes", "{\n\"version\": 1,": "s.json:2: unexpected end",
	} {
		path := filepath.Join(t.TempDir(), "s.json")
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := solver.ReadSolution(path); !errors.Is(err, problem.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: want %q, got %v", text, want, err)
		}
	}
}

package generators_test

import (
	"crypto/sha256"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/ftmedian/ftmedian/generators"
)

// Papers cite a family and a seed, and the store reuses runs by version.
func TestInstancesChangeOnlyWithTheVersion(t *testing.T) {
	fingerprints := map[string]string{
		"euclidean v1":     "ddace21c855fe138",
		"clustered v1":     "71e383819e472a61",
		"graph v1":         "9f74107cb7417ca1",
		"stars v1":         "76417194284c6cfa",
		"constellation v1": "cc636804dbae7b2c",
		"knapsack-gap v1":  "fdc84bffc5318f25",
	}
	for _, family := range generators.Families() {
		hash := sha256.New()
		for _, kind := range family.Constraints {
			in := generate(t, request{Family: family.Name, Constraint: constraint{Type: kind}, R: 2, Seed: 1})
			fmt.Fprintf(hash, "%v %v %v %.6f", in.Facilities, in.Clients, in.Constraint, distances(in))
		}
		name, got := fmt.Sprintf("%s v%d", family.Name, family.Version), fmt.Sprintf("%.8x", hash.Sum(nil))
		if got != fingerprints[name] {
			t.Errorf("%q: %q, but it was %q: raise the family's Version", name, got, fingerprints[name])
		}
	}
}

func TestTheManualGivesEveryDefault(t *testing.T) {
	manual, err := os.ReadFile("../docs/generators.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, family := range generators.Families() {
		for _, param := range family.Params {
			if row := fmt.Sprintf("| `%s` | %g |", param.Name, param.Default); !strings.Contains(string(manual), row) {
				t.Errorf("%s: no row starts with %s", family.Name, row)
			}
		}
	}
}

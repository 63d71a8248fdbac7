package hunt_test

import (
	"testing"

	"github.com/ftmedian/ftmedian/hunt"
)

func BenchmarkHunt(b *testing.B) {
	for b.Loop() {
		if _, err := hunt.Run(b.Context(), hunt.Options{Seed: 2, Evaluations: 2000, Workers: 1}); err != nil {
			b.Fatal(err)
		}
	}
}

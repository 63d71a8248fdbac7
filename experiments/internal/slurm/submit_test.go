package slurm

import (
	"fmt"
	"slices"
	"testing"
)

func TestArraysStayBelowTheSizeLimit(t *testing.T) {
	var got []string
	for _, a := range splitIntoArrays([]int{1, 2, 3, 7, 1000, 1001, 1002, 3500}, 1001) {
		got = append(got, fmt.Sprintf("%d + %s", a.first, ranges(a.indices)))
	}
	if want := []string{"0 + 1-3,7,1000", "1001 + 0-1", "3003 + 497"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

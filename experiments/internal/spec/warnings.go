package spec

import (
	"fmt"
	"slices"

	"github.com/ftmedian/ftmedian/problem/format"
)

// IdleKeys has a note for each key that the draft sets, but that changes no run of its resolved spec.
func (d *Draft) IdleKeys(s *Spec) (notes []string) {
	note := func(key, why string) {
		if n := d.top.Get(key); n.Present() {
			notes = append(notes, fmt.Sprintf("%s:%d: %s has no effect: %s", s.Path, n.Line(), key, why))
		}
	}
	if !slices.ContainsFunc(s.Algorithms, func(a Algorithm) bool { return a.Rounds }) {
		const why = "no algorithm of this sweep rounds the LP"
		note("gamma", why)
		note("tie_break", why)
		if s.Audit {
			note("audit", why)
		}
	}
	if !slices.ContainsFunc(s.Sources, func(source Source) bool { return source.Knapsack }) {
		note("epsilon", "no instance of this sweep has a knapsack")
	} else if !slices.ContainsFunc(s.Algorithms, func(a Algorithm) bool { return s.Bounds(&a) }) {
		note("epsilon", "with bound: false, no algorithm of this sweep solves the LP")
	}
	return notes
}

// Unreadable has a message for each instance file that fails format.Check.
func (s *Spec) Unreadable() (messages []string) {
	checked := map[[5]string]bool{}
	for _, source := range s.Sources {
		f := source.File
		if f == nil {
			continue
		}
		id := [5]string{f.Path, f.Clients, f.Facilities, f.Distances, f.Format}
		if checked[id] {
			continue
		}
		checked[id] = true
		if err := format.Check(f.Path, f.options()); err != nil {
			messages = append(messages, err.Error())
		}
	}
	return messages
}

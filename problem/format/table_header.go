package format

import (
	"cmp"
	"slices"
	"strings"
)

// separators are in the order that breaks a tie: a comma may be a decimal mark, so it comes last.
const separators = "\t;|,"

// sampleRows is how many rows, blank ones aside, are searched for the header.
const sampleRows = 30

// heading is a guess at a table's header, under one separator.
type heading struct {
	header record
	body   splitter
	// known counts the header's usual names, and regular the rows with the commonest number of cells.
	known, regular int
	belowTitle     bool
}

// findHeading chooses the separator and the header under which most columns have a known name.
// A matrix has no such names: its separator is the one that gives the most regular rows.
func findHeading(name, text string, chosen overrides) heading {
	var best heading
	for _, separator := range []byte(separators) {
		h := headingOf(splitter{place{name, 1}, text, separator}, chosen)
		if best.header.cells == nil || cmp.Or(cmp.Compare(h.known, best.known), cmp.Compare(h.regular, best.regular)) > 0 {
			best = h
		}
	}
	return best
}

func headingOf(s splitter, chosen overrides) heading {
	var sample []heading
	for s.rest != "" && len(sample) < sampleRows {
		row, err := s.next(nil)
		if err != nil && len(sample) > 1 {
			break // reading the body reports it
		}
		if err == nil && row.width() > 0 {
			sample = append(sample, heading{header: row, body: s, known: chosen.countKnown(row.cells), belowTitle: len(sample) > 0})
		}
	}
	if len(sample) == 0 {
		return heading{}
	}
	width, regular := commonestWidth(sample)
	best := slices.MaxFunc(sample, func(a, b heading) int { return cmp.Compare(a.known, b.known) })
	if best.known < 2 {
		best = unnamedHeader(sample, width)
		best.known = 0
	}
	best.regular = regular
	return best
}

// commonestWidth ignores rows of one cell, which is what the wrong separator gives.
func commonestWidth(sample []heading) (width, rows int) {
	count := map[int]int{}
	for _, h := range sample {
		if w := h.header.width(); w > 1 {
			if count[w]++; count[w] >= rows {
				width, rows = w, count[w]
			}
		}
	}
	return width, rows
}

// unnamedHeader returns the first row that is no title. A row that is only a little short is a
// ragged header rather than a title, unless the empty corner of a matrix follows.
func unnamedHeader(sample []heading, width int) heading {
	full := max(0, slices.IndexFunc(sample, func(h heading) bool { return h.header.width() >= width }))
	if sample[full].header.cells[0] != "" {
		for _, h := range sample[:full] {
			if 2*h.header.width() > width && !strings.HasPrefix(h.header.cells[0], "#") {
				return h
			}
		}
	}
	return sample[full]
}

func isTable(head string) bool { return findHeading("", head, nil).known > 0 }

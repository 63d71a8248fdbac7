package format

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/ftmedian/ftmedian/problem"
)

var uflLibStart = regexp.MustCompile(`(?i)^\s*FILE\s*:`)

func isWarehouses(head string) bool { return len(headerOf(head)) == 2 }

// readWarehouses reads OR-Library's facility-location format: "m n", then "capacity cost" for each
// facility, then each client's demand and m costs. Those include the demand, so every client counts once.
func readWarehouses(src source, _ Options) (*problem.Instance, error) {
	s := newScanner(src.name, string(src.text))
	facilities, clients := scanSizes(s, 2, `the header "facilities clients"`)
	var costs []float64
	for len(costs) < facilities && s.err == nil {
		s.expectLine(2, `a facility's "capacity cost"`)
		if capacity := strings.Fields(s.peekLine()); len(capacity) > 0 && strings.EqualFold(capacity[0], "capacity") {
			s.word()
		} else {
			s.amount("capacity")
		}
		costs = append(costs, s.amount("opening cost"))
	}
	var rows [][]float64
	for len(rows) < clients && s.err == nil {
		s.amount("demand")
		rows = append(rows, s.amounts("service cost", facilities))
	}
	if s.expectEnd(); s.err != nil {
		return nil, s.err
	}
	return locationInstance(src.name, costs, rows)
}

// isUflLib tells the format from a p-median file by the 0 in place of p, if its first line is lost.
func isUflLib(head string) bool {
	header := headerOf(head)
	return len(header) == 3 && header[2] == "0" || len(header) != 2 && uflLibStart.MatchString(head)
}

// readUflLib reads UflLib's simple format: "FILE: name", "m n 0", then for each facility its number,
// its opening cost and n service costs.
func readUflLib(src source, _ Options) (*problem.Instance, error) {
	s := newScanner(src.name, string(src.text))
	facilities, clients := scanSizes(s, 3, `the header "facilities clients 0"`)
	s.word()
	var costs []float64
	var columns [][]float64
	for len(costs) < facilities && s.err == nil {
		if s.whole("facility number") != len(costs)+1 {
			s.failf("expected facility number %d here: each facility needs its number, its cost and %d service costs", len(costs)+1, clients)
		}
		costs = append(costs, s.amount("opening cost"))
		columns = append(columns, s.amounts("service cost", clients))
	}
	if s.expectEnd(); s.err != nil {
		return nil, s.err
	}
	rows := filledRows(clients, facilities, 0)
	for i, column := range columns {
		for j, d := range column {
			rows[j][i] = d
		}
	}
	return locationInstance(src.name, costs, rows)
}

func scanSizes(s *scanner, words int, header string) (facilities, clients int) {
	s.skipTitle()
	s.expectLine(words, header)
	facilities, clients = s.count("facilities"), s.count("clients")
	s.check(checkTableSize(clients, facilities))
	s.promise = fmt.Sprintf("its header promises %d facilities and %d clients", facilities, clients)
	return facilities, clients
}

func locationInstance(file string, costs []float64, rows [][]float64) (*problem.Instance, error) {
	matrix, err := problem.NewMatrix(rows)
	if err != nil {
		return nil, err
	}
	in := numberedInstance(file, len(rows), len(costs), matrix)
	for i, cost := range costs {
		in.Facilities[i].Cost = cost
	}
	return in, nil
}

// filledRows returns rows that share one block of memory.
func filledRows(rows, columns int, value float64) [][]float64 {
	return slices.Collect(slices.Chunk(slices.Repeat([]float64{value}, rows*columns), columns))
}

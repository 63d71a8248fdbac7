package generators

import (
	"cmp"
	"strconv"

	"github.com/ftmedian/ftmedian/problem"
)

func graph() Family {
	return ordinary(Family{
		Name: "graph", Version: 1,
		Summary: "shortest paths in a random connected graph, in the manner of OR-Library's p-median set",
		Params: []Param{
			number("degree", 4, 2, 1000, "mean number of edges at a node; 2 gives a tree"),
			whole("max_length", 100, 1, 1e9, "edge lengths are whole numbers from 1 to this"),
		},
		check: checkGraph,
	}, drawGraph)
}

func nodeCount(d draw) int { return max(d.count("clients"), d.count("facilities")) }

func checkGraph(d draw) error {
	nodes := float64(nodeCount(d))
	return cmp.Or(
		checkSize("nodes × facilities", nodes*d.value("facilities"), 2e8),
		checkSize("nodes × degree", nodes*d.value("degree"), 1e7))
}

// drawGraph joins the nodes by a random tree, and then adds edges between random pairs.
func drawGraph(d draw) (problem.Metric, error) {
	names := make([]string, nodeCount(d))
	for node := range names {
		names[node] = "n" + strconv.Itoa(node+1)
	}
	rng, longest := d.stream("edges"), d.count("max_length")
	var edges []problem.Edge
	joined := map[[2]int]bool{}
	join := func(u, v int) {
		if pair := [2]int{min(u, v), max(u, v)}; u != v && !joined[pair] {
			joined[pair] = true
			edges = append(edges, problem.Edge{U: names[u], V: names[v], Length: float64(between(rng, 1, longest))})
		}
	}
	for node := 1; node < len(names); node++ {
		join(rng.IntN(node), node)
	}
	wanted := min(int(d.value("degree")*float64(len(names)-1)/2), len(names)*(len(names)-1)/2)
	for len(edges) < wanted {
		join(rng.IntN(len(names)), rng.IntN(len(names)))
	}
	somewhere := func(param string) []string {
		nodes := make([]string, d.count(param))
		for n, node := range d.stream(param).Perm(len(names))[:len(nodes)] {
			nodes[n] = names[node]
		}
		return nodes
	}
	return problem.NewGraph(edges, somewhere("clients"), somewhere("facilities"))
}

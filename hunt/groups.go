package hunt

import (
	"math/rand/v2"
	"slices"

	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/matroid"
)

// groups is a free, uniform, partition, laminar or transversal matroid. A uniform one has a single
// group; in a transversal one a group stands for Limit slots that list its members.
type groups struct {
	kind string
	size int
	all  []matroid.Group
}

func poolSlots(slots [][]int) []matroid.Group {
	var all []matroid.Group
	for _, slot := range slots {
		if last := len(all) - 1; last >= 0 && slices.Equal(all[last].Members, slot) {
			all[last].Limit++
		} else {
			all = append(all, matroid.Group{Members: slot, Limit: 1})
		}
	}
	return all
}

func (g *groups) clone() rules {
	all := slices.Clone(g.all)
	for n := range all {
		all[n].Members = slices.Clone(all[n].Members)
	}
	return &groups{g.kind, g.size, all}
}

// around lists the groups that hold a facility.
func (g *groups) around(i int) []*matroid.Group {
	var around []*matroid.Group
	for n := range g.all {
		if slices.Contains(g.all[n].Members, i) {
			around = append(around, &g.all[n])
		}
	}
	return around
}

// changeRoom changes by one what the groups around some facility allow together.
func (g *groups) changeRoom(around []*matroid.Group, change int) {
	for n, group := range around {
		if n == 0 || g.kind != "transversal" {
			group.Limit = max(0, group.Limit+change)
		}
	}
}

func (g *groups) add(how relation, like int, _ float64) {
	var homes []*matroid.Group
	switch {
	case g.kind == "free":
	case g.kind == "uniform":
		homes = append(homes, &g.all[0])
	case how == loop || how == coloop:
		g.all = append(g.all, matroid.Group{})
		homes = append(homes, &g.all[len(g.all)-1])
	default:
		if len(g.around(like)) == 0 {
			g.all = append(g.all, matroid.Group{Members: []int{like}})
			if g.kind != "transversal" {
				g.all[len(g.all)-1].Limit = 1
			}
		}
		homes = g.around(like)
	}
	for _, group := range homes {
		group.Members = append(group.Members, g.size)
	}
	if how.bringsRoom() {
		g.changeRoom(homes, +1)
	}
	g.size++
}

func (g *groups) remove(i int, contract bool, _ float64) {
	around := g.around(i)
	if contract {
		g.changeRoom(around, -1)
	}
	for _, group := range around {
		group.Members = without(group.Members, slices.Index(group.Members, i))
	}
	for _, group := range g.all {
		for n, member := range group.Members {
			if member > i {
				group.Members[n]--
			}
		}
	}
	if g.kind != "uniform" {
		g.all = slices.DeleteFunc(g.all, func(group matroid.Group) bool { return len(group.Members) == 0 })
	}
	g.size--
}

func (g *groups) shake(rng *rand.Rand) {
	if len(g.all) == 0 {
		return
	}
	a, b := rng.IntN(len(g.all)), rng.IntN(len(g.all))
	group, other := &g.all[a], g.all[b]
	switch {
	case g.kind == "uniform" || rng.IntN(2) == 0:
		group.Limit = max(0, min(group.Limit, len(group.Members))+sign(rng))
	case a == b && g.kind == "transversal":
		if i := rng.IntN(g.size); !slices.Contains(group.Members, i) {
			group.Members = append(group.Members, i)
		}
	case a == b:
		g.split(group, rng)
	default:
		union := slices.Compact(slices.Sorted(slices.Values(slices.Concat(group.Members, other.Members))))
		joint := matroid.Group{Members: union, Limit: max(0, group.Limit+other.Limit-rng.IntN(2))}
		if g.kind == "laminar" {
			g.all = append(g.all, joint)
		} else {
			*group = joint
			g.all = without(g.all, b)
		}
	}
}

// split gives some of a group's members a limit of their own.
func (g *groups) split(group *matroid.Group, rng *rand.Rand) {
	cut := 1 + rng.IntN(len(group.Members))
	part := matroid.Group{Members: slices.Clone(group.Members[:cut]), Limit: rng.IntN(min(cut, group.Limit) + 1)}
	if g.kind == "partition" {
		if cut == len(group.Members) {
			return
		}
		group.Members, group.Limit = group.Members[cut:], group.Limit-part.Limit
	}
	g.all = append(g.all, part)
}

func (g *groups) constraint([]facility) problem.Constraint {
	binding := slices.DeleteFunc(slices.Clone(g.all), func(group matroid.Group) bool { return group.Limit >= len(group.Members) })
	switch g.kind {
	case "free":
		return problem.Constraint{Matroid: matroid.Free{}}
	case "uniform":
		return problem.Constraint{Matroid: matroid.Uniform{K: g.all[0].Limit}}
	case "partition":
		return problem.Constraint{Matroid: matroid.Partition{Groups: binding}}
	case "laminar":
		return problem.Constraint{Matroid: matroid.Laminar{Groups: binding}}
	default:
		var slots [][]int
		for _, group := range g.all {
			slots = append(slots, slices.Repeat([][]int{group.Members}, min(group.Limit, len(group.Members)))...)
		}
		return problem.Constraint{Matroid: matroid.Transversal{Slots: slots}}
	}
}

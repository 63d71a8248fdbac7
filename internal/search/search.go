// Package search is the local search behind the baseline, the polishing and the exact solver's
// incumbents.
//
// Every client caches its r nearest open facilities and one spare. Every facility knows the clients
// that it could matter to, so that trying it against all open facilities at once, or moving it,
// touches only those. This extends Resende and Werneck's fast swap to any r.
package search

import (
	"context"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/internal/nearest"
	"github.com/ftmedian/ftmedian/internal/parallel"
	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/problem/matroid"
)

// Search is a feasible solution that improves by moves among the facilities of its lists.
type Search struct {
	in      *problem.Instance
	lists   *nearest.Lists
	r       int
	demand  []float64
	members *matroid.Set
	isOpen  []bool
	cost    float64

	// near and distance hold r + 1 entries per client. Where fewer facilities are open, the rest
	// name the facility none, at the client's greatest distance.
	near     []int32
	distance []float64
	none     int32
	farthest []float64
	// loss is by how much the service cost rises if an open facility closes.
	loss []float64
	// churn is the greatest term that passed through cost and loss since they were last summed anew.
	churn float64

	// watchers lists, by facility, the clients that have had it ahead of their spare, and watched
	// counts those facilities by client. Both are nil where lists would be too long to pay.
	watchers [][]watcher
	watched  []int32
	everyone []watcher

	trial
	pending queue
	// journal holds each change since the last kick: i for an opening, ^i for a closing.
	journal []int
	// work counts the distances read. Efforts are stated in it, so that they are repeatable.
	work int
}

type watcher struct {
	distance float64
	client   int32
}

// maxWatchers bounds the expected total length of the lists, which take about 30 bytes an entry.
const maxWatchers = 30_000_000

// New starts from a feasible solution among the facilities of the lists. Its only error is the context's.
func New(ctx context.Context, in *problem.Instance, lists *nearest.Lists, start []int, threads int) (*Search, error) {
	return newSearch(ctx, in, lists, start, threads, expectedLength(in, lists, start)*len(in.Clients) <= maxWatchers)
}

// expectedLength is how many facilities lie ahead of a client's spare, on average.
func expectedLength(in *problem.Instance, lists *nearest.Lists, open []int) int {
	return len(lists.Facilities()) * min(in.R+1, len(open)) / len(open)
}

func newSearch(ctx context.Context, in *problem.Instance, lists *nearest.Lists, start []int, threads int, watching bool) (*Search, error) {
	clients, facilities := len(in.Clients), len(in.Facilities)
	s := &Search{
		in: in, lists: lists, r: in.R, none: int32(facilities),
		members: matroid.NewSet(in.Constraint.Matroid, facilities), isOpen: make([]bool, facilities),
		near: make([]int32, clients*(in.R+1)), distance: make([]float64, clients*(in.R+1)),
		farthest: make([]float64, clients), demand: make([]float64, clients), loss: make([]float64, facilities+1),
		trial: newTrial(facilities), pending: queue{waiting: make([]bool, facilities)},
	}
	for j, client := range in.Clients {
		s.demand[j] = client.Demand
	}
	for _, i := range start {
		s.members.Add(i)
		s.isOpen[i] = true
	}
	length := expectedLength(in, lists, start)
	if watching {
		s.watchers, s.watched = make([][]watcher, facilities), make([]int32, clients)
	}
	needed := make([]int, clients)
	parallel.For(threads, clients, func(_, from, to int) {
		for j := from; j < to && (j%64 != 0 || ctx.Err() == nil); j++ {
			if s.watchers != nil {
				lists.AtLeast(j, length+length/4)
			}
			needed[j] = s.fillCache(j)
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s.watchAll(needed)
	s.sumAnew()
	return s, nil
}

// Open returns the open facilities in increasing order.
func (s *Search) Open() []int { return slices.Sorted(slices.Values(s.members.Members())) }

// Cost is the solution's cost, up to rounding.
func (s *Search) Cost() float64 { return s.cost }

// MoveTo changes to another feasible solution.
func (s *Search) MoveTo(open []int) {
	var leaving []int
	for _, i := range s.Open() {
		if !slices.Contains(open, i) {
			leaving = append(leaving, i)
		}
	}
	s.apply(slices.DeleteFunc(slices.Clone(open), func(i int) bool { return s.isOpen[i] }), leaving)
	s.sumAnew()
}

// fillCache finds a client's nearest open facilities, and returns how much of its list that took.
func (s *Search) fillCache(j int) (needed int) {
	width := s.r + 1
	near, distance := s.near[j*width:][:width], s.distance[j*width:][:width]
	if s.watchers == nil {
		s.fillCacheFromOpen(j, near, distance)
		return 0
	}
	found, list := 0, s.lists.AtLeast(j, width)
	for all := len(s.lists.Facilities()); found < width && needed < all; needed++ {
		if needed == len(list.Facility) {
			list = s.lists.AtLeast(j, needed+1)
		}
		if i := list.Facility[needed]; s.isOpen[i] {
			near[found], distance[found] = i, list.Distance[needed]
			found++
		}
	}
	for ; found < width; found++ {
		near[found], distance[found] = s.none, list.Distance[needed-1]
	}
	return needed
}

func (s *Search) fillCacheFromOpen(j int, near []int32, distance []float64) {
	padding := math.Inf(1)
	if len(s.members.Members()) <= s.r {
		if s.farthest[j] == 0 {
			for _, i := range s.lists.Facilities() {
				s.farthest[j] = max(s.farthest[j], s.in.Metric.Distance(j, int(i)))
			}
		}
		padding = s.farthest[j]
	}
	for at := range near {
		near[at], distance[at] = s.none, padding
	}
	for _, i := range s.members.Members() {
		if d := s.in.Metric.Distance(j, i); d < distance[s.r] {
			insert(near, distance, int32(i), d)
		}
	}
}

func insert(near []int32, distance []float64, i int32, d float64) {
	at := len(near) - 1
	for ; at > 0 && distance[at-1] > d; at-- {
		near[at], distance[at] = near[at-1], distance[at-1]
	}
	near[at], distance[at] = i, d
}

// watchAll sizes every facility's watchers before it fills them.
func (s *Search) watchAll(needed []int) {
	counts, total := make([]int, len(s.watchers)), 0
	for j, length := range needed {
		for _, i := range s.lists.AtLeast(j, length).Facility[:length] {
			counts[i]++
		}
		total += length
	}
	store := make([]watcher, total+total/2)
	for i, count := range counts {
		s.watchers[i], store = store[:0:count+count/2], store[count+count/2:]
	}
	for j, length := range needed {
		s.watch(j, length)
	}
}

func (s *Search) watch(j, length int) {
	if s.watchers == nil || length <= int(s.watched[j]) {
		return
	}
	list := s.lists.AtLeast(j, length)
	for at := int(s.watched[j]); at < length; at++ {
		i := list.Facility[at]
		s.watchers[i] = append(s.watchers[i], watcher{list.Distance[at], int32(j)})
	}
	s.watched[j] = int32(length)
}

// watchersOf returns at least the clients to which the facility is nearer than their spare.
func (s *Search) watchersOf(i int) []watcher {
	if s.watchers != nil {
		s.work += len(s.watchers[i]) + 1
		return s.watchers[i]
	}
	s.everyone = s.everyone[:0]
	for j := range s.demand {
		s.everyone = append(s.everyone, watcher{s.in.Metric.Distance(j, i), int32(j)})
	}
	s.work += 2 * len(s.everyone)
	return s.everyone
}

// account adds a client's share to the cost and the losses, or with sign −1 takes it out.
func (s *Search) account(j int, sign float64) {
	start, demand := j*(s.r+1), sign*s.demand[j]
	spare := s.distance[start+s.r]
	for at, i := range s.near[start : start+s.r] {
		d := s.distance[start+at]
		s.cost += demand * d
		s.loss[i] += demand * (spare - d)
	}
	if demand*spare > s.churn {
		s.churn = demand * spare
	}
	s.work += s.r
}

func (s *Search) sumAnew() {
	clear(s.loss)
	s.cost, s.churn, s.cheapestKnown = 0, 0, false
	for _, i := range s.members.Members() {
		s.cost += s.in.Facilities[i].Cost
	}
	for j := range s.demand {
		s.account(j, +1)
	}
}

// apply opens and closes facilities. Opening comes first, so that no client looks far in between.
func (s *Search) apply(entering, leaving []int) {
	for _, i := range leaving {
		s.members.Remove(i)
	}
	for _, i := range entering {
		s.members.Add(i)
	}
	for _, i := range entering {
		s.serveFrom(i)
	}
	for _, i := range leaving {
		s.isOpen[i] = false
	}
	for _, i := range leaving {
		s.stopServingFrom(i)
	}
	s.cheapestKnown = false
	// A huge distance that stands for "no link" leaves rounding errors behind that outweigh real gains.
	if s.churn > 1e3*s.cost {
		s.sumAnew()
	}
}

func (s *Search) serveFrom(i int) {
	s.isOpen[i], s.cost = true, s.cost+s.in.Facilities[i].Cost
	s.churn = max(s.churn, s.in.Facilities[i].Cost)
	s.journal = append(s.journal, i)
	width := s.r + 1
	for _, w := range s.watchersOf(i) {
		if j := int(w.client); w.distance < s.distance[j*width+s.r] {
			s.account(j, -1)
			insert(s.near[j*width:][:width], s.distance[j*width:][:width], int32(i), w.distance)
			s.account(j, +1)
		}
	}
}

func (s *Search) stopServingFrom(i int) {
	s.cost -= s.in.Facilities[i].Cost
	s.churn = max(s.churn, s.in.Facilities[i].Cost)
	s.journal = append(s.journal, ^i)
	width := s.r + 1
	for _, w := range s.watchersOf(i) {
		if j := int(w.client); w.distance <= s.distance[j*width+s.r] && slices.Contains(s.near[j*width:][:width], int32(i)) {
			s.account(j, -1)
			needed := s.fillCache(j)
			s.watch(j, needed)
			s.account(j, +1)
			s.work += needed / 2
		}
	}
}

// Work is the number of distances read so far.
func (s *Search) Work() int { return s.work }

package plots

import (
	"cmp"
	"math"
	"slices"

	"github.com/ftmedian/ftmedian/plots/internal/chart"
)

var (
	clientInk = chart.RGB(0x444444)
	idleInk   = chart.RGB(0x999999)
	openInk   = chart.RGB(0x0072b2)
)

// scene is a Layout prepared for a panel of a given width.
type scene struct {
	Layout
	// unit is about the distance that one printed point spans.
	unit, aspect float64
	// size is the radius of a facility's marker, which shrinks as the panel fills.
	size float64
	// sites are the facilities' places, with those that coincide moved apart.
	sites []Point
}

func newScene(l Layout, width float64) *scene {
	low, high := l.Facilities[0], l.Facilities[0]
	for _, p := range slices.Concat(l.Clients, l.Facilities) {
		low, high = Point{min(low.X, p.X), min(low.Y, p.Y)}, Point{max(high.X, p.X), max(high.Y, p.Y)}
	}
	s := &scene{Layout: l, aspect: 1, sites: slices.Clone(l.Facilities)}
	if high != low {
		s.aspect = min(1, max(0.25, (high.Y-low.Y)/(high.X-low.X)))
	}
	s.unit = cmp.Or(max(high.X-low.X, (high.Y-low.Y)/s.aspect), 1) / (0.85 * width)
	s.size = min(1.6+width/320, max(0.6, width*math.Sqrt(s.aspect/float64(len(l.Facilities)))/9))

	atPlace := map[Point][]int{}
	for i, p := range l.Facilities {
		atPlace[p] = append(atPlace[p], i)
	}
	for p, facilities := range atPlace {
		if count := float64(len(facilities)); count > 1 {
			radius := s.unit * s.size * 1.5 / math.Sin(math.Pi/min(count, 12))
			for n, at := range ring(p, radius, len(facilities)) {
				s.sites[facilities[n]] = Point(at)
			}
		}
	}
	return s
}

// ring returns the corners of a regular polygon.
func ring(centre Point, radius float64, corners int) []chart.Point {
	points := make([]chart.Point, corners)
	for n := range points {
		sin, cos := math.Sincos(2 * math.Pi * float64(n) / float64(corners))
		points[n] = chart.Point{X: centre.X + radius*cos, Y: centre.Y + radius*sin}
	}
	return points
}

// dots marks the places whose index passes the test.
func dots(name string, style chart.Style, places []Point, passes func(index int) bool) chart.Mark {
	mark := chart.Mark{Shape: chart.Dots, Name: name, Style: style}
	for n, p := range places {
		if passes(n) {
			mark.Points = append(mark.Points, chart.Point(p))
		}
	}
	return mark
}

func every(int) bool { return true }

func (s *scene) edges() chart.Mark {
	mark := chart.Mark{Shape: chart.Segments, Name: "edge", Style: chart.Style{Color: chart.RGB(0xd4d4d4), Width: 0.9}}
	for _, edge := range s.Edges {
		mark.Points = append(mark.Points, chart.Point(edge[0]), chart.Point(edge[1]))
	}
	return mark
}

func (s *scene) clients(passes func(int) bool) chart.Mark {
	size := min(0.9, max(0.35, 16/math.Sqrt(float64(len(s.Clients)+1))))
	return dots("client", chart.Style{Color: clientInk, Marker: chart.Circle, Size: size, Opacity: 1}, s.Clients, passes)
}

func (s *scene) idle(name string, passes func(int) bool) chart.Mark {
	return dots(name, chart.Style{Color: idleInk, Marker: chart.Square, Size: 0.8 * s.size}, s.sites, passes)
}

func (s *scene) solution() []chart.Mark {
	open := members(s.Open)
	service := chart.Mark{Shape: chart.Segments, Name: "assignment", Style: chart.Style{Color: chart.RGB(0x7fb8d8), Width: 0.4}}
	for j, facilities := range s.Assignments {
		for _, i := range facilities {
			service.Points = append(service.Points, chart.Point(s.Clients[j]), chart.Point(s.sites[i]))
		}
	}
	openSize := max(s.size, min(2.4, 18/math.Sqrt(float64(len(s.Open)+1))))
	return []chart.Mark{
		s.edges(), service,
		s.idle("closed facility", func(i int) bool { return !open[i] }),
		s.clients(every),
		dots("open facility", chart.Style{Color: openInk, Marker: chart.Square, Size: 0.9 * openSize, Opacity: 1}, s.sites, func(i int) bool { return open[i] }),
	}
}

// hull returns the convex hull of the points, by Andrew's monotone chain.
func hull(points []chart.Point) (outline []chart.Point) {
	slices.SortFunc(points, func(a, b chart.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) })
	for range 2 {
		var chain []chart.Point
		for _, p := range points {
			for n := len(chain); n >= 2 && turn(chain[n-2], chain[n-1], p) <= 0; n-- {
				chain = chain[:n-1]
			}
			chain = append(chain, p)
		}
		outline = append(outline, chain[:len(chain)-1]...)
		slices.Reverse(points)
	}
	return outline
}

// turn is positive where a, b, c turn left.
func turn(a, b, c chart.Point) float64 { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }

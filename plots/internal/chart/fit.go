package chart

import (
	"math"
	"slices"
)

// scales fits the x axis, and each panel's y axis, to panels of about that size.
func (c *Chart) scales(columns int, width, height float64) (x scale, y []scale) {
	const xTickSpace, yTickSpace = 19, 17
	xCount, yCount := max(3, min(9, int(width/xTickSpace))), max(3, min(7, int(height/yTickSpace)))
	xs, ys := extremes(c.Panels)
	switch c.Fit {
	case FitSquare:
		for n := range c.Panels {
			if c.ownSquares() {
				xs, ys = extremes(c.Panels[n : n+1])
			}
			y = append(y, newScale(c.X, slices.Concat(xs, ys), min(xCount, yCount)))
		}
		return y[len(y)-1], y
	case FitMap:
		x, y := mapScales(xs, ys, width, height)
		return x, slices.Repeat([]scale{y}, len(c.Panels))
	}
	sharing := map[Sharing]int{ShareAll: len(c.Panels), ShareRow: columns, ShareNone: 1}[c.ShareY]
	for panels := range slices.Chunk(c.Panels, max(1, sharing)) {
		_, ys := extremes(panels)
		y = append(y, slices.Repeat([]scale{newScale(c.Y, ys, yCount)}, len(panels))...)
	}
	return newScale(c.X, xs, xCount), y
}

// ownSquares reports whether each panel has a range of its own on both axes.
func (c *Chart) ownSquares() bool { return c.Fit == FitSquare && c.ShareY != ShareAll }

// extremes returns the coordinates that decide a range: the least, the least above 0 and the greatest.
func extremes(panels []Panel) (xs, ys []float64) {
	inf := math.Inf(1)
	xs, ys = []float64{inf, inf, -inf}, []float64{inf, inf, -inf}
	widen := func(known []float64, v float64) {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return
		}
		known[0], known[2] = min(known[0], v), max(known[2], v)
		if v > 0 {
			known[1] = min(known[1], v)
		}
	}
	for _, panel := range panels {
		for _, mark := range panel.Marks {
			for _, p := range mark.Points {
				widen(xs, p.X)
				widen(ys, p.Y)
			}
		}
	}
	return xs, ys
}

// mapScales centres the points in a panel, with one unit on both axes.
func mapScales(xs, ys []float64, width, height float64) (x, y scale) {
	const border = 6
	if math.IsInf(xs[0], 0) {
		return scale{high: 1}, scale{high: 1}
	}
	unit := max((xs[2]-xs[0])/(width-2*border), (ys[2]-ys[0])/(height-2*border))
	if unit <= flatness*max(math.Abs(xs[0]), math.Abs(ys[0]))/width {
		unit = max(1, math.Abs(xs[0]), math.Abs(ys[0])) / width
	}
	around := func(known []float64, length float64) scale {
		middle := (known[0] + known[2]) / 2
		return scale{low: middle - unit*length/2, high: middle + unit*length/2}
	}
	return around(xs, width), around(ys, height)
}

// settle copies marks into the frame, with every coordinate finite or NaN, and without what would not be seen.
func (f *frame) settle(marks []Mark) {
	for _, mark := range marks {
		mark.Points = slices.Clone(mark.Points)
		for n, p := range mark.Points {
			mark.Points[n] = Point{f.x.settle(p.X), f.y.settle(p.Y)}
		}
		switch mark.Shape {
		case Cloud:
			mark.Shape, mark.Points = Dots, f.sparse(mark.Points)
		case Steps:
			mark.Points = f.coarse(mark.Points)
		case Label:
			a, b := f.place(mark.Points[0]), f.place(mark.Points[1])
			if math.Abs(a.X-b.X) < textWidth(mark.Name, smallText)+2 || math.Abs(a.Y-b.Y) < smallText {
				continue
			}
			mark.Points = []Point{{(mark.Points[0].X + mark.Points[1].X) / 2, (mark.Points[0].Y + mark.Points[1].Y) / 2}}
		}
		if len(mark.Points) > 0 {
			f.marks = append(f.marks, mark)
		}
	}
}

// sparse keeps one point in each cell of a mesh, which grows until few enough are left for TeX's
// memory. A point far from all others always stays.
func (f *frame) sparse(points []Point) []Point {
	for mesh := 0.25; ; mesh *= 1.3 {
		taken := map[Point]bool{}
		points = slices.DeleteFunc(points, func(p Point) bool {
			at := f.place(p)
			cell := Point{math.Floor(at.X / mesh), math.Floor(at.Y / mesh)}
			hidden := taken[cell]
			taken[cell] = true
			return hidden
		})
		if len(points) <= MostInCloud {
			return points
		}
	}
}

// coarse merges steps that are too narrow to print.
func (f *frame) coarse(points []Point) []Point {
	const narrowest = 0.3
	var kept []Point
	for n, p := range points {
		if last := len(kept) - 1; last > 0 && n < len(points)-1 && f.place(p).X-f.place(kept[last]).X < narrowest {
			kept[last].Y = p.Y
		} else {
			kept = append(kept, p)
		}
	}
	return kept
}

package chart

import (
	"image/color"
	"math"
	"slices"
)

const (
	margin     = 2.0
	tickLength = 2.5
	// tickRoom lies between a frame and its tick labels.
	tickRoom = 4.5
	panelGap = 9.0
	barWidth = 8.0
	// slant is the angle, in degrees, of labels too wide for their ticks.
	slant = 35.0
)

var (
	ink      = RGB(0x000000)
	faintInk = RGB(0x555555)
	gridInk  = RGB(0xe4e4e4)
)

// sheet is a chart with everything in its place. The origin is its top left corner, and y runs
// upward, so that places are known before the height is.
type sheet struct {
	width, height float64
	frames        []frame
	texts         []text
	legend        legend
}

type frame struct {
	title                       string
	left, bottom, width, height float64
	x, y                        scale
	labelX, labelY, slanted     bool
	marks                       []Mark
}

func (f *frame) place(p Point) Point {
	return Point{f.left + f.x.share(p.X)*f.width, f.bottom + f.y.share(p.Y)*f.height}
}

// text stands on its baseline, with a share `align` of it before its place.
type text struct {
	at                 Point
	content            string
	size, align, angle float64
	color              color.RGBA
}

// grid is the measures of the panels.
type grid struct {
	rows, columns            int
	left, right, gap         float64
	width, height, titleRoom float64
	tickRoom, rowGap         float64
	slanted                  bool
	x                        scale
	y                        []scale
	bar                      scale
	yLabel, barLabel         []string
}

func (c *Chart) layOut() *sheet {
	s := &sheet{width: c.Width}
	top := -margin
	for _, line := range wrap(c.Title, largeText, c.Width-2*margin, 2) {
		top -= lineHeight + 1
		s.texts = append(s.texts, text{Point{c.Width / 2, top + 3}, line, largeText, 0.5, 0, ink})
	}
	s.legend = newLegend(c.Legend, c.Width-2*margin)
	note := wrap(c.Note, smallText, c.Width/texStretch, 4)
	outside := -top + s.legend.height() + float64(len(note))*lineHeight + margin

	// The margins depend on the ticks, and the ticks on the room that the margins leave.
	g := grid{columns: max(1, min(c.Columns, len(c.Panels)))}
	g.rows = (len(c.Panels) + g.columns - 1) / g.columns
	g.width = c.Width / float64(g.columns)
	g.height = g.width * c.Aspect
	for range 3 {
		g.measure(c, outside)
	}
	span := float64(g.columns)*(g.width+g.gap) - g.gap
	half := s.legend.width() / 2
	s.legend.at = Point{max(half+margin, min(g.left+span/2, c.Width-margin-half)), top}
	top -= s.legend.height()

	bottom := s.addFrames(c, &g, top)
	middle := (top - g.titleRoom + bottom) / 2
	s.addUpright(g.yLabel, margin, middle)
	if c.ColorBar != nil {
		s.addColorBar(&g, top-g.titleRoom, bottom)
		s.addUpright(g.barLabel, c.Width-margin-float64(len(g.barLabel))*lineHeight, middle)
	}
	bottom -= g.tickRoom
	if c.X.Label != "" {
		bottom -= lineHeight + 2
		s.texts = append(s.texts, text{Point{g.left + span/2, bottom + 3}, shorten(c.X.Label, largeText, span), largeText, 0.5, 0, ink})
	}
	for _, line := range note {
		bottom -= lineHeight
		s.texts = append(s.texts, text{Point{c.Width - margin, bottom + 1.5}, line, smallText, 1, 0, faintInk})
	}
	s.height = math.Round(margin - bottom)
	return s
}

// measure improves the margins and the panels' size, given the height of all that lies outside the grid.
func (g *grid) measure(c *Chart, outside float64) {
	const smallest = 20
	g.x, g.y = c.scales(g.columns, g.width, g.height)
	tall := float64(g.rows)*g.height + lineHeight
	g.yLabel = wrap(c.Y.Label, largeText, tall, 2)

	yTicks := 0.0
	for _, y := range g.y {
		if len(y.ticks) > 0 {
			yTicks = max(yTicks, y.widest()+tickRoom)
		}
	}
	g.left, g.right, g.gap = margin+labelRoom(g.yLabel)+yTicks, margin, panelGap
	if c.ShareY == ShareNone || c.ownSquares() {
		g.gap += yTicks - 3
	}
	g.tickRoom, g.slanted = 0, len(c.X.Categories) > 0 && g.x.crowded(g.width/texStretch, tick.width)
	if g.slanted {
		sin, cos := math.Sincos(slant * math.Pi / 180)
		g.tickRoom = tickRoom + texStretch*g.x.widest()*sin + smallText*cos
		g.left = max(g.left, margin+texStretch*g.x.ticks[0].width()*cos-g.x.share(0)*g.width)
		g.x.thin(g.width, func(tick) float64 { return smallText / sin * capHeight })
	} else if len(g.x.ticks) > 0 {
		g.tickRoom = tickRoom + smallText
		g.x.thin(g.width, tick.width)
		last := g.x.ticks[len(g.x.ticks)-1]
		g.right += max(0, last.width()/2-(1-g.x.share(last.at))*g.width)
	}
	if c.ColorBar != nil {
		g.bar = newScale(*c.ColorBar, []float64{*c.ColorBar.Min, *c.ColorBar.Max}, 6)
		g.bar.thin(tall, func(tick) float64 { return smallText })
		g.barLabel = wrap(c.ColorBar.Label, largeText, tall, 2)
		g.right = margin + labelRoom(g.barLabel) + barWidth + tickRoom + g.bar.widest() + panelGap
	}
	g.width = max(smallest, (c.Width-g.left-g.right+g.gap)/float64(g.columns)-g.gap)

	g.titleRoom = 0
	for _, panel := range c.Panels {
		g.titleRoom = max(g.titleRoom, float64(len(wrap(panel.Title, smallText, g.width+4, 3)))*lineHeight)
	}
	g.titleRoom += 3
	if g.rowGap = 4; c.ownSquares() {
		g.rowGap += g.tickRoom
	}
	g.height = g.width * c.Aspect
	if c.Height > 0 {
		free := c.Height - outside - g.tickRoom + g.rowGap
		if c.X.Label != "" {
			free -= lineHeight + 2
		}
		g.height = max(smallest, free/float64(g.rows)-g.titleRoom-g.rowGap)
	}
	if c.Fit == FitMap { // no margin depends on it, so it can have the final size
		g.x, g.y = c.scales(g.columns, g.width, g.height)
	}
}

func labelRoom(lines []string) float64 {
	if len(lines) == 0 {
		return 0
	}
	return float64(len(lines))*lineHeight + 3
}

// addFrames places the panels below top, and returns where they end.
func (s *sheet) addFrames(c *Chart, g *grid, top float64) (bottom float64) {
	for n, panel := range c.Panels {
		row, column := n/g.columns, n%g.columns
		bottom = top - float64(row+1)*(g.titleRoom+g.height+g.rowGap) + g.rowGap
		f := frame{
			title: panel.Title, left: g.left + float64(column)*(g.width+g.gap), bottom: bottom, width: g.width, height: g.height,
			x: g.x, y: g.y[n], slanted: g.slanted,
			labelX: n+g.columns >= len(c.Panels), labelY: column == 0 || c.ShareY == ShareNone,
		}
		if c.ownSquares() {
			f.x, f.labelX, f.labelY = f.y, true, true
			f.x.thin(f.width, tick.width)
		}
		f.y.thin(f.height, func(tick) float64 { return smallText - 2 })
		f.settle(panel.Marks)
		s.frames = append(s.frames, f)
		lines := wrap(panel.Title, smallText, g.width+4, 3)
		for up, line := range slices.Backward(lines) {
			at := Point{f.left + f.width/2, f.bottom + f.height + 3.5 + float64(len(lines)-1-up)*lineHeight}
			s.texts = append(s.texts, text{at, line, smallText, 0.5, 0, ink})
		}
	}
	return bottom
}

// addUpright adds the lines of a label that reads upward.
func (s *sheet) addUpright(lines []string, left, middle float64) {
	for n, line := range lines {
		s.texts = append(s.texts, text{Point{left + float64(n+1)*lineHeight - 2.5, middle}, line, largeText, 0.5, 90, ink})
	}
}

func (s *sheet) addColorBar(g *grid, top, bottom float64) {
	const strips = 64
	f := frame{
		title: "colour bar", left: s.width - margin - labelRoom(g.barLabel) - barWidth, bottom: bottom, width: barWidth, height: top - bottom,
		x: scale{high: 1}, y: g.bar, labelY: true,
	}
	for n := range strips {
		// Each strip runs to the top, so that no seam shows between two.
		from := g.bar.at(float64(n) / strips)
		f.marks = append(f.marks, Mark{Shape: Area, Style: Style{Color: Shade((float64(n) + 0.5) / strips), Opacity: 1},
			Points: Rectangle(Point{0, from}, Point{1, g.bar.high})})
	}
	s.frames = append(s.frames, f)
}

// Rectangle returns the polygon between two opposite corners.
func Rectangle(a, b Point) []Point { return []Point{a, {b.X, a.Y}, b, {a.X, b.Y}} }

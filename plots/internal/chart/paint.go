package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	frameWidth  = 0.5
	gridWidth   = 0.4
	markerWidth = 0.7
)

// painter draws a sheet on one of gonum/plot's canvases.
type painter struct {
	vg.Canvas
	// liveText, if set, keeps text as text, and is told of each run.
	liveText func(run)
	// straightAlpha is for the PDF canvas, which takes premultiplied colours for straight ones.
	straightAlpha bool
}

func (p painter) sheet(s *sheet) {
	p.Push()
	defer p.Pop()
	p.Translate(vg.Point{Y: vg.Length(s.height)})
	for n := range s.frames {
		p.frame(&s.frames[n])
	}
	for _, t := range s.texts {
		p.text(t)
	}
	for n, key := range s.legend.keys {
		p.key(key, s.legend.place(n), s.legend.sample())
	}
}

func (p painter) frame(f *frame) {
	left, right, bottom, top := f.left, f.left+f.width, f.bottom, f.bottom+f.height
	rule, gridLine := Style{Color: ink, Width: frameWidth}, Style{Color: gridInk, Width: gridWidth}
	for _, t := range f.x.ticks {
		x := f.place(Point{t.at, f.y.low}).X
		if f.x.grid {
			p.stroke(gridLine, path(Point{x, bottom}, Point{x, top}))
		}
		p.stroke(rule, path(Point{x, bottom}, Point{x, bottom - tickLength}))
		if f.labelX && f.slanted {
			p.text(text{Point{x + 2, bottom - tickRoom - 4}, t.label, smallText, 1, slant, ink})
		} else if f.labelX {
			p.tickLabel(t, Point{x - t.width()/2, bottom - tickRoom - capHeight*smallText - 0.5})
		}
	}
	for _, t := range f.y.ticks {
		y := f.place(Point{f.x.low, t.at}).Y
		if f.y.grid {
			p.stroke(gridLine, path(Point{left, y}, Point{right, y}))
		}
		p.stroke(rule, path(Point{left, y}, Point{left - tickLength, y}))
		if f.labelY {
			p.tickLabel(t, Point{left - tickRoom - t.width(), y - capHeight*smallText/2})
		}
	}
	for _, mark := range f.marks {
		p.mark(f, mark)
	}
	p.stroke(rule, polygon(Rectangle(Point{left, bottom}, Point{right, top})...))
}

func (p painter) tickLabel(t tick, at Point) {
	p.text(text{at, t.label, smallText, 0, 0, ink})
	p.text(text{Point{at.X + textWidth(t.label, smallText), at.Y + 3}, t.power, powerText, 0, 0, ink})
}

func (p painter) mark(f *frame, mark Mark) {
	// The slack keeps what lies on the very edge from being cut by rounding.
	const slack = 1e-6
	clip := draw.Canvas{Rectangle: vg.Rectangle{
		Min: Point{f.left - slack, f.bottom - slack}.vg(), Max: Point{f.left + f.width + slack, f.bottom + f.height + slack}.vg()}}
	pieces := [][]vg.Point{nil}
	for n, point := range mark.Points {
		at, last := f.place(point).vg(), &pieces[len(pieces)-1]
		switch {
		case math.IsNaN(point.X + point.Y):
			pieces = append(pieces, nil)
		case mark.Shape == Segments && n%2 == 0:
			pieces = append(pieces, []vg.Point{at})
		case mark.Shape == Steps && len(*last) > 0:
			*last = append(*last, vg.Point{X: at.X, Y: (*last)[len(*last)-1].Y}, at)
		default:
			*last = append(*last, at)
		}
	}
	switch mark.Shape {
	case Label:
		at := f.place(mark.Points[0])
		p.text(text{Point{at.X, at.Y - capHeight*smallText/2}, mark.Name, smallText, 0.5, 0, mark.Style.Color})
	case Area:
		if corners := clip.ClipPolygonXY(pieces[0]); len(corners) > 0 {
			outline := join(corners)
			outline.Close()
			p.fill(mark.Style, outline)
			p.stroke(mark.Style, outline)
		}
	case Line, Steps, Segments:
		for _, piece := range clip.ClipLinesXY(pieces...) {
			p.stroke(mark.Style, join(piece))
		}
	}
	if mark.Shape == Line || mark.Shape == Dots {
		for _, point := range mark.Points {
			if at := f.place(point); clip.Contains(at.vg()) {
				p.marker(mark.Style, at)
			}
		}
	}
}

func (p painter) key(key Key, at Point, width float64) {
	middle, end := Point{at.X + width/2, at.Y}, Point{at.X + width, at.Y}
	switch key.Shape {
	case Area:
		swatch := polygon(Rectangle(Point{middle.X - 4, at.Y - 3}, Point{middle.X + 4, at.Y + 3})...)
		p.fill(key.Style, swatch)
		p.stroke(key.Style, swatch)
	case Line, Steps, Segments:
		p.stroke(key.Style, path(at, end))
	}
	p.marker(key.Style, middle)
	p.text(text{Point{end.X + sampleGap, at.Y - capHeight*smallText/2}, key.Name, smallText, 0, 0, ink})
}

// corners gives each polygonal marker its number of corners, the angle of the first in degrees, and
// a size that makes all look equally large. They follow pgfplots' marks.
var corners = map[Marker]struct{ count, angle, size float64 }{
	Square: {4, 45, 1.25}, Triangle: {3, 90, 1.3}, Nabla: {3, 270, 1.3}, Diamond: {4, 90, 1.3}, Pentagon: {5, 90, 1.1},
	Cross: {4, 45, 1.25}, Plus: {4, 0, 1.3},
}

func (p painter) marker(style Style, at Point) {
	if style.Marker == NoMarker {
		return
	}
	shape := corners[style.Marker]
	var points []Point
	for n := 0.0; n < shape.count; n++ {
		sin, cos := math.Sincos((shape.angle/360 + n/shape.count) * 2 * math.Pi)
		points = append(points, Point{at.X + shape.size*style.Size*cos, at.Y + shape.size*style.Size*sin})
	}
	var outline vg.Path
	switch style.Marker {
	case Circle:
		outline = circle(at, style.Size)
	case Cross, Plus:
		outline = append(path(points[0], points[2]), path(points[1], points[3])...)
	default:
		outline = polygon(points...)
	}
	p.fill(style, outline)
	p.stroke(Style{Color: style.Color, Width: style.outlineWidth()}, outline)
}

// outlineWidth is that of the marker's edge.
func (s Style) outlineWidth() float64 { return min(markerWidth, s.Size/2.5) }

func (p painter) stroke(style Style, outline vg.Path) {
	if style.Width == 0 || len(outline) < 2 {
		return
	}
	dash := make([]vg.Length, len(style.Dash))
	for n, length := range style.Dash {
		dash[n] = vg.Length(length)
	}
	p.SetColor(style.Color)
	p.SetLineWidth(vg.Length(style.Width))
	p.SetLineDash(dash, 0)
	p.Stroke(outline)
}

func (p painter) fill(style Style, outline vg.Path) {
	if style.Opacity == 0 {
		return
	}
	translucent := color.NRGBA(style.Color)
	translucent.A = uint8(255 * style.Opacity)
	if p.straightAlpha {
		p.SetColor(color.RGBA(translucent))
	} else {
		p.SetColor(translucent)
	}
	p.Fill(outline)
}

func (p painter) text(t text) {
	if t.content == "" {
		return
	}
	p.SetColor(t.color)
	p.Push()
	defer p.Pop()
	p.Translate(t.at.vg())
	if t.angle != 0 {
		p.Rotate(t.angle * math.Pi / 180)
	}
	runs, width := typeset(t.content, t.size)
	for _, r := range runs {
		if p.liveText != nil {
			p.liveText(r)
			p.FillString(r.face, vg.Point{X: vg.Length(r.start - t.align*width)}, r.text)
		} else if glyphs := r.outline(-t.align * width); len(glyphs) > 0 {
			p.Fill(glyphs)
		}
	}
}

func (p Point) vg() vg.Point { return vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)} }

func join(points []vg.Point) (line vg.Path) {
	for n, point := range points {
		if n == 0 {
			line.Move(point)
		} else {
			line.Line(point)
		}
	}
	return line
}

func path(points ...Point) vg.Path {
	converted := make([]vg.Point, len(points))
	for n, point := range points {
		converted[n] = point.vg()
	}
	return join(converted)
}

func polygon(points ...Point) vg.Path {
	outline := path(points...)
	outline.Close()
	return outline
}

// circle is made of four Bézier curves, since the PDF canvas draws an arc apart from its path.
// It is not closed, since that canvas would add a stub of a line, which shows as a spike.
func circle(centre Point, radius float64) (outline vg.Path) {
	const handle = 0.5523
	c, from := centre.vg(), vg.Point{X: vg.Length(radius)}
	outline.Move(c.Add(from))
	for range 4 {
		to := vg.Point{X: -from.Y, Y: from.X}
		outline.CubeTo(c.Add(from).Add(to.Scale(handle)), c.Add(to).Add(from.Scale(handle)), c.Add(to))
		from = to
	}
	return outline
}

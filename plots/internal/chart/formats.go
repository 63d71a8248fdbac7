package chart

import (
	"fmt"
	"image/png"
	"io"
	"strings"
	"sync"
	"time"

	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"
)

// repeatablePDF keeps the clock and the order of maps out of PDFs. fpdf offers this only globally.
var repeatablePDF = sync.OnceFunc(func() {
	fpdf.SetDefaultCreationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultModificationDate(time.Unix(0, 0).UTC())
	fpdf.SetDefaultCatalogSort(true)
})

// WritePDF writes the chart with its text as outlines, so that it needs no font.
func (c *Chart) WritePDF(w io.Writer) error {
	repeatablePDF()
	s := c.layOut()
	canvas := vgpdf.New(vg.Length(s.width), vg.Length(s.height))
	painter{Canvas: canvas, straightAlpha: true}.sheet(s)
	_, err := canvas.WriteTo(w)
	return err
}

// WriteSVG writes the chart on white, with its text as text.
func (c *Chart) WriteSVG(w io.Writer) error {
	s := c.layOut()
	canvas := vgsvg.New(vg.Length(s.width), vg.Length(s.height))
	var widths []vg.Length
	p := painter{Canvas: canvas, liveText: func(r run) { widths = append(widths, r.face.Width(r.text)) }}
	p.fill(Style{Color: RGB(0xffffff), Opacity: 1}, polygon(Rectangle(Point{}, Point{s.width, s.height})...))
	p.sheet(s)
	var drawn, svg strings.Builder
	if _, err := canvas.WriteTo(&drawn); err != nil {
		return err
	}
	// A viewer may lack the font. So each text names others with the same widths, and states its
	// length, to which any font is squeezed. Labels are escaped, and hold neither < nor a quote.
	const family = `style="font-family:Liberation `
	fallbacks := strings.NewReplacer(family+"Sans", family+"Sans,Arial,Helvetica,sans-serif", family+"Serif", family+"Serif,Times New Roman,Times,serif")
	for n, piece := range strings.Split(fallbacks.Replace(drawn.String()), "<text ") {
		if n > 0 {
			fmt.Fprintf(&svg, `<text textLength="%.2f" lengthAdjust="spacingAndGlyphs" `, widths[n-1])
		}
		svg.WriteString(piece)
	}
	_, err := io.WriteString(w, svg.String())
	return err
}

// WritePNG writes the chart at 300 dots an inch.
func (c *Chart) WritePNG(w io.Writer) error {
	const dpi = 300
	s := c.layOut()
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(s.width), vg.Length(s.height)), vgimg.UseDPI(dpi))
	painter{Canvas: canvas}.sheet(s)
	return png.Encode(w, canvas.Image())
}

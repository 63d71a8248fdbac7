package chart

import (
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
	p := painter{Canvas: canvas, liveText: true}
	p.fill(Style{Color: RGB(0xffffff), Opacity: 1}, polygon(Rectangle(Point{}, Point{s.width, s.height})...))
	p.sheet(s)
	var svg strings.Builder
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	// These fonts have the same widths, and nearly every system has one. The quote cannot come from a label.
	const family = `style="font-family:Liberation `
	fallbacks := strings.NewReplacer(family+"Sans", family+"Sans,Arial,Helvetica,sans-serif", family+"Serif", family+"Serif,Times New Roman,Times,serif")
	_, err := fallbacks.WriteString(w, svg.String())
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

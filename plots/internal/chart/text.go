package chart

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/ftmedian/ftmedian/internal/escape"
)

// Sizes of text, and what depends on them.
const (
	largeText  = 9.0
	smallText  = 8.0
	powerText  = 6.0
	lineHeight = 10.0
	// capHeight is the height of digits and capitals, as a share of the text's size.
	capHeight       = 0.7
	longestCategory = 90.0
)

var typeface = sync.OnceValue(func() *sfnt.Font {
	parsed, err := sfnt.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	return parsed
})

func face(size float64) font.Face {
	return font.Face{Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: vg.Length(size)}, Face: typeface()}
}

// printable spells out the characters that the font lacks, which would otherwise all be the same box.
func printable(s string) string {
	var out strings.Builder
	var buffer sfnt.Buffer
	for _, r := range escape.Line(s) {
		if index, _ := typeface().GlyphIndex(&buffer, r); index == 0 {
			fmt.Fprintf(&out, "[%U]", r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

func textWidth(s string, size float64) float64 {
	f := face(size)
	return float64(f.Width(printable(s)))
}

// shorten cuts the middle out of a text that is too wide, since names tend to differ at their ends.
func shorten(s string, size, width float64) string {
	const longest = 200
	runes := []rune(s)
	for keep := min(len(runes)-1, longest); keep > 1 && textWidth(s, size) > width; keep-- {
		s = string(runes[:(keep+1)/2]) + "…" + string(runes[len(runes)-keep/2:])
	}
	return s
}

// wrap breaks a text into at most `most` lines of that width.
func wrap(s string, size, width float64, most int) []string {
	var lines []string
	for _, word := range strings.Fields(strings.ReplaceAll(s, " = ", "\x00")) {
		word = strings.ReplaceAll(word, "\x00", " = ") // "r = 2" stays on one line
		if n := len(lines); n == most || n > 0 && textWidth(lines[n-1]+" "+word, size) <= width {
			lines[n-1] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	for n, line := range lines {
		lines[n] = shorten(line, size, width)
	}
	return slices.Clip(lines)
}

// outline returns the shapes of a text's glyphs, starting at the origin. gonum/plot's own text
// garbles γ in a PDF, and blurs when rotated in a PNG.
func outline(s string, size float64) vg.Path {
	var path vg.Path
	var buffer sfnt.Buffer
	em := fixed.I(int(typeface().UnitsPerEm()))
	pen, previous := fixed.Int26_6(0), sfnt.GlyphIndex(0)
	at := func(p fixed.Point26_6) vg.Point {
		return vg.Point{X: vg.Length(pen + p.X), Y: vg.Length(-p.Y)}.Scale(vg.Length(size / float64(em)))
	}
	// The lookups fail only for a damaged font, or for a pair without kerning, and then return nothing.
	for _, r := range s {
		glyph, _ := typeface().GlyphIndex(&buffer, r)
		kern, _ := typeface().Kern(&buffer, previous, glyph, em, 0)
		pen += kern
		segments, _ := typeface().LoadGlyph(&buffer, glyph, em, nil)
		for _, segment := range segments {
			a, b, c := at(segment.Args[0]), at(segment.Args[1]), at(segment.Args[2])
			switch segment.Op {
			case sfnt.SegmentOpMoveTo:
				path.Move(a)
			case sfnt.SegmentOpLineTo:
				path.Line(a)
			case sfnt.SegmentOpQuadTo: // as a cubic, since the PDF canvas draws quadratic curves wrongly
				from := path[len(path)-1].Pos
				path.CubeTo(from.Add(a.Sub(from).Scale(2.0/3)), b.Add(a.Sub(b).Scale(2.0/3)), b)
			case sfnt.SegmentOpCubeTo:
				path.CubeTo(a, b, c)
			}
		}
		advance, _ := typeface().GlyphAdvance(&buffer, glyph, em, 0)
		pen, previous = pen+advance, glyph
	}
	return path
}

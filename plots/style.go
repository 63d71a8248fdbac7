package plots

import (
	"slices"

	"github.com/ftmedian/ftmedian/plots/internal/chart"
	"github.com/ftmedian/ftmedian/results"
)

const (
	lineWidth  = 1.0
	markerSize = 2.0
)

// The colours are Okabe and Ito's and Paul Tol's, which colour-blind readers can tell apart. The
// first six go with results.KnownAlgorithms. Markers and dashes differ too, for print in grey.
var (
	algorithmColors = []uint32{0xd55e00, 0x0072b2, 0x009e73, 0xe69f00, 0x808080, 0x000000, 0xcc79a7, 0x56b4e9, 0x882255, 0x332288, 0x999933}
	otherColors     = []uint32{0x332288, 0xcc6677, 0x44aa99, 0x999933, 0xaa4499, 0x117733, 0x66aadd, 0x882255, 0x555555}
	markers         = []chart.Marker{chart.Circle, chart.Square, chart.Triangle, chart.Diamond, chart.Cross, chart.Plus, chart.Nabla, chart.Pentagon}
	dashes          = [][]float64{nil, {5, 1.5}, {2.5, 1.5}, {5, 1.5, 1, 1.5}, {1, 1.5}, {7, 1.5, 1, 1.5, 1, 1.5}, {3, 3}}
)

func nthStyle(colors []uint32, color, pattern int) chart.Style {
	return chart.Style{
		Color: chart.RGB(colors[color%len(colors)]), Width: lineWidth, Size: markerSize,
		Marker: markers[pattern%len(markers)], Dash: dashes[pattern%len(dashes)],
	}
}

// seriesStyles gives each series its look. That of an algorithm or a family depends on all the
// records, not on those that a figure shows, so it is the same in every figure of a report.
func seriesStyles(records []results.Record, columns []string, series []results.Key) []chart.Style {
	styles := make([]chart.Style, len(series))
	at := slices.Index(columns, "algorithm")
	if at < 0 {
		var levels []results.Value
		if len(columns) == 1 {
			levels = results.Levels(results.Filter{}.Select(records), columns[0])
		}
		for n, key := range series {
			place := n
			if 0 < len(levels) && len(levels) <= len(otherColors) && key[0].Present() {
				place = slices.Index(levels, key[0])
			}
			styles[n] = nthStyle(otherColors, place, place)
		}
		return styles
	}
	order := results.KnownAlgorithms()
	for _, name := range results.Levels(results.Filter{}.Select(records), "algorithm") {
		if !slices.Contains(order, name.String()) {
			order = append(order, name.String())
		}
	}
	// Several series of one algorithm keep its colour, and step through the patterns.
	earlier := map[results.Value]int{}
	for n, key := range series {
		place := max(0, slices.Index(order, key[at].String()))
		styles[n] = nthStyle(algorithmColors, place, place+earlier[key[at]])
		earlier[key[at]]++
	}
	return styles
}

func band(style chart.Style) chart.Style { return chart.Style{Color: style.Color, Opacity: 0.14} }

func solid(style chart.Style, width float64) chart.Style {
	return chart.Style{Color: style.Color, Width: width}
}

func bare(style chart.Style) chart.Style {
	style.Marker = chart.NoMarker
	return style
}

var guide = chart.Style{Color: chart.RGB(0x555555), Width: 0.6, Dash: []float64{3, 2}}

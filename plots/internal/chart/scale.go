package chart

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	// flatness is the relative spread below which values count as equal. Without it, rounding noise
	// would fill a whole panel.
	flatness = 1e-8
	// padding is the share of the range that is added at each end, so that no marker is cut.
	padding = 0.055
)

// scale is an axis with its range and ticks decided.
type scale struct {
	low, high float64
	log       bool
	// zero is where a logarithmic scale draws 0, if it has to.
	zero  float64
	ticks []tick
	grid  bool
}

// tick reads as its label, followed by its power as a superscript.
type tick struct {
	at           float64
	label, power string
}

func (t tick) width() float64 { return textWidth(t.label, smallText) + textWidth(t.power, powerText) }

// newScale fits an axis to the values, with room for about `count` ticks.
func newScale(axis Axis, values []float64, count int) scale {
	if n := len(axis.Categories); n > 0 {
		s := scale{low: -0.5, high: float64(n) - 0.5}
		for at, name := range axis.Categories {
			s.ticks = append(s.ticks, tick{at: float64(at), label: shorten(name, smallText, longestCategory)})
		}
		return s
	}
	if axis.From != nil {
		values = append(slices.Clip(values), *axis.From)
	}
	values = slices.DeleteFunc(slices.Clone(values), func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
	s := scale{log: axis.Log && slices.ContainsFunc(values, func(x float64) bool { return x > 0 }), grid: !axis.Plain}
	all := len(values)
	if s.log {
		values = slices.DeleteFunc(values, func(x float64) bool { return x <= 0 })
	}
	s.fit(axis, values)
	first := s.low
	if len(values) < all && axis.Min == nil {
		const zeroRoom = 0.16
		s.zero, s.low = s.at(-zeroRoom+padding), s.at(-zeroRoom)
		s.ticks = []tick{{at: s.zero, label: "0"}}
	}
	// Over so short a range a logarithm bends nothing visibly, and TeX computes it too coarsely.
	const shortestLog = 1.02
	if s.log = s.log && (s.zero > 0 || s.high > shortestLog*s.low); s.log {
		s.ticks = append(s.ticks, logTicks(first, s.high, count, axis.Whole)...)
	} else {
		s.ticks = linearTicks(s.low, s.high, count, axis.Whole)
	}
	return s
}

func (s *scale) fit(axis Axis, values []float64) {
	if len(values) > 0 {
		s.low, s.high = slices.Min(values), slices.Max(values)
	}
	usable := func(limit *float64) bool { return limit != nil && (!s.log || *limit > 0) }
	if usable(axis.Min) {
		s.low, s.high = *axis.Min, max(s.high, *axis.Min)
	}
	if usable(axis.Max) {
		s.low, s.high = min(s.low, *axis.Max), *axis.Max
	}
	if size := math.Abs(s.high); s.high-s.low <= flatness*size {
		switch {
		case size == 0:
			s.high = 1
		case axis.From != nil:
			s.high += size / 10
		default:
			s.low, s.high = s.low-size/10, s.high+size/10
		}
	}
	low, high := s.at(-padding), s.at(1+padding)
	if !usable(axis.Min) {
		s.low = low
	}
	if !usable(axis.Max) {
		s.high = high
	}
}

// at is the value that lies a share of the way along the axis.
func (s scale) at(share float64) float64 {
	if s.log {
		return s.low * math.Pow(s.high/s.low, share)
	}
	return s.low + share*(s.high-s.low)
}

// share is the inverse of at.
func (s scale) share(x float64) float64 {
	if s.log {
		return math.Log(x/s.low) / math.Log(s.high/s.low)
	}
	return (x - s.low) / (s.high - s.low)
}

// settle replaces an infinity by the axis's end, and 0 under a logarithm by its stand-in. It also
// pulls in what lies so far outside the range that TeX's arithmetic would overflow.
func (s scale) settle(x float64) float64 {
	const far = 20
	switch {
	case math.IsInf(x, -1):
		return s.low
	case math.IsInf(x, 1):
		return s.high
	case s.log && x <= 0:
		x = s.zero
	}
	return min(s.at(far), max(s.at(-far), x))
}

func (s scale) widest() (width float64) {
	for _, t := range s.ticks {
		width = max(width, t.width())
	}
	return width
}

// crowded reports whether labels of that size would touch on an axis of that length.
func (s scale) crowded(length float64, size func(tick) float64) bool {
	const gap = 3
	for n := 1; n < len(s.ticks); n++ {
		if a, b := s.ticks[n-1], s.ticks[n]; (s.share(b.at)-s.share(a.at))*length < (size(a)+size(b))/2+gap {
			return true
		}
	}
	return false
}

// thin keeps every nth tick, for the least n at which the labels are not crowded.
func (s *scale) thin(length float64, size func(tick) float64) {
	all := s.ticks
	for step := 2; s.crowded(length, size); step++ {
		s.ticks = nil
		for n := 0; n < len(all); n += step {
			s.ticks = append(s.ticks, all[n])
		}
	}
}

// linearTicks takes the finest step of 1, 2 or 5 times a power of ten that gives at most `count`
// ticks, unless that leaves fewer than two.
func linearTicks(low, high float64, count int, whole bool) []tick {
	var ticks []tick
	for power := int(math.Floor(math.Log10(high-low))) - 2; ; power++ {
		for _, multiple := range []float64{1, 2, 5} {
			if whole && power < 0 {
				continue
			}
			step := multiple * math.Pow10(power)
			first, last := math.Ceil(low/step-1e-9), math.Floor(high/step+1e-9)
			if last-first < 1 && ticks != nil {
				return ticks
			}
			if last-first >= float64(3*count) {
				continue
			}
			ticks = []tick{}
			for n := first; n <= last; n++ {
				ticks = append(ticks, numberTick(n*step, power, max(-low, high)))
			}
			if len(ticks) <= count {
				return ticks
			}
		}
	}
}

// numberTick labels x to the decimal place 10^power. The largest size on the axis decides the notation.
func numberTick(x float64, power int, largest float64) tick {
	t := tick{at: x, label: "0"}
	switch exponent := int(math.Floor(math.Log10(largest))); {
	case exponent >= -3 && exponent < 6:
		t.label = strconv.FormatFloat(x+0, 'f', max(0, -power), 64)
	case x != 0:
		t.label = strconv.FormatFloat(x/math.Pow10(exponent), 'f', max(0, exponent-power), 64) + "×10"
		t.power = strconv.Itoa(exponent)
	}
	t.label, t.power = strings.Replace(t.label, "-", "−", 1), strings.Replace(t.power, "-", "−", 1)
	return t
}

// logTicks takes the finest pattern within each decade that gives at most `count` ticks. On a
// short range, such as 1.1 to 1.8, it falls back on even steps.
func logTicks(low, high float64, count int, whole bool) []tick {
	if high/low < 3.5 {
		return linearTicks(low, high, count, whole)
	}
	var ticks []tick
	scientific := low < 1e-4 || high >= 1e6
	if scientific {
		count = 0 // as few as will do: 3×10⁻⁴ is a mouthful
	}
	for _, multiples := range [][]float64{{1, 2, 3, 5}, {1, 2, 5}, {1, 3}, {1}} {
		var coarser []tick
		for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
			for _, multiple := range multiples {
				if x := multiple * math.Pow10(power); low <= x && x <= high && (!whole || power >= 0) {
					coarser = append(coarser, logTick(multiple, power, scientific))
				}
			}
		}
		if ticks != nil && (len(ticks) <= count || len(coarser) < 2) {
			break
		}
		ticks = coarser
	}
	const mostDecades = 8
	if decades := int(math.Log10(high / low)); decades > mostDecades {
		step := decades/mostDecades + 1
		ticks = slices.DeleteFunc(ticks, func(t tick) bool { return int(math.Round(math.Log10(t.at)))%step != 0 })
	}
	return ticks
}

func logTick(multiple float64, power int, scientific bool) tick {
	x := multiple * math.Pow10(power)
	if !scientific {
		return numberTick(x, power, 1)
	}
	t := tick{at: x, label: "10", power: strings.Replace(strconv.Itoa(power), "-", "−", 1)}
	if multiple != 1 {
		t.label = strconv.Itoa(int(multiple)) + "×10"
	}
	return t
}

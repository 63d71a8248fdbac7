package format

import (
	"errors"
	"iter"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// decimalMark is the character before a number's fraction. The other of the two may group thousands.
type decimalMark byte

const (
	unknownMark  decimalMark = 0
	decimalPoint decimalMark = '.'
	decimalComma decimalMark = ','
)

// decimalMarks are the values of Options.Decimal.
var decimalMarks = map[string]decimalMark{"": unknownMark, "point": decimalPoint, "comma": decimalComma}

var (
	errNotNumber = errors.New("is not a number")
	errAmbiguous = errors.New("is ambiguous")
)

// spellings match a number under each mark, with or without groups of thousands.
var spellings = map[decimalMark]*regexp.Regexp{
	decimalPoint: regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([,' ]\d{3})+)(\.\d*)?([eE][-+]?\d+)?$`),
	decimalComma: regexp.MustCompile(`^[-+]?(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d*)?([eE][-+]?\d+)?$`),
}

var (
	// typography undoes what spreadsheets and word processors do to a number.
	typography = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "\u2009", " ", "’", "'")
	ungrouping = map[decimalMark]*strings.Replacer{
		decimalPoint: strings.NewReplacer(",", "", "'", "", " ", ""),
		decimalComma: strings.NewReplacer(".", "", "'", "", " ", "", ",", "."),
	}
)

const unitSigns = "$€£¥° "

// parse reads a finite number. With an unknown mark, it must mean the same under both.
func (mark decimalMark) parse(text string) (float64, error) {
	plain := text
	if mark == decimalComma {
		plain = strings.Replace(text, ",", ".", 1)
	}
	if x, ok := parsePlain(plain); ok && (mark == decimalPoint || !strings.Contains(text, ".")) {
		return x, nil
	}
	if mark == unknownMark {
		x, errPoint := decimalPoint.parse(text)
		y, errComma := decimalComma.parse(text)
		switch {
		case errPoint != nil:
			return y, errComma
		case errComma == nil && x != y:
			return 0, errAmbiguous
		}
		return x, nil
	}
	text = strings.Trim(typography.Replace(text), unitSigns)
	if x, ok := parsePlain(ungrouping[mark].Replace(text)); ok && spellings[mark].MatchString(text) {
		return x, nil
	}
	return 0, errNotNumber
}

// isNumber reports whether text is a number under either mark.
func isNumber(text string) bool {
	_, err := unknownMark.parse(text)
	return !errors.Is(err, errNotNumber)
}

// parsePlain reads a number as programs write it, but not Go's hexadecimal ones, Inf or NaN.
func parsePlain(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && !math.IsInf(x, 0) && !math.IsNaN(x) && !strings.ContainsAny(text, "xX_")
}

// detectMark returns the mark of the first number that can be read in one way only, such as 1,5
// or 0.125 but not 1,250.
func detectMark(numbers iter.Seq[string]) decimalMark {
	for text := range numbers {
		if !strings.ContainsAny(text, ".,") {
			continue
		}
		_, errPoint := decimalPoint.parse(text)
		_, errComma := decimalComma.parse(text)
		switch {
		case errPoint == nil && errComma != nil:
			return decimalPoint
		case errComma == nil && errPoint != nil:
			return decimalComma
		}
	}
	return unknownMark
}

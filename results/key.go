package results

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"strings"
)

// Key is the values that a record has in some columns.
type Key []Value

// KeyOf returns a record's values in the columns.
func KeyOf(r *Record, columns []string) Key {
	key, _ := newKeyReader(columns).read(r)
	return key
}

// ID is equal for equal keys, so that they can index a map.
func (k Key) ID() string { return string(k.appendID(nil)) }

func (k Key) appendID(id []byte) []byte {
	for _, v := range k {
		id = append(id, byte(v.kind))
		id = binary.LittleEndian.AppendUint64(id, math.Float64bits(v.number))
		id = append(binary.AppendUvarint(id, uint64(len(v.text))), v.text...)
	}
	return id
}

// KnownAlgorithms lists the built-in algorithms in the order in which they are shown. Others follow by name.
func KnownAlgorithms() []string { return slices.Clone(knownAlgorithms) }

var knownAlgorithms = []string{"rounding", "rounding-polished", "greedy", "local-search", "random", "exact"}

// CompareKeys orders keys over the columns as they are shown: numbers by size, pmed2 before pmed10,
// the paper's algorithm before the baselines, and absent values last.
func CompareKeys(columns []string, a, b Key) int {
	for c, column := range columns {
		if order := compareIn(column, a[c], b[c]); order != 0 {
			return order
		}
	}
	return 0
}

func compareIn(column string, a, b Value) int {
	switch {
	case a == b:
		return 0
	case !a.Present() || !b.Present():
		return b.Compare(a)
	case a.kind != textual || b.kind != textual:
		return a.Compare(b)
	case column == "algorithm":
		// As an unsigned number, the index -1 of an unknown name is the largest.
		return cmp.Or(cmp.Compare(uint(slices.Index(knownAlgorithms, a.text)), uint(slices.Index(knownAlgorithms, b.text))), a.Compare(b))
	}
	return cmp.Or(compareNaturally(a.text, b.text), a.Compare(b))
}

// compareNaturally compares each run of digits as a number.
func compareNaturally(a, b string) int {
	for a != "" && b != "" {
		m, n := leadingDigits(a), leadingDigits(b)
		if m == 0 || n == 0 {
			m, n = 1, 1
		}
		if order := cmp.Or(cmp.Compare(m, n), strings.Compare(a[:m], b[:n])); order != 0 {
			return order
		}
		a, b = a[m:], b[n:]
	}
	return cmp.Compare(len(a), len(b))
}

func leadingDigits(s string) (n int) {
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}

// Distinct returns each key once, in the order of CompareKeys.
func Distinct(columns []string, keys []Key) []Key {
	seen := map[string]bool{}
	var distinct []Key
	for _, key := range keys {
		if id := key.ID(); !seen[id] {
			seen[id] = true
			distinct = append(distinct, key)
		}
	}
	slices.SortFunc(distinct, func(a, b Key) int { return CompareKeys(columns, a, b) })
	return distinct
}

// Levels returns the values that a column takes, in the order of CompareKeys.
func Levels(records []*Record, column string) []Value {
	of, seen := Lookup(column).Of, map[Value]bool{}
	var levels []Value
	for _, r := range records {
		if v := of(r); v.Present() && !seen[v] {
			seen[v] = true
			levels = append(levels, v)
		}
	}
	slices.SortFunc(levels, func(a, b Value) int { return compareIn(column, a, b) })
	return levels
}

// keyReader reads keys without allocating. What it returns holds until its next call.
type keyReader struct {
	columns []Column
	key     Key
	id      []byte
}

func newKeyReader(names []string) *keyReader {
	reader := &keyReader{key: make(Key, len(names))}
	for _, name := range names {
		reader.columns = append(reader.columns, Lookup(name))
	}
	return reader
}

func (k *keyReader) read(r *Record) (Key, []byte) {
	for c, column := range k.columns {
		k.key[c] = column.Of(r)
	}
	k.id = k.key.appendID(k.id[:0])
	return k.key, k.id
}

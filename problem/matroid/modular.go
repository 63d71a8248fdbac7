package matroid

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"
)

// primeBits is a little less than the base-2 logarithm of every prime in use.
const primeBits = 61.9

var primes struct {
	sync.Mutex
	found []uint64
}

// largePrimes returns the count largest primes below 2^62.
func largePrimes(count int) []uint64 {
	primes.Lock()
	defer primes.Unlock()
	candidate := uint64(1<<62 + 1)
	if n := len(primes.found); n > 0 {
		candidate = primes.found[n-1]
	}
	for len(primes.found) < count {
		candidate -= 2
		// ProbablyPrime is exact below 2^64.
		if new(big.Int).SetUint64(candidate).ProbablyPrime(0) {
			primes.found = append(primes.found, candidate)
		}
	}
	return primes.found[:count]
}

// modularBasis is a basis of the whole space modulo a prime: the members, padded with other
// vectors. It is kept as its inverse, so a vector's coordinates cost one pass over its non-zeros,
// and removing a member only turns it into padding.
type modularBasis struct {
	prime   uint64
	inverse [][]uint64 // row s gives, up to a factor, the coordinate on basis vector s
	holder  []int      // the member that is basis vector s, or -1 for padding
	unlucky bool
}

func newModularBasis(prime uint64, dimension int) *modularBasis {
	b := &modularBasis{prime: prime, holder: slices.Repeat([]int{-1}, dimension)}
	for s := range dimension {
		b.inverse = append(b.inverse, make([]uint64, dimension))
		b.inverse[s][s] = 1
	}
	return b
}

// multiplyAdd returns x·y + z modulo the prime, for x, y and z up to it.
func (b *modularBasis) multiplyAdd(x, y, z uint64) uint64 {
	high, low := bits.Mul64(x, y)
	low, carry := bits.Add64(low, z, 0)
	_, rest := bits.Div64(high+carry, low, b.prime)
	return rest
}

func (b *modularBasis) coordinate(s int, vector []int64) uint64 {
	sum, prime := uint64(0), int64(b.prime)
	for axis, x := range vector {
		if x == 0 || b.inverse[s][axis] == 0 {
			continue
		}
		if x %= prime; x < 0 {
			x += prime
		}
		sum = b.multiplyAdd(b.inverse[s][axis], uint64(x), sum)
	}
	return sum
}

// paddingUsedBy returns a padding vector on which the vector has a coordinate, or -1.
func (b *modularBasis) paddingUsedBy(vector []int64) int {
	for s, member := range b.holder {
		if member < 0 && b.coordinate(s, vector) != 0 {
			return s
		}
	}
	return -1
}

func (b *modularBasis) spans(vector []int64) bool { return b.paddingUsedBy(vector) < 0 }

// add pivots the vector in, free of divisions: rows are only known up to a factor.
func (b *modularBasis) add(member int, vector []int64) {
	slot := b.paddingUsedBy(vector)
	if b.unlucky = b.unlucky || slot < 0; b.unlucky {
		return
	}
	pivot := b.coordinate(slot, vector)
	for s, row := range b.inverse {
		if factor := b.coordinate(s, vector); s != slot && factor != 0 {
			for axis, x := range b.inverse[slot] {
				if x != 0 || row[axis] != 0 {
					row[axis] = b.multiplyAdd(row[axis], pivot, b.multiplyAdd(x, b.prime-factor, 0))
				}
			}
		}
	}
	b.holder[slot] = member
}

func (b *modularBasis) remove(member int) { b.holder[slices.Index(b.holder, member)] = -1 }

// appendSupport appends the members on which the vector has a coordinate.
func (b *modularBasis) appendSupport(support []int, vector []int64) []int {
	for s, member := range b.holder {
		if member >= 0 && b.coordinate(s, vector) != 0 {
			support = append(support, member)
		}
	}
	return support
}

package hunt

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
)

// quantity lists one kind of a sketch's numbers, for reading and writing.
type quantity func(*sketch) []*float64

func fields[T any](items []T, field func(*T) *float64) []*float64 {
	all := make([]*float64, len(items))
	for n := range items {
		all[n] = field(&items[n])
	}
	return all
}

func lengths(s *sketch) []*float64 {
	return fields(s.edges, func(e *edge) *float64 { return &e.length })
}

func demands(s *sketch) []*float64 {
	return fields(s.clients, func(c *client) *float64 { return &c.demand })
}

func costs(s *sketch) []*float64 {
	return fields(s.facilities, func(f *facility) *float64 { return &f.cost })
}

func weights(s *sketch) []*float64 {
	if _, ok := s.rules.(*knapsack); !ok {
		return nil
	}
	return fields(s.facilities, func(f *facility) *float64 { return &f.weight })
}

// classes groups equal numbers, in the order of their first appearance. Bad instances are highly
// symmetric, and changing a class as one keeps them so.
func classes(numbers []*float64) [][]*float64 {
	var all [][]*float64
	for _, x := range numbers {
		if at := slices.IndexFunc(all, func(class []*float64) bool { return *class[0] == *x }); at >= 0 {
			all[at] = append(all[at], x)
		} else {
			all = append(all, []*float64{x})
		}
	}
	return all
}

func assign(class []*float64, value float64) {
	for _, x := range class {
		*x = value
	}
}

// span returns the least and the greatest positive number, or 1 and 1 if there is none.
func span(numbers []*float64) (least, most float64) {
	least = math.Inf(1)
	for _, x := range numbers {
		if *x > 0 {
			least, most = min(least, *x), max(most, *x)
		}
	}
	if most == 0 {
		return 1, 1
	}
	return least, most
}

// typical draws one of the distinct positive numbers, or 1 if there is none.
func typical(rng *rand.Rand, numbers []*float64) float64 {
	all := slices.DeleteFunc(classes(numbers), func(class []*float64) bool { return *class[0] == 0 })
	if len(all) == 0 {
		return 1
	}
	return *pick(rng, all)[0]
}

func significant(x float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // what is formatted parses
	return rounded
}

// tidy keeps four digits, so that two numbers are equal or differ by far more than rounding error.
func tidy(x float64) float64 { return significant(x, 4) }

// logUniform draws a number whose order of magnitude is uniform.
func logUniform(rng *rand.Rand, least, most float64) float64 {
	return least * math.Pow(most/least, rng.Float64())
}

// step draws a factor. The fine ones creep up to a threshold, and the coarse ones cross it.
func step(rng *rand.Rand) float64 {
	return math.Exp(float64(sign(rng)) * logUniform(rng, 0.005, 2))
}

// retune changes one number or one class of equal numbers.
func retune(of quantity) func(*mutator) {
	return func(m *mutator) {
		numbers := of(m.sketch)
		if len(numbers) == 0 {
			return
		}
		class := pick(m.rng, classes(numbers))
		if m.rng.IntN(4) == 0 {
			class = []*float64{pick(m.rng, class)}
		}
		value := *class[0] * step(m.rng)
		if value == 0 || m.rng.IntN(8) == 0 {
			// Just beside another number is where the order of two events flips.
			value = typical(m.rng, numbers) * (1 + float64(sign(m.rng))*logUniform(m.rng, 0.001, 0.5))
		}
		assign(class, tidy(value))
	}
}

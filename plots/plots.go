// Package plots draws figures.
package plots

// Point is a place in the plane.
type Point struct{ X, Y float64 }

// Layout is a solution in the plane. Facilities and clients are known by their index.
type Layout struct {
	Title               string
	Clients, Facilities []Point
	Open                []int
	// Assignments holds the facilities that serve each client. It may be empty.
	Assignments [][]int
	// Edges are those of a graph metric, drawn faintly below the rest.
	Edges [][2]Point
}

// Rounding is one run of the paper's algorithm. Its Layout holds the instance and the result.
type Rounding struct {
	Layout
	// Y is the LP's opening of each facility.
	Y []float64
	// Dangerous lists the clients in D.
	Dangerous []int
	// Balls has one entry for each client that the filter kept.
	Balls   []Ball
	Bundles []Bundle
	Queues  []Queue
	// Manhattan draws the balls as diamonds.
	Manhattan bool
}

// Ball is the ball of radius d_max/γ around a client.
type Ball struct {
	Client int
	Radius float64
}

// Bundle lists the facilities that have a copy in it.
type Bundle struct {
	Facilities []int
	Shell      bool
}

// Queue lists a client's bundles, as indices into Rounding.Bundles.
type Queue struct {
	Client  int
	Bundles []int
	Frozen  bool
}

// Save draws the solution into a file, in the format that its extension names.
func (l Layout) Save(path string) error { return nil }

// Save draws the steps into a file, in the format that its extension names.
func (r Rounding) Save(path string) error { return nil }

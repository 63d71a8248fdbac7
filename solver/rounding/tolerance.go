package rounding

// Every tolerance of the rounding is here. None depends on the unit of distance or of cost.
const (
	// volumeTolerance is the volume that counts as none. It lies well above an LP solver's noise, so
	// that noise pulls in no far facility and makes no two bundles meet.
	volumeTolerance = 1e-7
	// averageTolerance, times d_max, is the noise in an average distance. Averages that close are equal.
	averageTolerance = 1e-9
	// inputTolerance is by how much a y may break a constraint.
	inputTolerance = 1e-6
	// vertexTolerance is the noise in a vertex of the auxiliary LP.
	vertexTolerance = 2e-9
	// An objective is scaled so that its largest cost is objectiveSize. A multiplier below
	// faceThreshold is then a tie.
	objectiveSize, faceThreshold = 1e3, 1e-7
	// An objective is minimised again if the costs still in play are below this share of its largest.
	residualShare = 1e-4
)

package format

import "github.com/ftmedian/ftmedian/problem"

// takeAxes prefers latitude and longitude to x and y, unless the user chose x or y.
func (t *table) takeAxes() error {
	planar := t.offers(roleX) && t.offers(roleY)
	spherical := t.offers(roleLatitude) && t.offers(roleLongitude)
	switch {
	case planar && (!spherical || t.chosenColumns(roleX) != nil || t.chosenColumns(roleY) != nil):
		return t.take(roleX, roleY, roleZ)
	case spherical:
		return t.take(roleLatitude, roleLongitude)
	}
	return t.missing("coordinates", "it needs x and y, or latitude and longitude; choose them as in --column x=HEADER, or pass a table of distances with --distances",
		roleX, roleY, roleLatitude, roleLongitude)
}

func (t *table) axes() (problem.Geometry, []role) {
	switch {
	case t.has(roleLatitude):
		return problem.GreatCircle, []role{roleLatitude, roleLongitude}
	case t.has(roleZ):
		return problem.Euclidean, []role{roleX, roleY, roleZ}
	case t.has(roleX):
		return problem.Euclidean, []role{roleX, roleY}
	}
	return "", nil
}

func (t *table) readPoint(row record, geometry problem.Geometry, axes []role) (at []float64, err error) {
	at = make([]float64, len(axes))
	for n, axis := range axes {
		if at[n], err = t.number(row, t.columns[axis], string(axis)); err != nil {
			return nil, err
		}
	}
	if geometry == problem.GreatCircle && (at[1] < -360 || at[1] > 360) {
		return nil, row.errorf("longitude %g is beyond ±360: it must be in degrees", at[1])
	}
	return at, row.wrap(checkPoint(geometry, at))
}

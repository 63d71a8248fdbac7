package fault

import (
	"strings"

	"github.com/agnivade/levenshtein"
)

// Nearest returns the valid name that takes the fewest edits to reach from name.
func Nearest(name string, valid []string) string {
	nearest, fewest := "", 0
	for _, candidate := range valid {
		edits := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate))
		if nearest == "" || edits < fewest {
			nearest, fewest = candidate, edits
		}
	}
	return nearest
}

// Unknown is the error for a name that is not among the valid ones of its kind.
func Unknown(kind, name string, valid []string) error {
	if len(valid) == 0 {
		return Invalidf("unknown %s %q: none is allowed here", kind, name)
	}
	return Invalidf("unknown %s %q: did you mean %q? (valid: %s)", kind, name, Nearest(name, valid), strings.Join(valid, ", "))
}

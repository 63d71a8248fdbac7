// Package report turns the records of a sweep into a folder of tables and figures, and one page
// that shows them. The same input gives the same bytes.
package report

import (
	"context"
	"encoding/json"

	"github.com/ftmedian/ftmedian/internal/yamlfile"
	"github.com/ftmedian/ftmedian/problem"
	"github.com/ftmedian/ftmedian/results"
)

// Input is a sweep, finished or not.
type Input struct {
	Name    string
	Config  Config
	Records []results.Record
	// Missing is the number of runs that the spec asks for and that have no record yet.
	Missing int
	// Provenance and Spec, the spec's text, are shown on the page as they are.
	Provenance []Fact
	Spec       string
	// Instance loads the instance of a record, for maps. Without it there are none.
	Instance func(context.Context, *results.Record) (*problem.Instance, error)
}

// Fact is one line of provenance, such as the version of CLP.
type Fact struct{ Name, Value string }

// Output is what a report has to say on a terminal.
type Output struct {
	// Summary holds the main tables as plain text.
	Summary string
	// Warnings are the reasons to read the numbers with care, an unfinished sweep among them.
	Warnings []string
}

// Config chooses tables and figures. The zero value leaves the choice to the records.
type Config struct{}

// ParseConfig reads a spec's "report" section, which may be absent. columns are the parameters,
// counters and claims that the sweep adds to the standard columns.
func ParseConfig(section yamlfile.Node, columns []string) (Config, error) { return Config{}, nil }

// Schema returns the JSON Schema of the "report" section. It holds no references.
func Schema() json.RawMessage { return json.RawMessage(`{"type":["object","null"]}`) }

// Write puts tables/, figures/ and report.html into dir, in place of those of an earlier report.
func Write(ctx context.Context, dir string, in Input) (Output, error) { return Output{}, nil }

// Clean removes what Write put into dir, and nothing else.
func Clean(dir string) error { return nil }

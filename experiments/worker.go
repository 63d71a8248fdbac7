package experiments

import (
	"fmt"
	"os"

	"github.com/ftmedian/ftmedian/experiments/internal/worker"
)

// A worker is the sweep's own program under another name. Taking it over here lets any program that
// imports this package run sweeps, with no line in its main.
func init() {
	if len(os.Args) != 1 || os.Args[0] != worker.ProcessName {
		return
	}
	if err := worker.Serve(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

package main

import (
	"fmt"
	"runtime"

	"github.com/ftmedian/ftmedian/internal/buildinfo"
)

// version is what a paper needs to cite a build.
func version() string {
	return fmt.Sprintf("%s (commit %s, %s, %s/%s)",
		buildinfo.Version(), buildinfo.Commit(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

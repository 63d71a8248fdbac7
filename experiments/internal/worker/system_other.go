//go:build !linux

package worker

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"
)

// How often the limits are checked. Without /proc, each check of memory runs ps.
const (
	pollInterval      = 100 * time.Millisecond
	groupPollInterval = pollInterval
)

// Executable returns the path of this program.
func Executable() (string, error) { return os.Executable() }

func commandAttributes() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// processMemory returns the resident bytes of a worker, which is alone in its group.
func processMemory(pid int) int64 { return groupMemory(pid) }

// groupMemory adds up the resident bytes of a process group.
func groupMemory(group int) (total int64) {
	table, _ := exec.Command("ps", "-A", "-o", "pgid=", "-o", "rss=").Output()
	for line := range strings.Lines(string(table)) {
		var its int
		var kibibytes int64
		if _, err := fmt.Sscan(line, &its, &kibibytes); err == nil && its == group {
			total += kibibytes << 10
		}
	}
	return total
}

package worker

import (
	"fmt"
	"os"
	"strconv"
	"syscall"
	"time"
)

// How often the limits are checked. A group's memory takes a pass over all processes.
const (
	pollInterval      = 10 * time.Millisecond
	groupPollInterval = 25 * time.Millisecond
)

// Executable returns a path to this very program, even after a rebuild has replaced its file.
func Executable() (string, error) { return "/proc/self/exe", nil }

// commandAttributes has the kernel kill a command if its worker and the sweep are killed at once.
func commandAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// processMemory returns the resident bytes of a process, or 0 if it has ended.
func processMemory(pid int) int64 {
	statm, _ := os.ReadFile("/proc/" + strconv.Itoa(pid) + "/statm")
	var size, resident int64
	_, _ = fmt.Sscan(string(statm), &size, &resident)
	return resident * int64(os.Getpagesize())
}

// groupMemory adds up the resident bytes of a process group.
func groupMemory(group int) (total int64) {
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		pid, err := strconv.Atoi(entry.Name())
		if err != nil {
			continue
		}
		if its, err := syscall.Getpgid(pid); err == nil && its == group {
			total += processMemory(pid)
		}
	}
	return total
}

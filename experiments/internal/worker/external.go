package worker

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"syscall"
	"time"

	"github.com/ftmedian/ftmedian/experiments/internal/plan"
	"github.com/ftmedian/ftmedian/problem/format"
	"github.com/ftmedian/ftmedian/results"
	"github.com/ftmedian/ftmedian/solver"
)

// maxAnswer is room for a solution in JSON with a million clients' assignments.
const maxAnswer = 256 << 20

// runExternal runs somebody else's program, and has the solver judge the set that it prints.
func (s *server) runExternal(ctx context.Context, job loadedJob, run plan.Run, opt solver.Options, record *results.Record) (*solver.Solution, error) {
	external := run.Algorithm.External
	var input bytes.Buffer
	if err := format.WriteJSON(&input, job.instance); err != nil {
		return nil, err
	}
	stdout, stderr := &head{limit: maxAnswer}, &tail{}
	cmd := exec.Command(external.Command[0], external.Command[1:]...)
	cmd.Dir, cmd.Stdin, cmd.Stdout, cmd.Stderr = external.Dir, &input, stdout, stderr
	cmd.Env = append(cmd.Environ(), job.Environment(s.Limits.Time)...)
	if s.Limits.Memory > 0 {
		stdout.limit = min(maxAnswer, int(s.Limits.Memory/32))
	}

	end := s.supervise(cmd, stdout)
	record.Seconds = end.seconds
	if err := run.Algorithm.CheckUnchanged(); err != nil {
		return nil, err
	}
	open, badAnswer := parseAnswer(job.instance, stdout.bytes())
	switch {
	case end.killed != nil:
		return nil, end.killed
	case end.late && badAnswer != nil:
		return nil, timeBreach(s.Limits.Time)
	case end.err != nil && !end.late:
		return nil, withDetail(fmt.Sprintf("the command failed (%v)", end.err), stderr.lastLine())
	case badAnswer != nil:
		return nil, badAnswer
	}
	solution, err := job.session.Assess(ctx, run.Algorithm.Name, open, opt)
	if solution != nil {
		solution.Seconds.Algorithm = end.seconds
		if end.late {
			solution.Status = results.StatusTimeout
		}
	}
	return solution, err
}

// ending is how a command ended.
type ending struct {
	seconds float64
	err     error
	// late is set if it met the time limit, and killed if what it printed cannot count.
	late   bool
	killed error
}

// supervise runs a command in a process group of its own, and leaves no process of that group.
// At the time limit the group gets SIGTERM, so that it can print its best solution.
func (s *server) supervise(cmd *exec.Cmd, stdout *head) (end ending) {
	cmd.SysProcAttr = commandAttributes()
	// A process left in the background must not keep the pipes open.
	cmd.WaitDelay = 200 * time.Millisecond
	start := time.Now()
	if end.err = cmd.Start(); end.err != nil {
		return end
	}
	group := cmd.Process.Pid
	s.command.Store(int64(group))
	s.tell(event{Command: group})
	defer func() {
		signalGroup(group, syscall.SIGKILL)
		s.command.Store(0)
		s.tell(event{})
	}()

	exited := make(chan error)
	go func() { exited <- cmd.Wait() }()
	ticker := time.NewTicker(groupPollInterval)
	defer ticker.Stop()
	for limit := s.Limits; ; {
		select {
		case end.err = <-exited:
			if end.seconds = time.Since(start).Seconds(); errors.Is(end.err, exec.ErrWaitDelay) {
				end.err, end.seconds = nil, end.seconds-cmd.WaitDelay.Seconds()
			}
			if stdout.overflowed() {
				end.killed = fmt.Errorf("the command printed more than %d MiB", stdout.limit>>20)
			}
			return end
		case <-ticker.C:
		}
		switch elapsed := time.Since(start); {
		case stdout.overflowed():
			signalGroup(group, syscall.SIGKILL)
		case limit.Memory > 0 && groupMemory(group) > limit.Memory:
			end.killed = memoryBreach(limit.Memory)
			signalGroup(group, syscall.SIGKILL)
		case limit.Time > 0 && elapsed > limit.Time+grace(limit.Time):
			end.killed = timeBreach(limit.Time)
			signalGroup(group, syscall.SIGKILL)
		case limit.Time > 0 && elapsed > limit.Time && !end.late:
			end.late = true
			signalGroup(group, syscall.SIGTERM)
		}
	}
}

// signalGroup does nothing for 0, and for a group that has ended.
func signalGroup(group int, signal syscall.Signal) {
	if group > 0 {
		_ = syscall.Kill(-group, signal)
	}
}

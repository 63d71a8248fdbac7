package worker

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"syscall"
	"time"

	"github.com/ftmedian/ftmedian/experiments/internal/plan"
	"github.com/ftmedian/ftmedian/results/store"
)

// process is a child that serves, and the watch that the parent keeps on it.
type process struct {
	cmd      *exec.Cmd
	jobs     chan plan.Job
	replies  *bufio.Reader
	output   *head
	pipes    []io.Closer
	unwatch  context.CancelFunc
	watching sync.WaitGroup
	// ahead is set if the child has been sent its next job already.
	ahead bool

	mutex sync.Mutex
	// since is when the present step began: loading, a run, or the judging of a command's answer.
	// It is zero while the child is idle.
	since time.Time
	// command is the process group of a running external command, which the child itself limits.
	command int
	// verdict is why the watch killed the child.
	verdict *breach
}

// start starts a child, which is killed when the context ends.
func start(ctx context.Context, settings Settings) (*process, error) {
	program, err := Executable()
	if err != nil {
		return nil, err
	}
	p := &process{output: &head{limit: diagnosisSize}}
	replies, childReplies, badReplies := os.Pipe()
	childLifeline, lifeline, badLifeline := os.Pipe()
	defer childReplies.Close()
	defer childLifeline.Close()
	p.pipes = []io.Closer{replies, lifeline}
	p.cmd = &exec.Cmd{
		Path: program, Args: []string{ProcessName}, Stdout: p.output, Stderr: p.output,
		ExtraFiles: []*os.File{childReplies, childLifeline},
		// In a group of its own, the child does not get the terminal's Ctrl-C.
		SysProcAttr: &syscall.SysProcAttr{Setpgid: true},
	}
	stdin, badStdin := p.cmd.StdinPipe()
	if err = cmp.Or(badReplies, badLifeline, badStdin); err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		p.closePipes()
		return nil, fmt.Errorf("cannot start a worker: %w", err)
	}
	p.jobs, p.replies = make(chan plan.Job, 2), bufio.NewReaderSize(replies, 1<<16)
	go p.send(json.NewEncoder(stdin), settings)
	ctx, p.unwatch = context.WithCancel(ctx)
	p.watching.Go(func() { p.watch(ctx, settings.Limits) })
	return p, nil
}

// send has a goroutine of its own, since the child may not read until its replies are read.
// It ignores errors: a dead child shows as the end of those replies.
func (p *process) send(child *json.Encoder, settings Settings) {
	_ = child.Encode(settings)
	for job := range p.jobs {
		_ = child.Encode(job)
	}
}

// watch kills the child when it passes a limit or the context ends.
func (p *process) watch(ctx context.Context, limits store.Limits) {
	defer signalGroup(p.cmd.Process.Pid, syscall.SIGKILL)
	if limits == (store.Limits{}) {
		<-ctx.Done()
		return
	}
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for p.withinLimits(limits) {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

func (p *process) withinLimits(limits store.Limits) bool {
	tooLarge := limits.Memory > 0 && processMemory(p.cmd.Process.Pid) > limits.Memory
	p.mutex.Lock()
	defer p.mutex.Unlock()
	allowed := limits.Time + grace(limits.Time)
	if p.command != 0 {
		allowed += grace(limits.Time)
	}
	switch {
	case p.since.IsZero():
	case tooLarge:
		p.verdict = memoryBreach(limits.Memory)
	case limits.Time > 0 && time.Since(p.since) > allowed:
		p.verdict = timeBreach(limits.Time)
	}
	return p.verdict == nil
}

// step restarts the clock, or stops it for the zero time. It reports false if the child was killed
// during the step that has just ended.
func (p *process) step(since time.Time, command int) bool {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.since, p.command = since, command
	return p.verdict == nil
}

// stop kills the child with its external command, and returns what it died of.
func (p *process) stop() error {
	close(p.jobs)
	p.unwatch()
	p.watching.Wait()
	signalGroup(p.command, syscall.SIGKILL)
	err := p.cmd.Wait()
	p.closePipes()
	if p.verdict != nil {
		return p.verdict
	}
	return withDetail(fmt.Sprintf("the worker died (%v)", cmp.Or(err, io.EOF)), p.output.firstLine())
}

func (p *process) closePipes() {
	for _, pipe := range p.pipes {
		pipe.Close()
	}
}

package worker

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"syscall"

	"github.com/ftmedian/ftmedian/experiments/internal/plan"
	"github.com/ftmedian/ftmedian/solver"
)

// heapShare of the memory limit is where Go starts to collect hard, so that garbage ends no run.
const heapShare = 0.7

// ballastBytes of heap that is never touched keep Go from collecting after every few small runs.
const ballastBytes = 16 << 20

// server is the child's end.
type server struct {
	Settings
	replies io.Writer
	// solve is Session.Solve, but in the tests that need an algorithm to abort or hang.
	solve solveFunc
	// command is the process group of the external command that is running, or 0.
	command atomic.Int64
}

type solveFunc func(*solver.Session, context.Context, solver.Options) (*solver.Solution, error)

// Serve does the jobs that the parent sends. It ends the process when the parent ends.
func Serve() error { return serve((*solver.Session).Solve) }

func serve(solve solveFunc) error {
	syscall.CloseOnExec(repliesFD)
	syscall.CloseOnExec(lifelineFD)
	// Schedulers signal every process of a job. Only the parent may react: a run that was
	// interrupted must leave no record.
	signal.Notify(make(chan os.Signal, 1), os.Interrupt, syscall.SIGTERM)
	s := &server{replies: os.NewFile(repliesFD, "replies"), solve: solve}
	go s.dieWithParent()

	tasks := json.NewDecoder(os.Stdin)
	if err := tasks.Decode(&s.Settings); err != nil {
		return err
	}
	if s.Threads > 0 {
		runtime.GOMAXPROCS(s.Threads)
	}
	if s.Limits.Memory > 0 {
		debug.SetMemoryLimit(int64(heapShare * float64(s.Limits.Memory)))
	}
	if s.Limits.Memory == 0 || s.Limits.Memory >= 16*ballastBytes {
		defer runtime.KeepAlive(make([]byte, ballastBytes))
	}
	for {
		var job plan.Job
		if err := tasks.Decode(&job); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		if err := s.do(context.Background(), job); err != nil {
			return err
		}
	}
}

// dieWithParent works however the parent ends, and whatever the solver is doing.
func (s *server) dieWithParent() {
	_, _ = io.Copy(io.Discard, os.NewFile(lifelineFD, "lifeline")) // it can only end
	signalGroup(int(s.command.Load()), syscall.SIGKILL)
	signalGroup(os.Getpid(), syscall.SIGKILL)
}

// tell sends an event. If that fails the parent is gone, and dieWithParent deals with it.
func (s *server) tell(e event) { _ = json.NewEncoder(s.replies).Encode(e) }

func (s *server) note(text string) { s.tell(event{Note: text}) }

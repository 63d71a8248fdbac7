package experiments

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"

	"github.com/ftmedian/ftmedian/experiments/internal/worker"
	"github.com/ftmedian/ftmedian/report"
	"github.com/ftmedian/ftmedian/results/store"
)

// The turns that processes take in a folder.
const (
	startTurn  = "start"
	reportTurn = "report"
)

// claim makes the folder this sweep's, or this shard's, until the lock is released.
// The caller has the startTurn.
func (s *Sweep) claim(ctx context.Context, opt Options) (*store.Lock, error) {
	if !s.opened {
		if err := s.checkNotQueued(ctx); err != nil {
			return nil, err
		}
	}
	lock, err := s.lock(opt.Shard)
	if err != nil {
		return nil, err
	}
	if opt.Fresh {
		err = s.clear()
	}
	if err == nil {
		err = s.saveSpec()
	}
	if err != nil {
		lock.Release()
		return nil, err
	}
	return lock, nil
}

func (s *Sweep) lock(shard Shard) (*store.Lock, error) {
	if shard == (Shard{}) {
		return s.store().Lock()
	}
	return s.store().LockPart(s.spec.Digest()+"/"+strconv.Itoa(shard.Of), "shard-"+strconv.Itoa(shard.Number))
}

// saveSpec also removes the report of another spec, which could pass for that of this one.
func (s *Sweep) saveSpec() error {
	earlier, _ := s.storedSpec() // a damaged one is replaced
	present, err := json.MarshalIndent(versionedSpec{specVersion, s.spec}, "", " ")
	if err != nil {
		return err
	}
	if stored, _ := os.ReadFile(s.path(specFile)); bytes.Equal(stored, present) {
		return nil
	}
	if err := replaceFile(s.path(specFile), 0o666, writeBytes(present)); err != nil {
		return err
	}
	if earlier == nil || earlier.Digest() == s.spec.Digest() {
		return nil
	}
	return s.removeReport()
}

func (s *Sweep) removeReport() error {
	turn, err := s.store().Turn(reportTurn)
	if err != nil {
		return err
	}
	defer turn.Release()
	if _, err := os.Stat(s.path(specFile)); err != nil {
		return nil // no sweep has been here, so a runs.csv is somebody else's
	}
	return errors.Join(report.Clean(s.dir), s.removeMatches(csvFile, stampFile))
}

// clear removes what sweeps have written, and nothing else.
func (s *Sweep) clear() error {
	anyKey := strings.Repeat("[0-9a-f]", 2*len(store.Key{}))
	err := errors.Join(s.removeReport(), s.store().Clear(),
		s.removeMatches(worker.FailuresDir+"/"+anyKey+".json", slurmDir+"/task-*.log", slurmDir+"/report-*.log", programFile))
	for _, dir := range []string{worker.FailuresDir, slurmDir} {
		_ = syscall.Rmdir(s.path(dir)) // it stays if it holds anything else
	}
	return err
}

func (s *Sweep) removeMatches(patterns ...string) (err error) {
	for _, pattern := range patterns {
		names, badPattern := fs.Glob(os.DirFS(s.dir), pattern)
		err = errors.Join(err, badPattern)
		for _, name := range names {
			err = errors.Join(err, os.Remove(s.path(name)))
		}
	}
	return err
}

// replaceFile leaves the old file or the whole new one, whatever happens. The caller has a turn
// that keeps others from writing it.
func replaceFile(path string, mode fs.FileMode, write func(io.Writer) error) error {
	draft := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".part")
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err == nil {
		out := bufio.NewWriterSize(file, 1<<16)
		err = cmp.Or(write(out), out.Flush(), file.Sync(), file.Close())
	}
	if err == nil {
		err = os.Rename(draft, path)
	}
	if err != nil {
		_ = os.Remove(draft)
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func writeBytes(data []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	}
}

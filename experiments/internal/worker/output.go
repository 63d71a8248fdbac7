package worker

import (
	"errors"
	"strings"
	"sync"
)

const (
	// diagnosisSize is how much is kept of what a process says about its own failure.
	diagnosisSize = 4 << 10
	// detailLength is how much of that goes into a record, in characters.
	detailLength = 200
)

// head keeps the start of what a process prints. It is safe for concurrent use.
type head struct {
	limit int

	mutex   sync.Mutex
	kept    []byte
	dropped bool
}

func (h *head) Write(p []byte) (int, error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	fits := min(len(p), h.limit-len(h.kept))
	h.kept, h.dropped = append(h.kept, p[:fits]...), h.dropped || fits < len(p)
	return len(p), nil
}

func (h *head) bytes() []byte {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.kept
}

func (h *head) overflowed() bool {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	return h.dropped
}

// firstLine is where a failed assertion or a panic gives its cause.
func (h *head) firstLine() string {
	line, _, _ := strings.Cut(strings.TrimSpace(string(h.bytes())), "\n")
	return line
}

// tail keeps the end of what a process prints.
type tail struct{ kept []byte }

func (t *tail) Write(p []byte) (int, error) {
	t.kept = append(t.kept, p...)
	t.kept = t.kept[max(0, len(t.kept)-diagnosisSize):]
	return len(p), nil
}

// lastLine is where a program that logs, or a Python traceback, gives its cause.
func (t *tail) lastLine() string {
	text := strings.TrimSpace(string(t.kept))
	return text[strings.LastIndexByte(text, '\n')+1:]
}

func withDetail(reason, detail string) error {
	if detail == "" {
		return errors.New(reason)
	}
	return errors.New(reason + ": " + shortened(detail))
}

// shortened makes another program's words fit for a table and a terminal.
func shortened(text string) string {
	letters := []rune(strings.Map(func(r rune) rune { return max(r, ' ') }, text[:min(len(text), diagnosisSize)]))
	if len(letters) > detailLength {
		return string(letters[:detailLength]) + "…"
	}
	return string(letters)
}

package report

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"testing"
)

// browser drives headless Chromium over the DevTools protocol, through a pair of pipes.
type browser struct {
	t        *testing.T
	commands *os.File
	replies  *bufio.Reader
	session  string
	calls    int
	events   []message
}

type message struct {
	ID                    int
	Method                string
	Params, Result, Error json.RawMessage
}

type params map[string]any

func openBrowser(t *testing.T) *browser {
	path := program(t, "chromium", "chromium-browser", "google-chrome")
	cmd := exec.CommandContext(t.Context(), path, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--remote-debugging-pipe", "--user-data-dir="+t.TempDir())
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // it refuses to start as root otherwise
	}
	var ends [4]*os.File
	for n := 0; n < len(ends); n += 2 {
		var err error
		if ends[n], ends[n+1], err = os.Pipe(); err != nil {
			t.Fatal(err)
		}
	}
	cmd.ExtraFiles = []*os.File{ends[0], ends[3]}
	b := &browser{t: t, commands: ends[1], replies: bufio.NewReader(ends[2])}
	cmd.Cancel = b.commands.Close // on which it quits in good order, and its folder can be removed
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	ends[0].Close()
	ends[3].Close()
	t.Cleanup(func() {
		_ = cmd.Wait()
		ends[2].Close()
	})
	var opened struct{ TargetID, SessionID string }
	b.call("Target.createTarget", params{"url": "about:blank"}, &opened)
	b.call("Target.attachToTarget", params{"targetId": opened.TargetID, "flatten": true}, &opened)
	b.session = opened.SessionID
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		b.call(domain+".enable", params{}, nil)
	}
	return b
}

func (b *browser) call(method string, with params, result any) {
	b.t.Helper()
	b.calls++
	request := params{"id": b.calls, "method": method, "params": with}
	if b.session != "" {
		request["sessionId"] = b.session
	}
	text, _ := json.Marshal(request)
	if _, err := b.commands.Write(append(text, 0)); err != nil {
		b.t.Fatal(err)
	}
	reply := b.receive()
	for reply.ID != b.calls {
		reply = b.receive()
	}
	if reply.Error != nil || result != nil && json.Unmarshal(reply.Result, result) != nil {
		b.t.Fatalf("%s: %s %s", method, reply.Error, reply.Result)
	}
}

func (b *browser) receive() (m message) {
	b.t.Helper()
	text, err := b.replies.ReadBytes(0)
	if err != nil || json.Unmarshal(text[:len(text)-1], &m) != nil {
		b.t.Fatalf("Chromium sent %q: %v", text, err)
	}
	if m.Method != "" {
		b.events = append(b.events, m)
	}
	return m
}

// load opens a page on a screen of that width, and waits until it is complete.
func (b *browser) load(url string, width int) {
	b.call("Emulation.setDeviceMetricsOverride", params{"width": width, "height": 900, "deviceScaleFactor": 1, "mobile": false}, nil)
	seen := len(b.events)
	b.call("Page.navigate", params{"url": url}, nil)
	for ; ; seen++ {
		for seen == len(b.events) {
			b.receive()
		}
		if b.events[seen].Method == "Page.loadEventFired" {
			return
		}
	}
}

func evaluate[T any](b *browser, script string) T {
	b.t.Helper()
	var reply struct {
		Result           struct{ Value T }
		ExceptionDetails json.RawMessage
	}
	b.call("Runtime.evaluate", params{"expression": script, "returnByValue": true}, &reply)
	if reply.ExceptionDetails != nil {
		b.t.Fatalf("%s: %s", script, reply.ExceptionDetails)
	}
	return reply.Result.Value
}

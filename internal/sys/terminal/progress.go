package terminal

import (
	"fmt"
	"io"
	"sync"
	"time"
)

// Progress shows on a terminal that slow work is still under way. Other output
// must go through Clearing, so that it does not land on the same line.
type Progress struct {
	mu      sync.Mutex
	w       io.Writer
	showing bool
	quiet   bool
	timer   *time.Timer
}

// StartProgress shows label with the time so far, once a second has passed. It
// shows nothing unless w is a terminal.
func StartProgress(w io.Writer, label string) *Progress {
	p := &Progress{w: w}
	if !takesEscapes(w) {
		return p
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	start := time.Now()
	p.timer = time.AfterFunc(time.Second, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if !p.quiet {
			fmt.Fprintf(w, "\r%s… %v\x1b[K", label, time.Since(start).Round(time.Second))
			p.showing = true
			p.timer.Reset(time.Second)
		}
	})
	return p
}

// Stop takes the line away for good.
func (p *Progress) Stop() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.quiet = true; p.showing {
		fmt.Fprint(p.w, "\r\x1b[K")
		p.showing = false
	}
}

// Clearing returns w with a Stop before its first write.
func (p *Progress) Clearing(w io.Writer) io.Writer { return clearing{p, w} }

type clearing struct {
	progress *Progress
	io.Writer
}

func (c clearing) Write(data []byte) (int, error) {
	c.progress.Stop()
	return c.Writer.Write(data)
}

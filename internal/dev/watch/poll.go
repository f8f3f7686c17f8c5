package watch

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"sync"
	"time"
)

// CoarsestClock is how far a file's time can be from that of its last change, on any disk.
const CoarsestClock = 2 * time.Second

// A poller compares what it sees with what it saw, for disks that send no events.
type poller struct {
	owner *Watcher
	stop  chan struct{}

	mu   sync.Mutex
	seen map[string]stamp
}

type stamp struct {
	mode     fs.FileMode
	size     int64
	modified int64
	// recent is set while a second save could still get the same time on a disk
	// with a coarse clock. When it ends, the file is reported once more.
	recent bool
}

func newPoller(owner *Watcher, interval time.Duration) *poller {
	p := &poller{owner: owner, stop: make(chan struct{}), seen: map[string]stamp{}}
	go func() {
		for {
			select {
			case <-p.stop:
				return
			case <-time.After(interval):
				p.poll()
			}
		}
	}()
	return p
}

func (p *poller) close() error {
	close(p.stop)
	return nil
}

func (p *poller) want(dir string, deep bool) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	found := map[string]stamp{}
	look(dir, deep, found)
	maps.Copy(found, p.seen) // a change to what is known already must still show
	p.seen = found
	return nil
}

func (p *poller) poll() {
	p.mu.Lock()
	defer p.mu.Unlock()
	now := make(map[string]stamp, len(p.seen))
	for dir, deep := range p.owner.wants() {
		look(dir, deep, now)
	}
	var changed []string
	for name, s := range now {
		if old, known := p.seen[name]; !known || old != s {
			changed = append(changed, name)
		}
	}
	for name := range p.seen {
		if _, kept := now[name]; !kept {
			changed = append(changed, name)
		}
	}
	if p.seen = now; len(changed) > 0 {
		p.owner.note(Changes{Paths: changed}, nil)
	}
}

func look(dir string, deep bool, into map[string]stamp) {
	_ = walk(dir, deep, func(dir, resolved string) ([]os.DirEntry, error) { // which never fails
		into[dir] = stamp{mode: fs.ModeDir}
		entries, _ := os.ReadDir(resolved)
		for _, entry := range entries {
			name := filepath.Join(dir, entry.Name())
			if info, err := os.Stat(name); err == nil && info.IsDir() {
				into[name] = stamp{mode: fs.ModeDir}
			} else if err == nil {
				into[name] = stamp{info.Mode(), info.Size(), info.ModTime().UnixNano(), time.Since(info.ModTime()).Abs() < CoarsestClock}
			}
		}
		return entries, nil
	})
}

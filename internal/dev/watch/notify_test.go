package watch

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/fsnotify/fsnotify"

	"github.com/smelt/smelt/internal/engine/treetest"
)

// limited has room for so many watches.
type limited struct {
	watches
	room int
}

func (l *limited) Add(name string) error {
	if l.room--; l.room < 0 {
		return fmt.Errorf("%q: %w", name, syscall.EMFILE)
	}
	return l.watches.Add(name)
}

func TestReachingTheLimit(t *testing.T) {
	watching := func(dir string, room int) (*Watcher, error) {
		w, err := New(0)
		treetest.Must(t, err)
		t.Cleanup(func() { treetest.Must(t, w.Close()) })
		n := w.backend.(*notifier)
		n.mu.Lock()
		n.events = &limited{n.events, room}
		n.mu.Unlock()
		_, err = w.Add(dir, true)
		return w, err
	}
	expectAdvice := func(when string, err error) {
		if err == nil || !strings.HasPrefix(err.Error(), "the system's limit on watching files is reached") || !strings.HasSuffix(err.Error(), "or use --poll") {
			t.Errorf("%s: got %v", when, err)
		}
	}
	_, err := watching(t.TempDir(), 1)
	expectAdvice("at the start", err)

	dir := t.TempDir()
	w, err := watching(dir, 2) // the folder, and the one above
	treetest.Must(t, errors.Join(err, os.Mkdir(filepath.Join(dir, "new"), 0o755)))
	for err == nil {
		_, err = w.Next(t.Context())
	}
	expectAdvice("at a new folder", err)
}

func TestEachLimitHasItsRemedy(t *testing.T) {
	for _, c := range []struct {
		system string
		err    error
		want   string
	}{
		{"linux", syscall.ENOSPC, "fs.inotify.max_user_watches"},
		{"linux", syscall.EMFILE, "fs.inotify.max_user_instances"},
		{"darwin", syscall.EMFILE, "kern.maxfilesperproc"},
		{"darwin", syscall.ENFILE, "kern.maxfiles="},
		{"linux", syscall.EIO, syscall.EIO.Error()},
	} {
		if got := explain(c.system, c.err); !strings.Contains(got.Error(), c.want) {
			t.Errorf("%v on %s: got %v", c.err, c.system, got)
		}
	}
}

func TestTheSystemIsNeverKeptWaiting(t *testing.T) {
	events, failures := make(chan fsnotify.Event), make(chan error)
	queue, lost := relay(events, failures)
	defer close(events)
	for range 2 {
		failures <- fsnotify.ErrEventOverflow
	}
	events <- fsnotify.Event{Name: "first"}
	<-lost
	for range queueLength + 1 {
		events <- fsnotify.Event{Name: "later"}
	}
	<-lost
	if first := <-queue; first.Name != "first" || len(queue) < queueLength-1 {
		t.Errorf("got %v, and %d more", first, len(queue))
	}
}

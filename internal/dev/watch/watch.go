// Package watch reports which paths on disk have changed.
package watch

import (
	"context"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"
)

// How long the disk must be quiet before changes are reported.
const (
	afterSave = 4 * time.Millisecond
	// afterUpheaval is for a state that is probably passing: a file that an editor
	// has emptied or moved aside, or a checkout that is under way.
	afterUpheaval = 50 * time.Millisecond
	longestWait   = time.Second
	manyPaths     = 16
)

// Changes are what happened since the last report.
type Changes struct {
	// Paths are absolute and sorted. A folder stands for all that is below it.
	Paths []string
	// Lost means that events were dropped, so anything may have changed.
	Lost bool
}

// A backend finds changes in the wanted folders, and passes them to note.
type backend interface {
	want(dir string, deep bool) error
	close() error
}

// A Watcher watches folders, which need not exist, through links too.
type Watcher struct {
	backend backend
	wake    chan struct{}

	mu      sync.Mutex
	wanted  map[string]bool // whether deep
	pending map[string]bool
	lost    bool
	err     error
}

// New returns a Watcher that uses the system's events, or that looks at the
// disk at the given interval if that is not zero.
func New(poll time.Duration) (w *Watcher, err error) {
	w = &Watcher{wake: make(chan struct{}, 1), wanted: map[string]bool{}, pending: map[string]bool{}}
	if poll > 0 {
		w.backend = newPoller(w, poll)
	} else if w.backend, err = newNotifier(w); err != nil {
		return nil, err
	}
	return w, nil
}

// Close stops watching.
func (w *Watcher) Close() error { return w.backend.close() }

// Add watches the names in an absolute folder, and with deep set those in all
// folders below it but hidden ones and node_modules. It reports whether that is
// more than was watched before.
func (w *Watcher) Add(dir string, deep bool) (added bool, err error) {
	w.mu.Lock()
	for above := dir; ; above = filepath.Dir(above) {
		if isDeep, known := w.wanted[above]; known && (isDeep || above == dir && !deep) {
			w.mu.Unlock()
			return false, nil
		}
		if Skips(filepath.Base(above)) || above == filepath.Dir(above) {
			break
		}
	}
	w.wanted[dir] = deep
	w.mu.Unlock()
	return true, w.backend.want(dir, deep)
}

func (w *Watcher) wants() map[string]bool {
	w.mu.Lock()
	defer w.mu.Unlock()
	return maps.Clone(w.wanted)
}

// note records changes, or an error that ends the watch.
func (w *Watcher) note(changes Changes, err error) {
	w.mu.Lock()
	for _, name := range changes.Paths {
		w.pending[name] = true
	}
	if w.lost = w.lost || changes.Lost; err != nil {
		w.err = err
	}
	w.mu.Unlock()
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// Next waits for changes, and for the disk to be quiet after them.
func (w *Watcher) Next(ctx context.Context) (Changes, error) {
	var quiet, deadline <-chan time.Time
	for patient := false; ; {
		select {
		case <-ctx.Done():
			return Changes{}, ctx.Err()
		case <-w.wake:
			if quiet = time.After(afterSave); deadline == nil {
				deadline = time.After(longestWait)
			}
			patient = false
			continue
		case <-quiet:
			if !patient && w.unsettled() {
				quiet, patient = time.After(afterUpheaval), true
				continue
			}
		case <-deadline:
		}
		w.mu.Lock()
		changes, err := Changes{slices.Sorted(maps.Keys(w.pending)), w.lost}, w.err
		w.pending, w.lost = map[string]bool{}, false
		w.mu.Unlock()
		return changes, err
	}
}

// unsettled reports whether more changes are likely to follow. An editor's
// temporary file that has gone is no sign of that, as long as another file has
// content.
func (w *Watcher) unsettled() bool {
	w.mu.Lock()
	names := slices.Collect(maps.Keys(w.pending))
	w.mu.Unlock()
	if len(names) > manyPaths {
		return true
	}
	whole := false
	for _, name := range names {
		if info, err := os.Stat(name); err == nil && !isBackup(name) {
			if info.IsDir() || info.Size() == 0 {
				return true
			}
			whole = true
		}
	}
	return !whole
}

func isBackup(name string) bool {
	base := filepath.Base(name)
	return base[0] == '.' || strings.HasSuffix(base, "~") || strings.Contains(base, "___jb_")
}

// Skips reports whether a deep watch leaves out the folders with this name.
func Skips(name string) bool { return strings.HasPrefix(name, ".") || name == "node_modules" }

// Within reports whether an absolute path is dir or lies below it.
func Within(name, dir string) bool {
	rest, ok := strings.CutPrefix(name, dir)
	return ok && (rest == "" || os.IsPathSeparator(rest[0]) || os.IsPathSeparator(dir[len(dir)-1]))
}

// walk calls visit for dir, and if deep for the folders below it, with the real
// path of each. It follows links, but not round a loop.
func walk(dir string, deep bool, visit func(dir, resolved string) ([]os.DirEntry, error)) error {
	var step func(dir, resolved string, above []string) error
	step = func(dir, resolved string, above []string) error {
		const maxDepth = 40
		entries, err := visit(dir, resolved)
		if err != nil || !deep || len(above) > maxDepth {
			return err
		}
		above = append(above, resolved)
		for _, entry := range entries {
			name, target := filepath.Join(dir, entry.Name()), filepath.Join(resolved, entry.Name())
			isDir := entry.IsDir()
			if entry.Type()&os.ModeSymlink != 0 {
				target, isDir = realDir(name)
				isDir = isDir && !slices.ContainsFunc(above, func(inner string) bool { return Within(inner, target) })
			}
			if isDir && !Skips(entry.Name()) {
				if err := step(name, target, above); err != nil {
					return err
				}
			}
		}
		return nil
	}
	if resolved, ok := realDir(dir); ok {
		return step(dir, resolved, nil)
	}
	return nil
}

func realDir(name string) (resolved string, isDir bool) {
	resolved, err := filepath.EvalSymlinks(name)
	if err != nil {
		return "", false
	}
	info, err := os.Stat(resolved)
	return resolved, err == nil && info.IsDir()
}

package watch

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"sync"
	"syscall"

	"github.com/fsnotify/fsnotify"
)

// A notifier watches real folders, since the system reports one folder under one
// name however many links lead to it, and translates the events back.
type notifier struct {
	owner *Watcher

	mu     sync.Mutex
	events watches
	// dirs maps each watched folder to the names by which it is wanted, and
	// links does so for files that are reached through a link.
	dirs, links map[string][]string
	// known holds all the names in dirs.
	known map[string]bool
}

// watches is what a notifier needs of an fsnotify.Watcher.
type watches interface {
	Add(dir string) error
	Remove(dir string) error
	Close() error
}

func newNotifier(owner *Watcher) (*notifier, error) {
	events, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, explain(runtime.GOOS, err)
	}
	n := &notifier{owner: owner, events: events, dirs: map[string][]string{}, links: map[string][]string{}, known: map[string]bool{}}
	go n.listen(relay(events.Events, events.Errors))
	return n, nil
}

// explain says how to get past the system's limits. `ulimit -n` is no remedy,
// since Go raises that limit as far as it goes.
func explain(system string, err error) error {
	var setting string
	switch tooManyFiles := errors.Is(err, syscall.EMFILE) || errors.Is(err, syscall.ENFILE); {
	case system == "linux" && errors.Is(err, syscall.ENOSPC):
		setting = "fs.inotify.max_user_watches=524288"
	case system == "linux" && tooManyFiles:
		setting = "fs.inotify.max_user_instances=1024"
	case tooManyFiles: // kqueue holds every watched file open
		setting = "kern.maxfiles=524288 kern.maxfilesperproc=262144"
	default:
		return err
	}
	return fmt.Errorf("the system's limit on watching files is reached; raise it with `sudo sysctl %s`, or use --poll", setting)
}

const queueLength = 16384

// relay takes events and errors as they come, and signals lost for an error or a
// full queue. On Windows the goroutine that sends them also sets the watches, so
// a receiver that sets one while an event waits would hang. The queue is closed
// after either input is.
func relay(events <-chan fsnotify.Event, failures <-chan error) (<-chan fsnotify.Event, <-chan struct{}) {
	queue, lost := make(chan fsnotify.Event, queueLength), make(chan struct{}, 1)
	go func() {
		defer close(queue)
		for {
			select {
			case event, open := <-events:
				if !open {
					return
				}
				select {
				case queue <- event:
					continue
				default:
				}
			case _, open := <-failures:
				if !open {
					return
				}
			}
			select {
			case lost <- struct{}{}:
			default:
			}
		}
	}()
	return queue, lost
}

func (n *notifier) close() error { return n.events.Close() }

func (n *notifier) want(dir string, deep bool) error {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.establish(dir, deep)
}

// establish watches dir, and the nearest folder above it that exists, where its
// coming and going shows.
func (n *notifier) establish(dir string, deep bool) error {
	for above := filepath.Dir(dir); ; above = filepath.Dir(above) {
		if resolved, exists := realDir(above); exists {
			if err := n.watch(above, resolved); err != nil {
				return err
			}
			break
		} else if above == filepath.Dir(above) {
			break
		}
	}
	return walk(dir, deep, func(dir, resolved string) ([]os.DirEntry, error) {
		if err := n.watch(dir, resolved); err != nil {
			return nil, err
		}
		// Listing after the watch is set leaves no gap. What cannot be listed
		// cannot be built either, and the build will say so.
		entries, _ := os.ReadDir(resolved)
		for _, entry := range entries {
			if entry.Type()&fs.ModeSymlink != 0 {
				if err := n.followFile(filepath.Join(dir, entry.Name())); err != nil {
					return nil, err
				}
			}
		}
		return entries, nil
	})
}

// watch watches a real folder, which is wanted under name unless that is "".
func (n *notifier) watch(name, resolved string) error {
	if _, watched := n.dirs[resolved]; !watched {
		err := n.events.Add(resolved)
		if errors.Is(err, fs.ErrNotExist) || errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.ENOTDIR) {
			return nil
		} else if err != nil {
			return explain(runtime.GOOS, err)
		}
		n.dirs[resolved] = nil
	}
	if name != "" && !slices.Contains(n.dirs[resolved], name) {
		n.dirs[resolved], n.known[name] = append(n.dirs[resolved], name), true
	}
	return nil
}

func (n *notifier) followFile(link string) error {
	target, isDir := realDir(link)
	if isDir || target == "" {
		return nil
	}
	if !slices.Contains(n.links[target], link) {
		n.links[target] = append(n.links[target], link)
	}
	return n.watch("", filepath.Dir(target))
}

func (n *notifier) listen(events <-chan fsnotify.Event, lost <-chan struct{}) {
	for {
		select {
		case event, open := <-events:
			if !open {
				return
			}
			if names, err := n.handle(event); len(names) > 0 || err != nil {
				n.owner.note(Changes{Paths: names}, err)
			}
		case <-lost:
			n.owner.note(Changes{Lost: true}, n.restart())
		}
	}
}

// handle returns the wanted names that an event concerns, and keeps the watches
// in step with the folders.
func (n *notifier) handle(event fsnotify.Event) (names []string, err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, dir := range n.dirs[filepath.Dir(event.Name)] {
		names = append(names, filepath.Join(dir, filepath.Base(event.Name)))
	}
	names = slices.Concat(names, n.links[event.Name], n.dirs[event.Name])
	if !event.Has(fsnotify.Create | fsnotify.Remove | fsnotify.Rename) {
		// A folder's own time changes with its files, which have their own events.
		if _, isDir := n.dirs[event.Name]; isDir && !event.Has(fsnotify.Chmod) {
			return nil, nil
		}
		return names, nil
	}
	for _, name := range names {
		info, statErr := os.Lstat(name)
		if n.known[name] || statErr == nil && !info.Mode().IsRegular() {
			err = errors.Join(err, n.renew(name))
		}
	}
	return names, err
}

// renew drops the watches at and below a name, and sets those that are wanted now.
func (n *notifier) renew(name string) error {
	if n.known[name] {
		n.forget(name)
	}
	err := n.followFile(name)
	for dir, deep := range n.owner.wants() {
		if Within(dir, name) {
			err = errors.Join(err, n.establish(dir, deep))
		} else if deep && Within(name, dir) && !Skips(filepath.Base(name)) {
			err = errors.Join(err, n.establish(name, true))
		}
	}
	return err
}

func (n *notifier) forget(name string) {
	for resolved, names := range n.dirs {
		kept := slices.DeleteFunc(names, func(dir string) bool {
			if Within(dir, name) {
				delete(n.known, dir)
			}
			return Within(dir, name)
		})
		if n.dirs[resolved] = kept; len(kept) == 0 && len(names) > 0 {
			_ = n.events.Remove(resolved) // it may have gone with its folder
			delete(n.dirs, resolved)
		}
	}
}

// restart sets every watch anew.
func (n *notifier) restart() (err error) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for resolved := range n.dirs {
		_ = n.events.Remove(resolved) // it may have gone with its folder
	}
	clear(n.dirs)
	clear(n.links)
	clear(n.known)
	for dir, deep := range n.owner.wants() {
		err = errors.Join(err, n.establish(dir, deep))
	}
	return err
}

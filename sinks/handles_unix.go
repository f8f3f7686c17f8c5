//go:build unix

package sinks

import (
	"io/fs"
	"os"
	"path"
	"strings"
	"sync"

	"github.com/spf13/afero"
	"golang.org/x/sys/unix"
)

// maxHandles keeps a commit far from the limit on open files. Where that is low,
// it leaves no room for handles.
func maxHandles() int {
	var limit unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_NOFILE, &limit) != nil || limit.Cur < 128 {
		return 0
	}
	return int(min(limit.Cur/8, 128))
}

// handleFiles keeps the folders of an os.Root open, which would otherwise be opened
// step by step for every file. Whatever fails is left to the Root to do and report.
type handleFiles struct {
	rootFiles
	most int
	// mu is held for reading while a handle is in use.
	mu   sync.RWMutex
	open map[string]*os.File
}

// onRoot returns the files below root. After release they can still be used, and find
// each folder by its name again.
func onRoot(root *os.Root) (_ files, release func()) {
	most := maxHandles()
	if most == 0 {
		return rootFiles{root}, func() {}
	}
	h := &handleFiles{rootFiles: rootFiles{root}, most: most, open: map[string]*os.File{}}
	return h, func() { h.forget("") }
}

// in calls do with the handles of the folders that two names are in, and reports
// whether that succeeded.
func (h *handleFiles) in(first, second string, do func(first, second int) error) bool {
	dirs := [2]string{path.Dir(first), path.Dir(second)}
	for range 2 {
		h.mu.RLock()
		a, b := h.open[dirs[0]], h.open[dirs[1]]
		if a != nil && b != nil {
			defer h.mu.RUnlock()
			return do(int(a.Fd()), int(b.Fd())) == nil
		}
		h.mu.RUnlock()
		h.hold(dirs)
	}
	return false
}

func (h *handleFiles) hold(dirs [2]string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if len(h.open) >= h.most {
		h.closeBelow("")
	}
	for _, dir := range dirs {
		if h.open[dir] == nil {
			if f, err := h.Root.OpenFile(dir, os.O_RDONLY|unix.O_DIRECTORY, 0); err == nil {
				h.open[dir] = f
			}
		}
	}
}

// forget closes the handles of a folder and of those in it; with "", all.
func (h *handleFiles) forget(dir string) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.closeBelow(dir)
}

func (h *handleFiles) closeBelow(dir string) {
	for name, f := range h.open {
		if rest, ok := strings.CutPrefix(name, dir); ok && (dir == "" || rest == "" || rest[0] == '/') {
			_ = f.Close() // it holds no data
			delete(h.open, name)
		}
	}
}

func (h *handleFiles) OpenFile(name string, flag int, perm fs.FileMode) (afero.File, error) {
	var fd int
	if h.in(name, name, func(dir, _ int) (err error) {
		fd, err = unix.Openat(dir, path.Base(name), flag|unix.O_NOFOLLOW|unix.O_CLOEXEC, uint32(perm.Perm()))
		return err
	}) {
		return os.NewFile(uintptr(fd), name), nil
	}
	return h.rootFiles.OpenFile(name, flag, perm)
}

// Lstat is quick only for what is absent, as nearly all is in a first build.
func (h *handleFiles) Lstat(name string) (fs.FileInfo, error) {
	var err error
	h.in(name, name, func(dir, _ int) error {
		err = unix.Fstatat(dir, path.Base(name), new(unix.Stat_t), unix.AT_SYMLINK_NOFOLLOW)
		return err
	})
	if os.IsNotExist(err) {
		return nil, &fs.PathError{Op: "lstat", Path: name, Err: err}
	}
	return h.Root.Lstat(name)
}

// Rename does not close handles: a commit renames no folder that it uses again.
func (h *handleFiles) Rename(from, to string) error {
	if h.in(from, to, func(a, b int) error { return unix.Renameat(a, path.Base(from), b, path.Base(to)) }) {
		return nil
	}
	return h.Root.Rename(from, to)
}

func (h *handleFiles) Remove(name string) error {
	h.forget(name)
	return h.Root.Remove(name)
}

func (h *handleFiles) RemoveAll(name string) error {
	h.forget(name)
	return h.Root.RemoveAll(name)
}

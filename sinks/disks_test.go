package sinks_test

import (
	"io/fs"
	"path"
	"strings"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/tree"
)

// hooked asks before each call that a sink makes, and fails it if told to.
type hooked struct {
	afero.Fs
	ask func(op, name string) error
}

func (h hooked) try(op, name string, call func() error) error {
	if err := h.ask(op, name); err != nil {
		return err
	}
	return call()
}

func (h hooked) OpenFile(name string, flag int, perm fs.FileMode) (f afero.File, err error) {
	err = h.try("open", name, func() (err error) { f, err = h.Fs.OpenFile(name, flag, perm); return err })
	return hookedFile{f, h, name}, err
}

func (h hooked) Stat(name string) (info fs.FileInfo, err error) {
	err = h.try("stat", name, func() (err error) { info, err = h.Fs.Stat(name); return err })
	return info, err
}

func (h hooked) Rename(from, to string) error {
	return h.try("rename", to, func() error { return h.Fs.Rename(from, to) })
}

func (h hooked) Mkdir(name string, perm fs.FileMode) error {
	return h.try("mkdir", name, func() error { return h.Fs.Mkdir(name, perm) })
}

func (h hooked) Chmod(name string, perm fs.FileMode) error {
	return h.try("chmod", name, func() error { return h.Fs.Chmod(name, perm) })
}

func (h hooked) Chtimes(name string, atime, mtime time.Time) error {
	return h.try("chtimes", name, func() error { return h.Fs.Chtimes(name, atime, mtime) })
}

func (h hooked) Remove(name string) error {
	return h.try("remove", name, func() error { return h.Fs.Remove(name) })
}

func (h hooked) RemoveAll(name string) error {
	return h.try("sweep", name, func() error { return h.Fs.RemoveAll(name) })
}

type hookedFile struct {
	afero.File
	fs   hooked
	name string
}

// WriteString fails half-way.
func (f hookedFile) WriteString(s string) (int, error) {
	if err := f.fs.ask("write", f.name); err != nil {
		n, _ := f.File.WriteString(s[:len(s)/2])
		return n, err
	}
	return f.File.WriteString(s)
}

func (f hookedFile) Read(p []byte) (n int, err error) {
	err = f.fs.try("read", f.name, func() (err error) { n, err = f.File.Read(p); return err })
	return n, err
}

func (f hookedFile) Readdirnames(n int) (names []string, err error) {
	err = f.fs.try("list", f.name, func() (err error) { names, err = f.File.Readdirnames(n); return err })
	return names, err
}

// Sync only asks, since no test can tell more and the real call is slow.
func (f hookedFile) Sync() error { return f.fs.ask("sync", f.name) }

func (f hookedFile) Close() error {
	if err := f.File.Close(); err != nil {
		return err
	}
	return f.fs.ask("close", f.name)
}

// failing fails the nth call, and if dead is set every later one, as after a
// kill. The function tells whether it came to that.
func failing(fsys afero.Fs, n int32, dead bool) (afero.Fs, func() bool) {
	var calls atomic.Int32
	return hooked{fsys, func(string, string) error {
		if i := calls.Add(1); i == n || dead && i > n {
			return syscall.ENOSPC
		}
		return nil
	}}, func() bool { return calls.Load() >= n }
}

// twoDevices has the scratch folder on a device of its own.
type twoDevices struct{ afero.Fs }

func (d twoDevices) Rename(from, to string) error {
	if strings.HasPrefix(from, tree.ScratchDir) != strings.HasPrefix(to, tree.ScratchDir) {
		return syscall.EXDEV
	}
	return d.Fs.Rename(from, to)
}

// blind keeps the spelling of names, but takes those that fold alike for one.
type blind struct {
	afero.Fs
	fold func(string) string
}

func (b blind) real(name string) string {
	if name == "." {
		return name
	}
	dir, base := b.real(path.Dir(name)), path.Base(name)
	if f, err := b.Open(dir); err == nil {
		names, _ := f.Readdirnames(-1)
		_ = f.Close()
		for _, other := range names {
			if b.fold(other) == b.fold(base) {
				base = other
			}
		}
	}
	return path.Join(dir, base)
}

func (b blind) OpenFile(name string, flag int, perm fs.FileMode) (afero.File, error) {
	return b.Fs.OpenFile(b.real(name), flag, perm)
}
func (b blind) Stat(name string) (fs.FileInfo, error)     { return b.Fs.Stat(b.real(name)) }
func (b blind) Rename(from, to string) error              { return b.Fs.Rename(b.real(from), b.real(to)) }
func (b blind) Mkdir(name string, perm fs.FileMode) error { return b.Fs.Mkdir(b.real(name), perm) }
func (b blind) Chmod(name string, perm fs.FileMode) error { return b.Fs.Chmod(b.real(name), perm) }
func (b blind) Remove(name string) error                  { return b.Fs.Remove(b.real(name)) }

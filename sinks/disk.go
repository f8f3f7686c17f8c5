package sinks

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"syscall"
	"time"

	"github.com/spf13/afero"
)

// files is what a commit needs of a file system. Names are tree paths.
type files interface {
	OpenFile(name string, flag int, perm fs.FileMode) (afero.File, error)
	Lstat(name string) (fs.FileInfo, error)
	Mkdir(name string, perm fs.FileMode) error
	Link(from, to string) error
	Rename(from, to string) error
	Remove(name string) error
	RemoveAll(name string) error
	Chmod(name string, mode fs.FileMode) error
	Chtimes(name string, atime, mtime time.Time) error
}

type rootFiles struct{ *os.Root }

func (r rootFiles) OpenFile(name string, flag int, perm fs.FileMode) (afero.File, error) {
	f, err := r.Root.OpenFile(name, flag, perm)
	if err != nil {
		return nil, err
	}
	return f, nil
}

type aferoFiles struct{ afero.Fs }

func (aferoFiles) Link(string, string) error { return errors.ErrUnsupported }

func (a aferoFiles) Lstat(name string) (fs.FileInfo, error) {
	if l, ok := a.Fs.(afero.Lstater); ok {
		info, _, err := l.LstatIfPossible(name)
		return info, err
	}
	return a.Stat(name)
}

// A disk is the file system under one commit.
type disk struct {
	files
	durable bool
	windows bool // a real disk, under Windows' rules for names
	// renamesFolders is set where that takes one step, however much is in them.
	renamesFolders bool
	// release, if set, lets go of the folders that files holds open.
	release func()
}

// stat returns nil and no error if nothing is at name. It follows no link.
func (d disk) stat(name string) (fs.FileInfo, error) {
	info, err := d.Lstat(name)
	if absent(err) {
		return nil, nil
	}
	return info, err
}

func absent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR) || errors.Is(err, syscall.ENAMETOOLONG)
}

func (d disk) read(name string) (string, error) {
	f, err := d.OpenFile(name, os.O_RDONLY, 0)
	if err != nil {
		return "", err
	}
	data, err := io.ReadAll(f)
	return string(data), errors.Join(err, f.Close())
}

func (d disk) names(dir string) ([]string, error) {
	f, err := d.OpenFile(dir, os.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	names, err := f.Readdirnames(-1)
	return names, errors.Join(err, f.Close())
}

// create writes a new file. Unless exact is set, the umask narrows its mode.
func (d disk) create(name, content string, mode fs.FileMode, exact bool) error {
	f, err := d.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = f.WriteString(content)
	if err == nil && exact {
		err = d.Chmod(name, mode)
	}
	if err == nil && d.durable {
		err = f.Sync()
	}
	return errors.Join(err, f.Close())
}

// copy makes a new file with the content, mode and time of another.
func (d disk) copy(from, to string) error {
	info, err := d.Lstat(from)
	if err != nil {
		return err
	}
	content, err := d.read(from)
	if err != nil {
		return err
	}
	if err := d.create(to, content, info.Mode().Perm(), true); err != nil {
		return err
	}
	return d.Chtimes(to, info.ModTime(), info.ModTime())
}

// place puts a scratch file at name in one step. If name is on another device,
// that takes a copy beside it, at temp.
func (d disk) place(scratch, name, temp string) error {
	err := d.Rename(scratch, name)
	if !crossDevice(err) {
		return err
	}
	if err := d.copy(scratch, temp); err != nil {
		return err
	}
	return d.Rename(temp, name)
}

func crossDevice(err error) bool {
	return errors.Is(err, syscall.EXDEV) || runtime.GOOS == "windows" && errors.Is(err, notSameDevice)
}

// removeIfEmpty removes a folder unless it is gone or holds something.
func (d disk) removeIfEmpty(dir string) error {
	info, err := d.stat(dir)
	if info == nil || !info.IsDir() {
		return err
	}
	names, err := d.names(dir)
	if err != nil || len(names) > 0 {
		return err
	}
	// A mount point cannot go, and is no worse for staying.
	if err := d.Remove(dir); !errors.Is(err, syscall.EBUSY) {
		return err
	}
	return nil
}

// syncDirs makes the names in the folders durable, if that was asked for.
func (d disk) syncDirs(dirs ...string) error {
	if !d.durable || runtime.GOOS == "windows" { // which cannot sync a folder
		return nil
	}
	for _, dir := range dirs {
		if info, err := d.stat(dir); err != nil {
			return err
		} else if info == nil || !info.IsDir() {
			continue
		}
		f, err := d.OpenFile(dir, os.O_RDONLY, 0)
		if err != nil {
			return err
		}
		if err := errors.Join(f.Sync(), f.Close()); err != nil {
			return err
		}
	}
	return nil
}

package tree

import (
	"errors"
	"io"
	"io/fs"
	"path"
	"strings"
	"time"
)

// FS returns the Tree as it is now, as a read-only file system. Like any
// [fs.FS] it takes only clean paths. A link loop shows as an empty folder.
func (t *Tree) FS() fs.FS { return fsView{t.snapshot(), t.reader} }

type fsView struct {
	view
	reader *reader
}

func (v fsView) Stat(name string) (fs.FileInfo, error) {
	if !isClean(name) {
		return nil, fail("stat", name, fs.ErrInvalid)
	}
	v.reader.noteIn(v.view, name)
	info, err := v.stat(name)
	return info, fail("stat", name, err)
}

func (v fsView) Open(name string) (fs.File, error) {
	if !isClean(name) {
		return nil, fail("open", name, fs.ErrInvalid)
	}
	v.reader.noteIn(v.view, name)
	f, _, err := v.open(name)
	if errors.Is(err, ErrIsDir) {
		nodes, err := v.list(name)
		if err != nil && !errors.Is(err, ErrLinkLoop) {
			return nil, fail("open", name, err)
		}
		return &openDir{v, name, nodes}, nil
	}
	if err != nil {
		return nil, fail("open", name, err)
	}
	return openFile{strings.NewReader(f.content), f.info(name)}, nil
}

func (v view) stat(name string) (fs.FileInfo, error) {
	if s, _ := v.staged.Get(name); s != nil && s.file != nil && !s.file.isLink() {
		return s.file.info(name), nil
	}
	n, err := v.lookup(name)
	if err != nil {
		return nil, err
	}
	if n.Dir {
		return dirInfo(name), nil
	}
	if f := v.stagedBehind(n); f != nil {
		return f.info(name), nil
	}
	_, destination, _ := v.redirect(name)
	found, err := v.base.stat(n.Layer, destination)
	if err != nil {
		return nil, err
	}
	return info{name, found.Size(), found.Mode().Perm()}, nil
}

type info struct {
	path string
	size int64
	mode fs.FileMode
}

func (f *file) info(name string) info { return info{name, int64(len(f.content)), f.mode} }
func dirInfo(name string) info        { return info{path: name, mode: fs.ModeDir | 0o755} }

func (i info) Name() string      { return path.Base(i.path) }
func (i info) Size() int64       { return i.size }
func (i info) Mode() fs.FileMode { return i.mode }
func (i info) IsDir() bool       { return i.mode.IsDir() }
func (info) ModTime() time.Time  { return time.Time{} }
func (info) Sys() any            { return nil }

type openFile struct {
	*strings.Reader
	info info
}

func (f openFile) Stat() (fs.FileInfo, error) { return f.info, nil }
func (openFile) Close() error                 { return nil }

type openDir struct {
	view   fsView
	path   string
	unread []Node
}

func (d *openDir) Stat() (fs.FileInfo, error) { return dirInfo(d.path), nil }
func (d *openDir) Read([]byte) (int, error)   { return 0, fail("read", d.path, ErrIsDir) }
func (*openDir) Close() error                 { return nil }

func (d *openDir) ReadDir(n int) ([]fs.DirEntry, error) {
	if n > 0 && len(d.unread) == 0 {
		return nil, io.EOF
	}
	if n <= 0 || n > len(d.unread) {
		n = len(d.unread)
	}
	entries := make([]fs.DirEntry, n)
	for i := range entries {
		entries[i] = dirEntry{d.unread[i], d.view}
	}
	d.unread = d.unread[n:]
	return entries, nil
}

type dirEntry struct {
	Node
	view fsView
}

func (e dirEntry) IsDir() bool                { return e.Dir }
func (e dirEntry) Info() (fs.FileInfo, error) { return e.view.Stat(e.Path) }

func (e dirEntry) Type() fs.FileMode {
	if e.Dir {
		return fs.ModeDir
	}
	return 0
}

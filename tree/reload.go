package tree

import (
	"errors"
	"io/fs"
	"path"
	"path/filepath"
	"slices"

	"github.com/spf13/afero"
)

// Reload returns a Tree on the same layers with nothing staged or recorded. It
// keeps what t has read, except at and below the changed paths, which it will
// read afresh, as it will all that t failed to read. It also keeps the results of
// [Derive] that depend on none of these, and on nothing staged. A watcher uses it
// to avoid reading a whole project again.
//
// An absolute path also stands for that file on disk; see [Tree.DependOn].
func (t *Tree) Reload(changed ...string) *Tree {
	t.mu.Lock()
	v, derived := t.view.clone(), t.derived.clone()
	if t.skipIgnored {
		derived = newDerivations()
	}
	t.mu.Unlock()

	gone := map[string]bool{}
	for _, name := range changed {
		if onDisk := filepath.ToSlash(name); filepath.IsAbs(name) {
			derived.drop(onDisk, false)
			derived.drop(onDisk+"/", true)
			derived.drop(path.Dir(onDisk), false)
		}
		if name, err := Clean(name); err == nil {
			gone[name] = true
			derived.changed(name, true)
		}
	}
	relisted := v.base.relisted(gone)
	for dir := range relisted {
		derived.drop(dir, false)
	}
	derived.staged(v.staged.log, nil)
	return onBase(v.base.without(gone, relisted), derived)
}

// relisted returns the folders whose listings the changed paths may have altered.
func (b *base) relisted(changed map[string]bool) map[string]bool {
	const worthAsking = 64 // beyond that, listing again is cheaper
	dirs := map[string]bool{}
	for name := range changed {
		for name != "." && (len(changed) > worthAsking || !b.isAsListed(name)) {
			name = parent(name)
			dirs[name] = true
		}
	}
	return dirs
}

// isAsListed asks the layers whether name is still what its folder's listing says. It
// is false if that has not been read.
func (b *base) isAsListed(name string) bool {
	if _, listed := b.listings.peek(parent(name), 0); !listed {
		return false
	}
	c, _, _ := b.find(name)
	var having []int
	for i, layer := range b.layers {
		if layer.FS == nil || i > 0 && !within(name, b.layers[0].Src) {
			continue
		}
		info, err := lstat(layer.FS, b.inLayer(i, name))
		if err == nil && (info.IsDir() || info.Mode().IsRegular()) && info.IsDir() == c.dir {
			having = append(having, i)
		} else if !errors.Is(err, fs.ErrNotExist) {
			return false
		}
	}
	return !c.link && slices.Equal(having, c.layers)
}

func lstat(fsys afero.Fs, name string) (fs.FileInfo, error) {
	if l, ok := fsys.(afero.Lstater); ok {
		info, _, err := l.LstatIfPossible(name)
		return info, err
	}
	return fsys.Stat(name)
}

// without returns a base that has forgotten the gone paths and what lies below them,
// the listings of the folders above, and every failure.
func (b *base) without(gone, above map[string]bool) *base {
	next := &base{layers: b.layers, mount: b.mount}
	b.listings.copyTo(&next.listings, above, gone)
	b.files.copyTo(&next.files, nil, gone)
	return next
}

package tree

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/spf13/afero"
)

// follow returns the type of a link's target, and whether entering the link
// would lead back to it. A dangling link is irregular. An unreadable target
// counts as a file, so that reading it reports the cause.
func follow(fsys afero.Fs, link string) (kind fs.FileMode, loop bool) {
	target, err := fsys.Stat(link)
	switch {
	case errors.Is(err, syscall.ELOOP):
		return fs.ModeDir, true
	case errors.Is(err, fs.ErrPermission):
		return 0, false
	case err != nil:
		return fs.ModeIrregular, false
	}
	for dir := link; target.IsDir() && dir != "."; {
		dir = parent(dir)
		if above, err := fsys.Stat(dir); err == nil && os.SameFile(above, target) {
			return fs.ModeDir, true
		}
	}
	return target.Mode().Type(), false
}

// realPath returns Node.Real for a link, given its name in its layer.
func (b *base) realPath(layer int, link string) string {
	root, rootErr := onHost(b.layers[layer], ".")
	target, err := onHost(b.layers[layer], link)
	if cmp.Or(rootErr, err) != nil {
		return fmt.Sprintf("/unknown/%d/%s", layer, link) // which is like no other
	}
	if inside, err := filepath.Rel(root, target); layer == 0 && err == nil && filepath.IsLocal(inside) {
		return filepath.ToSlash(inside)
	}
	return filepath.ToSlash(target)
}

// onHost returns the absolute path, with no link in it, of a layer's file.
func onHost(layer Layer, name string) (_ string, err error) {
	switch fsys := layer.FS.(type) {
	case interface{ RealPath(string) (string, error) }:
		name, err = fsys.RealPath(name)
	case *afero.OsFs:
	default:
		if name = filepath.Join(layer.Dir, name); layer.Dir == "" {
			err = errors.ErrUnsupported
		}
	}
	if err == nil {
		name, err = filepath.Abs(name)
	}
	if err != nil {
		return "", err
	}
	return filepath.EvalSymlinks(name)
}

// readLink returns the link at name in the Tree's own layer.
func (b *base) readLink(name string) (*file, error) {
	const linksLayer = -1 // keeps a link apart from what it leads to
	return b.files.get(name, linksLayer, func() (*file, error) {
		if b.mount != nil {
			return b.mount.file(name, b.mount.view.base.readLink)
		}
		reader, ok := b.layers[0].FS.(afero.LinkReader)
		if !ok {
			return nil, at(name, ErrLink)
		}
		target, err := reader.ReadlinkIfPossible(name)
		if err != nil {
			return nil, at(name, err)
		}
		return &file{target, linkMode, identity{path: name}}, nil
	})
}

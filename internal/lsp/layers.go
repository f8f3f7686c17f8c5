package lsp

import (
	"io"
	"io/fs"
	"path/filepath"
	"slices"

	"github.com/spf13/afero"
	"github.com/spf13/afero/mem"

	"github.com/smelt/smelt/internal/dev/watch"
	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/tree"
)

// A bufferedLayer is a lower layer whose open files have the editor's text. To stage that on
// the Tree would make it the project's own override.
type bufferedLayer struct {
	afero.Fs
	dir    string
	server *server
}

// withBuffers returns an unread Tree of the same layers, the lower ones buffered.
func (s *server) withBuffers(t *tree.Tree) *tree.Tree {
	layers := slices.Clone(t.Layers())
	for i, layer := range layers {
		if i > 0 && layer.Dir != "" {
			layers[i].FS = bufferedLayer{layer.FS, layer.Dir, s}
		}
	}
	return tree.NewLayered(layers[0], layers[1:]...)
}

func (l bufferedLayer) Open(name string) (afero.File, error) {
	l.server.mu.Lock()
	d, open := l.server.documents[filepath.Join(l.dir, name)]
	l.server.mu.Unlock()
	if !open {
		return l.Fs.Open(name)
	}
	f := mem.NewFileHandle(mem.CreateFile(name))
	_, _ = f.WriteString(d.text) // memory does not fail
	_, err := f.Seek(0, io.SeekStart)
	return f, err
}

func (l bufferedLayer) LstatIfPossible(name string) (fs.FileInfo, bool, error) {
	if disk, ok := l.Fs.(afero.Lstater); ok {
		return disk.LstatIfPossible(name)
	}
	info, err := l.Stat(name)
	return info, false, err
}

// inherits reports whether a path on disk is among a lower layer's sources.
func (s *setup) inherits(name string) bool {
	return slices.ContainsFunc(s.project.Layers[1:], func(l config.Layer) bool {
		return l.Dir != "" && watch.Within(name, filepath.Join(l.Dir, l.Src))
	})
}

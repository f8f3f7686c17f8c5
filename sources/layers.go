package sources

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/smelt/smelt/tree"
)

// Dir opens a folder on disk as the base of a Tree. It reads nothing until a
// rule asks. Links are followed, also out of the folder.
func Dir(dir string) tree.Source {
	return Layers(tree.Layer{Dir: cmp.Or(dir, ".")})
}

// Layers opens consumer as the base of a Tree in which the src folders of all
// layers show as one, as [tree.NewLayered] describes. A layer with no FS is
// read from its Dir, which must exist; one with no Name is called by its Dir.
func Layers(consumer tree.Layer, lower ...tree.Layer) tree.Source {
	return func(context.Context) (*tree.Tree, error) {
		layers := append([]tree.Layer{consumer}, lower...)
		for i := range layers {
			if err := openLayer(&layers[i]); err != nil {
				return nil, err
			}
		}
		return tree.NewLayered(layers[0], layers[1:]...), nil
	}
}

func openLayer(layer *tree.Layer) error {
	if layer.Dir == "" {
		return nil
	}
	layer.Name = cmp.Or(layer.Name, layer.Dir)
	dir, err := filepath.Abs(layer.Dir)
	if err != nil {
		return err
	}
	if layer.FS == nil {
		info, err := os.Stat(layer.Dir)
		if err != nil {
			return err
		}
		if !info.IsDir() {
			return &fs.PathError{Op: "open", Path: layer.Dir, Err: tree.ErrNotDir}
		}
		layer.FS = newDiskFS(dir)
	}
	layer.Dir = dir
	return nil
}

package source

import (
	"path"
	"path/filepath"
	"strings"

	"github.com/smelt/smelt/tree"
)

// Name returns where the author finds the file or folder at a Tree's path.
func Name(t *tree.Tree, name string) string {
	n, _ := t.Lookup(name)
	return NameIn(t.Layers(), n.Layer, name)
}

// NameIn returns where one layer keeps the file at a Tree's path.
func NameIn(layers []tree.Layer, layer int, name string) string {
	return InRoot(layers, layer, InLayer(layers, layer, name))
}

// InRoot turns a path within a layer into one relative to the Tree's root, or
// under the layer's name if the layer is not on disk.
func InRoot(layers []tree.Layer, layer int, name string) string {
	if layer == 0 {
		return name
	}
	root := layers[layer].Name
	if relative, err := filepath.Rel(layers[0].Dir, layers[layer].Dir); err == nil && layers[layer].Dir != "" {
		root = filepath.ToSlash(relative)
	}
	return path.Join(root, name)
}

// InLayer returns the path, within a layer, of the file at a Tree's path.
func InLayer(layers []tree.Layer, layer int, name string) string {
	if rest, ok := Under(name, layers[0].Src); ok {
		return path.Join(layers[layer].Src, rest)
	}
	return name
}

// Under returns what follows dir in name, if name is dir or lies below it.
func Under(name, dir string) (rest string, ok bool) {
	switch {
	case name == dir:
		return ".", true
	case dir == ".":
		return name, name != ".." && !strings.HasPrefix(name, "../")
	}
	rest, ok = strings.CutPrefix(name, dir)
	if !ok || rest[0] != '/' {
		return "", false
	}
	return rest[1:], true
}

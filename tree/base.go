package tree

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/spf13/afero"
)

// base is the merged, read-only view of a Tree's layers. It remembers all that
// it reads, so that every branch sees the same files.
type base struct {
	layers []Layer
	mount  *mount // in a subtree, what reads in place of the layers

	listings cache[[]child]
	files    cache[*file]
}

// A child is one name in a merged folder.
type child struct {
	name            string
	dir, link, loop bool
	dangling        bool   // a link that leads to no file or folder
	real            string // as in Node
	layers          []int  // that have it, the winner first
}

func (c child) own() bool { return c.layers[0] == 0 }

func newBase(layers []Layer) *base {
	for i := range layers {
		layers[i].Src = path.Clean(cmp.Or(layers[i].Src, "src"))
	}
	return &base{layers: layers}
}

// inLayer translates a tree path into the layer's own name for it.
func (b *base) inLayer(layer int, name string) string {
	if layer == 0 {
		return name
	}
	return path.Join(b.layers[layer].Src, strings.TrimPrefix(name+"/", prefix(b.layers[0].Src)))
}

// find looks name up in its parent's listing, so names are case-sensitive on
// every disk.
func (b *base) find(name string) (c child, found bool, err error) {
	if name == "." {
		c = child{dir: true}
		for i := range b.layers {
			c.layers = append(c.layers, i)
		}
		return c, true, nil
	}
	dir, last := split(name)
	children, err := b.list(dir)
	i, found := slices.BinarySearchFunc(children, last, func(c child, name string) int { return strings.Compare(c.name, name) })
	if found {
		c = children[i]
	}
	return c, found, err
}

// list returns the children of dir by name, or none if it is no folder.
func (b *base) list(dir string) ([]child, error) {
	return b.listings.get(dir, 0, func() ([]child, error) {
		self, found, err := b.find(dir)
		if !found || !self.dir {
			return nil, err
		}
		if self.loop {
			return nil, at(dir, ErrLinkLoop)
		} else if b.mount != nil {
			return b.mount.list(dir)
		}
		var all []child
		for _, layer := range self.layers {
			children, err := b.listLayer(layer, dir)
			if err != nil {
				return nil, at(dir, err)
			}
			for i, c := range children {
				if self.real != "" && layer == self.layers[0] && !c.link {
					children[i].real = path.Join(self.real, c.name)
				}
			}
			all = append(all, children...)
		}
		return mergeChildren(all), nil
	})
}

// mergeChildren sorts by name and folds later layers' children into the first.
func mergeChildren(all []child) []child {
	slices.SortFunc(all, func(a, b child) int { return cmp.Or(strings.Compare(a.name, b.name), a.layers[0]-b.layers[0]) })
	merged := all[:0]
	for _, c := range all {
		if len(merged) == 0 || merged[len(merged)-1].name != c.name {
			merged = append(merged, c)
		} else if winner := &merged[len(merged)-1]; winner.dangling {
			*winner = c
		} else if winner.dir == c.dir {
			winner.layers = append(slices.Clip(winner.layers), c.layers...)
			winner.loop = winner.loop || c.loop
		}
	}
	return merged
}

func (b *base) listLayer(layer int, dir string) ([]child, error) {
	fsys, only := b.layers[layer].FS, []int{layer}
	if fsys == nil {
		return nil, nil
	}
	if src := b.layers[0].Src; layer > 0 && !within(dir, src) {
		// Above the shared folder, a lower layer shows only the way to it.
		next, _, _ := strings.Cut(strings.TrimPrefix(src, prefix(dir)), "/")
		return []child{{name: next, dir: true, layers: only}}, nil
	}
	dir = b.inLayer(layer, dir)
	entries, err := readDir(fsys, dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	children := make([]child, 0, len(entries))
	for _, entry := range entries {
		c, kind := child{name: entry.Name(), layers: only}, entry.Type()
		if kind&fs.ModeSymlink != 0 || kind == fs.ModeIrregular { // as a Windows junction is
			c.link, c.real = true, b.realPath(layer, prefix(dir)+c.name)
			kind, c.loop = follow(fsys, prefix(dir)+c.name)
		}
		c.dir = kind.IsDir()
		c.dangling = !c.dir && !kind.IsRegular()
		if !c.dangling || c.link && layer == 0 {
			children = append(children, c)
		}
	}
	return children, err
}

func readDir(fsys afero.Fs, dir string) ([]fs.DirEntry, error) {
	f, err := fsys.Open(dir)
	if err != nil {
		return nil, err
	}
	defer f.Close() //nolint:errcheck // only read
	if fast, ok := f.(fs.ReadDirFile); ok {
		return fast.ReadDir(-1)
	}
	infos, err := f.Readdir(-1)
	entries := make([]fs.DirEntry, len(infos))
	for i, info := range infos {
		entries[i] = fs.FileInfoToDirEntry(info)
	}
	return entries, err
}

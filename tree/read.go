package tree

import (
	"io/fs"
	"path"
	"strings"
	"unicode/utf8"
)

// An Entry is a file with its content.
type Entry struct {
	Path    string
	Content string
	// Mode holds the permission bits. In [Tree.Put], zero keeps the mode of the
	// file that is replaced, and gives a new file 0o644.
	Mode fs.FileMode
	// Layer is the index in [Tree.Layers] of the layer that the file comes
	// from. It is 0 for the Tree's own files and for all that is staged.
	Layer int
}

// A Node is a file or folder, as far as a listing tells.
type Node struct {
	Path  string
	Dir   bool
	Link  bool // whether the name itself is a symbolic link
	Layer int  // as in Entry; for a folder, the first layer that has it
	// Real is "" unless Path leads through a link. It is then where the file or
	// folder really is: a path in the Tree, or an absolute one outside it.
	Real string
}

// Name returns the last element of the path.
func (n Node) Name() string { return path.Base(n.Path) }

const bom = "\uFEFF"

// reading runs read on the clean form of name, under the lock.
func reading[T any](t *Tree, op, name string, read func(v view, name string) (T, error)) (result T, err error) {
	clean, err := t.clean(name)
	if err != nil {
		return result, fail(op, clean, err)
	}
	// The folders on the way are listed first, so that no edit waits for the disk.
	_, _, _ = t.view.base.find(clean) // read meets any error again
	t.mu.RLock()
	result, err = read(t.view, clean)
	t.mu.RUnlock()
	t.reader.noteIn(t.view, clean)
	return result, fail(op, clean, err)
}

// clean is [view.clean] without the lock held.
func (t *Tree) clean(name string) (string, error) {
	if !strings.Contains(name, `\`) {
		return Clean(name)
	}
	t.mu.RLock()
	defer t.mu.RUnlock()
	return t.view.clean(name)
}

// Get returns the file at name.
func (t *Tree) Get(name string) (Entry, error) { return t.GetAtMost(name, anySize) }

// GetAtMost is like Get, but fails with [ErrTooLarge] if the file has more than size
// bytes. It then does not read the file.
func (t *Tree) GetAtMost(name string, size int64) (Entry, error) {
	at, err := reading(t, "read", name, view.locate)
	if err != nil {
		return Entry{}, err
	}
	f, err := at.load(t.view.base, size)
	if err != nil {
		return Entry{}, fail("read", at.asked, err)
	}
	return Entry{Path: at.asked, Content: f.content, Mode: f.mode, Layer: at.layer}, nil
}

// Read returns the exact bytes of the file at name.
func (t *Tree) Read(name string) (string, error) {
	entry, err := t.Get(name)
	return entry.Content, err
}

// ReadText is like Read, but drops a byte order mark, and fails with
// [ErrNotText] unless the file is UTF-8.
func (t *Tree) ReadText(name string) (string, error) {
	content, err := t.Read(name)
	if !utf8.ValidString(content) {
		return "", fail("read", name, ErrNotText)
	}
	return strings.TrimPrefix(content, bom), err
}

// Lookup returns the file or folder at name, without opening it.
func (t *Tree) Lookup(name string) (Node, error) {
	return reading(t, "lookup", name, view.lookup)
}

// Exists reports whether name is a file. A folder is not one.
func (t *Tree) Exists(name string) (bool, error) {
	return reading(t, "lookup", name, func(v view, name string) (bool, error) {
		n, found, err := v.find(name)
		return found && !n.Dir, err
	})
}

// Stat returns the size and mode of the file or folder at name, without reading
// it. The modification time is always zero.
func (t *Tree) Stat(name string) (fs.FileInfo, error) {
	return reading(t, "stat", name, view.stat)
}

// LayersOf returns the layers that have a file at name, as indexes into
// [Tree.Layers]: the one that shows, then those that it shadows.
func (t *Tree) LayersOf(name string) ([]int, error) {
	return reading(t, "lookup", name, func(v view, name string) (layers []int, err error) {
		s, _ := v.staged.Get(name)
		if s != nil && s.file != nil {
			layers = []int{0}
		}
		c, found, err := v.inBase(name)
		if found && !c.dir && !c.dangling {
			layers = append(layers, s.showing(c)...)
		}
		return layers, err
	})
}

// List returns the files and folders directly in dir, by name. A missing folder
// is empty. A file fails with [ErrNotDir], a link loop with [ErrLinkLoop].
// [ScratchDir] and version control's folders are left out, and so are links that
// lead nowhere, which [Tree.Links] finds.
func (t *Tree) List(dir string) ([]Node, error) {
	if clean, err := t.clean(dir); err == nil {
		_, _ = t.view.base.list(clean) // without the lock, as in reading
	}
	return reading(t, "list", dir, func(v view, dir string) ([]Node, error) {
		nodes, err := v.list(dir)
		if len(nodes) == 0 && err == nil {
			if n, found, _ := v.find(dir); found && !n.Dir {
				err = ErrNotDir
			}
		}
		return nodes, err
	})
}

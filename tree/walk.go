package tree

import (
	"cmp"
	"errors"
	"io/fs"
	"path"
	"path/filepath"
)

// Walk calls visit for everything below dir: a folder's files by name, then
// each of its folders followed by that folder's contents. Returning
// [fs.SkipDir] for a folder skips it unread, and [fs.SkipAll] ends the walk.
//
// Each file is visited once, by its own path if that is below dir, and else
// through the first link that leads to it. A link to a folder is always visited,
// and entered only if it leads to something new.
//
// The walk sees the Tree as it was at the call, so visit may change the Tree.
func (t *Tree) Walk(dir string, visit func(Node) error) error {
	w, err := t.newWalker(dir)
	if err != nil {
		return fail("walk", dir, err)
	}
	w.reader.noteIn(w.view, w.start)
	n, found, _ := w.find(w.start)
	if found && !n.Dir {
		return fail("walk", w.start, ErrNotDir)
	}
	w.reached = map[string]bool{cmp.Or(n.Real, w.start): true}
	if err := w.walk(w.start, w.above, visit); !errors.Is(err, fs.SkipAll) {
		return err
	}
	return nil
}

// Files returns the paths of all files below dir, as [Tree.Walk] finds them.
func (t *Tree) Files(dir string) ([]string, error) {
	var names []string
	err := t.Walk(dir, func(n Node) error {
		if !n.Dir {
			names = append(names, n.Path)
		}
		return nil
	})
	return names, err
}

// A walker is one walk over a snapshot.
type walker struct {
	view
	reader *reader
	start  string
	// above holds the ignore rules of the folders above start.
	above scope
	// reached holds the real paths of start and of what links have led to.
	reached map[string]bool
}

func (t *Tree) newWalker(dir string) (w *walker, err error) {
	w = &walker{view: t.snapshot(), reader: t.reader}
	if w.start, err = w.clean(dir); err == nil && t.SkipsIgnored() {
		w.above, err = scopeAbove(w.view, w.start)
	}
	return w, err
}

func (w *walker) walk(dir string, outer scope, visit func(Node) error) error {
	nodes, inner, err := w.enter(dir, outer)
	if err != nil {
		return fail("walk", dir, err)
	}
	for _, folders := range []bool{false, true} {
		for _, n := range nodes {
			if n.Dir != folders || inner.skips(w.view, n) {
				continue
			}
			isNew := w.isNew(n, inner)
			if !isNew && !n.Dir {
				continue
			}
			err := visit(n)
			if err == nil && n.Real != "" && isNew && (n.Dir || n.Layer == 0) {
				w.reached[n.Real] = true
			}
			if err == nil && n.Dir && isNew {
				err = w.walk(n.Path, inner, visit)
			}
			if err != nil && !errors.Is(err, fs.SkipDir) {
				return err
			}
		}
	}
	return nil
}

// enter lists dir, and returns the ignore rules that hold in it. A link loop is empty.
func (w *walker) enter(dir string, outer scope) ([]Node, scope, error) {
	w.reader.noteIn(w.view, dir)
	nodes, err := w.list(dir)
	if errors.Is(err, ErrLinkLoop) {
		return nil, outer, nil
	} else if err != nil {
		return nil, outer, err
	}
	if outer.active() {
		w.reader.note(prefix(dir) + ".gitignore")
	}
	inner, err := outer.enter(w.view, dir)
	return nodes, inner, err
}

// isNew reports whether the walk comes to n by no other way.
func (w *walker) isNew(n Node, s scope) bool {
	switch {
	case n.Real == "" || n.Layer > 0 && !n.Dir: // editing an inherited file makes a copy at its path
		return true
	case !n.Link:
		return !w.reached[n.Real]
	case !w.follows(n, s):
		return false
	}
	for name := n.Real; !w.reached[name]; name = path.Dir(name) {
		if name == path.Dir(name) || !isInside(n.Real) && path.Dir(name) == "." {
			_, err := w.list(n.Path)
			return !errors.Is(err, ErrLinkLoop)
		}
	}
	return false
}

// follows reports whether a walk goes through a link at all.
func (w *walker) follows(link Node, s scope) bool {
	if !isInside(link.Real) {
		// What holds the root would show the Tree's own files a second time.
		root, err := onHost(w.base.layers[0], ".")
		return !s.active() && reservedPart(link.Real) == "" && (err != nil || !within(filepath.ToSlash(root), link.Real) && link.Real != "/")
	}
	_, found, _ := w.find(link.Real) // it may have been deleted, moved or hidden
	return !s.active() && reservedPart(link.Real) == "" && found
}

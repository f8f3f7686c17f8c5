package tree

import (
	"cmp"
	"io/fs"
	"path"
	"path/filepath"
)

// A Link is a symbolic link.
type Link struct {
	Path string
	// Target is the link's text, as readlink prints it.
	Target string
}

// Links returns the Tree's own links at or below name, in the order of their
// paths, including those that lead nowhere. It follows none of them.
func (t *Tree) Links(name string) (links []Link, err error) {
	w, err := t.newWalker(name)
	if err != nil {
		return nil, fail("walk", name, err)
	}
	var visit func(name string, outer scope) error
	visit = func(name string, outer scope) error {
		w.reader.note(name)
		if link, err := w.linkAt(name); link != nil {
			links = append(links, Link{name, link.content})
			return nil
		} else if err != nil {
			return err
		}
		if n, _, err := w.find(name); !n.Dir || n.Real != "" {
			return err
		}
		inner, err := outer.enter(w.view, name)
		if err != nil {
			return err
		}
		children, err := w.paths(name)
		for i := 0; err == nil && i < len(children); i++ {
			if n, _, _ := w.find(children[i]); !isReserved(children[i]) && !inner.skips(w.view, Node{Path: children[i], Dir: n.Dir && !n.Link}) {
				err = visit(children[i], inner)
			}
		}
		return err
	}
	err = visit(w.start, w.above)
	return links, fail("walk", w.start, err)
}

const linkMode = fs.ModeSymlink | 0o777

// isLink is true of a file that stands for a link itself. Its content is the target.
func (f *file) isLink() bool { return f != nil && f.mode&fs.ModeSymlink != 0 }

// linkAt returns the Tree's own link at name, or nil if something else is there.
func (v view) linkAt(name string) (*file, error) {
	if s, _ := v.staged.Get(name); s != nil {
		if s.file.isLink() {
			return s.file, nil
		}
		return nil, nil
	}
	c, found, err := v.inBase(name)
	if !found || !c.link || !c.own() {
		return nil, err
	}
	return v.base.readLink(name)
}

// inBase is base.find without what went away with a deleted, moved or hidden link.
func (v view) inBase(name string) (c child, found bool, err error) {
	c, found, err = v.base.find(name)
	if found && c.real != "" && c.own() && v.unlinked(name) {
		c = child{name: c.name, dir: c.dir, layers: c.layers[1:]}
		found = len(c.layers) > 0
	}
	return c, found, err
}

// unlinked reports whether a link of the base at or above name is no longer there.
func (v view) unlinked(name string) bool {
	for ; name != "."; name = parent(name) {
		if s, _ := v.staged.Get(name); s != nil {
			if c, found, _ := v.base.find(name); found && c.link && c.own() {
				return true
			}
		}
	}
	return false
}

// redirect follows the links that have been moved onto the way to name. It returns
// where name leads, and false if it meets none.
func (v view) redirect(name string) (_ view, destination string, redirected bool) {
	const maxHops, nowhere = 40, "\x00"
	if !v.staged.hasLinks {
		return v, name, false
	}
	for hops := range maxHops {
		link, f := name, (*file)(nil)
		for ; link != "."; link = parent(link) {
			if s, _ := v.staged.Get(link); s != nil && s.file.isLink() {
				f = s.file
				break
			}
		}
		if f == nil {
			return v, name, hops > 0
		}
		rest := name[len(link):]
		if target, relative := leadsTo(link, f.content); relative && isInside(target) {
			name = path.Join(target, rest)
		} else if f.id.path != "" { // it leads where it did from its first place
			return bare(v.base), f.id.path + rest, true
		} else {
			break
		}
	}
	return v, nowhere, true
}

// seenAt returns n as it shows at name, a path that leads to it through a moved link.
func (v view) seenAt(name string, n Node) Node {
	s, _ := v.staged.Get(name)
	return Node{Path: name, Dir: n.Dir, Link: n.Link || s != nil && s.file.isLink(), Layer: n.Layer, Real: cmp.Or(n.Real, n.Path)}
}

// listRedirected lists dir, which leads to destination in the view to.
func (v view) listRedirected(dir string, to view, destination string) ([]Node, error) {
	for above := dir; above != "."; {
		above = parent(above)
		if _, same, _ := v.redirect(above); same == destination {
			return nil, at(dir, ErrLinkLoop)
		}
	}
	nodes, err := to.list(destination)
	for i, n := range nodes {
		nodes[i] = v.seenAt(prefix(dir)+n.Name(), n)
	}
	return nodes, err
}

// realFile returns the file that an edit at name changes: name itself, unless it
// leads through a link. It fails if the link leads to none of the Tree's files.
func (v view) realFile(name string) (string, error) {
	if c, _, _ := v.base.find(name); c.real == "" && !v.staged.hasLinks {
		return name, nil
	}
	n, found, err := v.find(name)
	if !found || n.Dir || n.Layer > 0 || n.Real == "" {
		return name, err
	}
	if target, found, _ := v.find(n.Real); !isInside(n.Real) || !found || target.Dir || target.Real != "" {
		return name, at(name, ErrLink)
	}
	return n.Real, nil
}

// leadsTo returns the path from the root that a link's target spells, if it is relative.
func leadsTo(link, target string) (name string, relative bool) {
	target = filepath.ToSlash(target)
	return path.Join(parent(link), target), !path.IsAbs(target) && filepath.VolumeName(target) == ""
}

// isInside tells a path in the Tree from one that leaves it.
func isInside(name string) bool {
	return !within(name, "..") && !path.IsAbs(name) && filepath.VolumeName(name) == ""
}

// retarget returns the link that, at to, leads where link led at from. moved gives
// each path's place after the same renames.
func retarget(link *file, from, to string, moved func(string) string) *file {
	target, relative := leadsTo(from, link.content)
	if isInside(target) {
		target = moved(target)
	}
	if now, _ := leadsTo(to, link.content); !relative || now == target {
		return link
	}
	text, err := filepath.Rel(parent(to), target)
	if err != nil {
		return link
	}
	return &file{text, link.mode, link.id}
}

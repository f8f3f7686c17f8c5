package tree

import (
	"io/fs"
	"math"
	"slices"
	"strings"
)

// A view is one state of a Tree: the shared base and the slots staged over it.
// Its methods take clean paths and no locks.
type view struct {
	base   *base
	staged *staging
}

// A slot is what is staged at one path. It is never modified. A key that ends
// in a slash marks an empty folder of the base as deleted.
type slot struct {
	file *file // nil if there is none here now
	was  *file // the base's own file at this path, if any
	// hidden lists the files that Hide took from this path.
	hidden []identity
}

// A file is never modified.
type file struct {
	content string
	mode    fs.FileMode
	id      identity
}

// An identity follows a file through renames and overwrites. It is the path in
// the base, or for a created file a pointer that nothing else has.
type identity struct {
	path    string
	created *byte
}

func (f *file) equal(g *file) bool { return f.mode == g.mode && f.content == g.content }

func bare(b *base) view { return view{b, new(staging)} }

func (v view) clone() view { return view{v.base, v.staged.clone()} }

// lookup fails with a bare fs.ErrNotExist if nothing is at name.
func (v view) lookup(name string) (Node, error) {
	if to, destination, redirected := v.redirect(name); redirected {
		n, err := to.lookup(destination)
		if err != nil {
			return Node{}, err
		}
		return v.seenAt(name, n), nil
	}
	s, _ := v.staged.Get(name)
	if s != nil && s.file != nil {
		return Node{Path: name}, nil
	}
	c, found, err := v.inBase(name)
	if err != nil {
		return Node{}, err
	}
	if found && !c.dir && !c.dangling {
		if layers := s.showing(c); len(layers) > 0 {
			return Node{Path: name, Link: c.link, Layer: layers[0], Real: c.real}, nil
		}
	}

	touched, filled := false, false
	below := prefix(name)
	v.staged.Ascend(below, func(key string, s *slot) bool {
		if !strings.HasPrefix(key, below) {
			return false
		}
		touched, filled = true, s.file != nil
		return !filled
	})
	if filled { // also in a folder that only a lower layer had
		return Node{Path: name, Dir: true, Link: c.dir && c.link}, nil
	} else if !found || !c.dir {
		return Node{}, fs.ErrNotExist
	}
	if touched && name != "." {
		if filled, err = v.showsBaseChild(name); err != nil {
			return Node{}, err
		} else if !filled {
			return Node{}, fs.ErrNotExist
		}
	}
	return Node{Path: name, Dir: true, Link: c.link, Layer: c.layers[0], Real: c.real}, nil
}

// showing returns the layers whose file c still shows under s, which may be nil.
func (s *slot) showing(c child) []int {
	switch {
	case s == nil:
		return c.layers
	case len(s.hidden) > 0:
		return nil
	case c.own():
		return c.layers[1:]
	}
	return c.layers
}

func (v view) showsBaseChild(dir string) (bool, error) {
	children, err := v.base.list(dir)
	for _, c := range children {
		if s, _ := v.staged.Get(prefix(dir) + c.name); c.dangling && s == nil {
			return true, nil
		}
		if _, found, err := v.find(prefix(dir) + c.name); found || err != nil {
			return found, err
		}
	}
	return false, err
}

// find is lookup for callers to whom absence is no error.
func (v view) find(name string) (n Node, found bool, err error) {
	n, err = v.lookup(name)
	if err == fs.ErrNotExist { //nolint:errorlint // a wrapped one is a failure of the base
		return n, false, nil
	}
	return n, err == nil, err
}

// list returns the children of dir by name, or none if it is no folder. It leaves
// out reserved names and dangling links.
func (v view) list(dir string) ([]Node, error) {
	if to, destination, redirected := v.redirect(dir); redirected {
		return v.listRedirected(dir, to, destination)
	}
	children, err := v.base.list(dir)
	if err != nil && !v.unlinked(dir) {
		return nil, err
	}
	below, lookUp := prefix(dir), v.stagedNames(dir)
	staged := lookUp
	nodes := make([]Node, 0, len(children)+len(staged))
	for _, c := range children {
		switch _, touched := slices.BinarySearch(staged, c.name); {
		case touched || c.dangling || isReserved(c.name):
		case c.real != "":
			lookUp = append(lookUp, c.name) // the link may be gone
		default:
			nodes = append(nodes, Node{Path: below + c.name, Dir: c.dir, Layer: c.layers[0]})
		}
	}
	for _, name := range lookUp {
		n, found, err := v.find(below + name)
		if err != nil {
			return nil, err
		}
		if found {
			nodes = append(nodes, n)
		}
	}
	if len(lookUp) > 0 {
		slices.SortFunc(nodes, func(a, b Node) int { return strings.Compare(a.Path, b.Path) })
	}
	return nodes, nil
}

// paths returns, sorted, every path in dir at which something is or was.
func (v view) paths(dir string) ([]string, error) {
	children, err := v.base.list(dir)
	names := v.stagedNames(dir)
	for _, c := range children {
		names = append(names, c.name)
	}
	for i, name := range names {
		names[i] = prefix(dir) + name
	}
	return sortedSet(names), err
}

// stagedNames returns, sorted, the names in dir at or below which is a slot.
func (v view) stagedNames(dir string) []string {
	var names []string
	below := prefix(dir)
	keys := v.staged.Iter()
	for more := keys.Seek(below); more && strings.HasPrefix(keys.Key(), below); {
		name, _, nested := strings.Cut(keys.Key()[len(below):], "/")
		if name != "" {
			names = append(names, name)
		}
		if nested {
			more = keys.Seek(below + name + "0") // '0' follows '/'
		} else {
			more = keys.Next()
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// open returns the file at name and the layer it comes from.
func (v view) open(name string) (*file, int, error) {
	at, err := v.locate(name)
	if err != nil {
		return nil, 0, err
	}
	f, err := at.load(v.base, anySize)
	return f, at.layer, err
}

// A location is where the content of a file is: staged, or else at a path in a layer.
type location struct {
	asked, path string
	staged      *file
	layer       int
}

// locate finds a file. Through a link it finds what is staged for the real file.
func (v view) locate(name string) (location, error) {
	at := location{asked: name}
	v, at.path, _ = v.redirect(name)
	if s, _ := v.staged.Get(at.path); s != nil && s.file != nil {
		at.staged = s.file
		return at, nil
	}
	n, err := v.lookup(at.path)
	if n.Dir {
		return at, ErrIsDir
	} else if at.staged = v.stagedBehind(n); at.staged == nil {
		at.layer = n.Layer
	}
	return at, err
}

const anySize = math.MaxInt64

// load returns the file, unless it has more than size bytes. It needs no lock.
func (l location) load(b *base, size int64) (f *file, err error) {
	if f = l.staged; f == nil {
		f, err = b.readAtMost(l.layer, l.path, size)
	}
	if err == nil && int64(len(f.content)) > size {
		return nil, ErrTooLarge
	}
	return f, err
}

// stagedBehind returns the staged file that n leads to through a link, or nil.
func (v view) stagedBehind(n Node) *file {
	if n.Real == "" {
		return nil
	}
	if s, _ := v.staged.Get(n.Real); s != nil && !s.file.isLink() {
		return s.file
	}
	return nil
}

// slot returns a copy of what is staged at name, or else the slot that would
// leave the base's own file there as it is.
func (v view) slot(name string) (slot, error) {
	if s, _ := v.staged.Get(name); s != nil {
		return *s, nil
	}
	c, found, err := v.inBase(name)
	if !found || c.dir && !c.link || !c.own() {
		return slot{}, err
	}
	if c.link {
		link, err := v.base.readLink(name)
		return slot{file: link, was: link}, err
	}
	f, err := v.base.read(0, name)
	return slot{file: f, was: f}, err
}

// put stages f, or with nil the absence of a file, at name.
func (v view) put(name string, f *file) error {
	s, err := v.slot(name)
	if err != nil {
		return err
	}
	if s.file = f; f == nil && s.was == nil && len(s.hidden) == 0 {
		v.staged.set(name, nil)
	} else {
		v.staged.set(name, &s)
	}
	return nil
}

// Package tree holds Smelt's staging area and the three roles around it: a
// [Source] makes a [Tree], a [Rule] changes it, and a [Sink] delivers its
// actions. [Run] joins the three.
//
// Paths are relative and slash-separated; see [Clean]. File contents are
// strings, which may hold any bytes. Being immutable, they are shared between
// branches and goroutines without copies.
package tree

import (
	"slices"
	"sync"

	"github.com/spf13/afero"
)

// A Tree is a base file system with changes staged over it. It never writes to
// the base, lists a folder only when something in it is asked for, and reads a
// file at most once, however many branches ask.
//
// Reading follows links. Deleting or renaming a link acts on the link itself, and
// editing a file through one changes the real file, if that is in the Tree. Any
// other change through a link fails with [ErrLink]. Special files are left out.
// Folders exist to hold files: they appear with their first file and go with
// their last.
//
// Version control's folders, such as .git, and [ScratchDir] can be read by name,
// but are never listed or changed.
//
// All methods are safe for concurrent use, on one Tree or on its branches.
// Each is atomic, and one that fails changes nothing.
type Tree struct {
	*state
	// Several handles may share a state. These say what is done with one's reads and reports.
	reader *reader
	owner  string
}

type state struct {
	// mu guards what is staged in the view, and the fields down to skipIgnored. It is taken
	// before the locks of records and derived, and [Tree.Get] lets go of it before it reads a file.
	mu          sync.RWMutex
	view        view
	history     *history
	diagnostics []reported
	skipIgnored bool

	records *records
	derived *derivations
}

// A Layer is one of the file systems that a Tree shows.
type Layer struct {
	// Name is what messages call the layer.
	Name string
	// Dir is the layer's folder on disk, or "" if it has none.
	Dir string
	// Src is the folder in which layers are merged. The default is "src".
	Src string
	// FS holds the layer's files, under relative names. Nil is empty.
	FS afero.Fs
}

// New returns a Tree with nothing staged over base. A nil base is empty.
func New(base afero.Fs) *Tree {
	return NewLayered(Layer{FS: base})
}

// NewLayered returns a Tree whose base is own, and in which own's Src folder
// also shows the files in each lower layer's Src, the first to have a path
// winning. Inherited files are no actions. Writing to one creates an override
// in own; deleting or renaming one fails with [ErrInherited].
func NewLayered(own Layer, lower ...Layer) *Tree {
	return onBase(newBase(append([]Layer{own}, lower...)), newDerivations())
}

func onBase(b *base, derived *derivations) *Tree {
	return &Tree{state: &state{view: bare(b), records: newRecords(), derived: derived}}
}

// Layers returns the Tree's layers, its own first. [Node.Layer] and
// [Entry.Layer] are indexes into it.
func (t *Tree) Layers() []Layer { return slices.Clone(t.view.base.layers) }

// Branch returns a copy of t, in a time that does not depend on the number of
// files. Later changes to either do not show in the other.
func (t *Tree) Branch() *Tree {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.diagnostics = slices.Clip(t.diagnostics)
	branch := &state{
		view:        t.view.clone(),
		diagnostics: t.diagnostics,
		records:     t.records.clone(),
		derived:     t.derived.clone(),
		skipIgnored: t.skipIgnored,
	}
	t.history, branch.history = t.history.branch(t.view)
	return &Tree{state: branch, reader: t.reader}
}

// snapshot returns the present state, for reading without the lock.
func (t *Tree) snapshot() view {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.view.clone()
}

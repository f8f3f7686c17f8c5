package tree

import (
	"cmp"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/git-pkgs/gitignore"
	"github.com/spf13/afero"
)

// Subtree returns a Tree whose root is a folder of t, which need not exist. It starts
// with the changes, diagnostics, inputs and notes that t has in that folder. A link
// that leads out of the folder leads nowhere, so nothing outside can be reached.
//
// t stays as it is until keep is called, once, with the subtree or a branch of it. That
// fails with [ErrChanged] if both have changed one file. Any other Tree is merged in.
// rules.Within does all this for a rule.
func (t *Tree) Subtree(folder string) (sub *Tree, keep func(*Tree) error, err error) {
	outer := t.Branch()
	m, err := mountAt(outer.view, folder)
	if err != nil {
		return nil, nil, fail("enter", folder, err)
	}
	sub = NewLayered(Layer{})
	sub.view.base.layers, sub.view.base.mount, sub.skipIgnored = m.layers(), m, outer.skipIgnored
	outer.view.staged.Ascend(m.below, func(name string, s *slot) bool {
		rest, inside := strings.CutPrefix(name, m.below)
		if inside && rest != "" {
			sub.view.staged.set(rest, s.renamed(m.inner))
		}
		return inside
	})
	copyRecords(sub.state, outer.state, m.holds, m.inner, m.inner)
	read := New(nil).Recording("")
	if t.reader != nil {
		sub.reader = read.reader
	}
	start := sub.Branch()

	return sub, func(result *Tree) error {
		if result = result.Branch(); result.view.base != start.view.base {
			merged := start.Branch()
			if err := merged.Merge(result); err != nil {
				return err
			}
			result = merged
		}
		// A layer that is not on disk goes by its name, wherever it is seen from.
		embedded := map[string]bool{}
		for _, d := range result.Diagnostics() {
			if slices.ContainsFunc(result.Layers()[1:], func(l Layer) bool { return l.Dir == "" && strings.HasPrefix(d.File, l.Name+"/") }) {
				exists, _ := result.Exists(d.File)
				embedded[d.File] = !exists
			}
		}
		outerFile := func(name string) string {
			if embedded[name] {
				return name
			}
			return m.outer(name)
		}
		t.reader.note(mapAll(read.Inputs(""), m.outer)...)
		t.reader.noteHidden(deepMark + m.folder)
		return t.editing("keep", m.folder, func(v view, _ string) error {
			if err := v.atomically(func(v view) error { return m.stage(v, start.view, result.view) }); err != nil {
				return err
			}
			// What the subtree has withdrawn must go here too.
			t.diagnostics = slices.DeleteFunc(slices.Clone(t.diagnostics), func(d reported) bool {
				return m.holds(d.File) && slices.Contains(outer.diagnostics, d)
			})
			copyRecords(t.state, result.state, func(string) bool { return true }, m.outer, outerFile)
			return nil
		})
	}, nil
}

// A mount makes a base show one folder of another Tree's base.
type mount struct {
	// view is the other Tree's when the subtree was made.
	view          view
	folder, below string
}

func mountAt(v view, folder string) (*mount, error) {
	folder, err := v.clean(folder)
	if err != nil {
		return nil, err
	}
	n, _, err := v.find(folder)
	if n.Dir && n.Layer == 0 && n.Real != "" && isInside(n.Real) {
		folder = n.Real
	}
	return &mount{v, folder, prefix(folder)}, cmp.Or(err, v.writable(prefix(folder)+"file"))
}

func (m *mount) holds(name string) bool {
	return name != "" && isInside(name) && within(name, m.folder)
}

// inner returns a path of the other Tree as seen from the folder, and outer turns it back.
func (m *mount) inner(name string) string {
	if relative, err := filepath.Rel(m.folder, name); err == nil && name != "" {
		return filepath.ToSlash(relative)
	}
	return name
}

func (m *mount) outer(name string) string {
	if name == "" || path.IsAbs(name) || filepath.IsAbs(name) {
		return name
	}
	return path.Join(m.folder, name)
}

// stage puts into v what was staged in the subtree between two of its views.
func (m *mount) stage(v, start, end view) error {
	for _, name := range end.staged.since(start.staged) {
		before, _ := m.view.staged.Get(m.below + name)
		if now, _ := v.staged.Get(m.below + name); now != before {
			return at(m.below+name, ErrChanged)
		}
		s, _ := end.staged.Get(name)
		v.staged.set(m.below+name, s.renamed(m.outer))
	}
	return nil
}

// renamed returns a copy of s with other paths in its identities. Nil gives nil.
func (s *slot) renamed(to func(string) string) *slot {
	if s == nil {
		return nil
	}
	next := &slot{file: s.file.renamed(to), was: s.was.renamed(to)}
	for _, id := range s.hidden {
		next.hidden = append(next.hidden, identity{to(id.path), id.created})
	}
	return next
}

func (f *file) renamed(to func(string) string) *file {
	if f == nil {
		return nil
	}
	return &file{f.content, f.mode, identity{to(f.id.path), f.id.created}}
}

// copyRecords copies the diagnostics, inputs and notes of the wanted paths. renameFile is
// for the diagnostics. Nobody else may be using from.
func copyRecords(into, from *state, wanted func(string) bool, rename, renameFile func(string) string) {
	for _, d := range from.diagnostics {
		if wanted(d.File) {
			d.File = renameFile(d.File)
			into.diagnostics = append(into.diagnostics, d)
		}
	}
	into.records.mu.Lock()
	defer into.records.mu.Unlock()
	for output, inputs := range from.records.inputs.Scan {
		if wanted(output) {
			into.records.inputs.Set(rename(output), mapAll(inputs, rename))
		}
	}
	for name, note := range from.records.notes.Scan {
		if wanted(name) {
			into.records.notes.Set(rename(name), note)
		}
	}
}

func mapAll(names []string, to func(string) string) (mapped []string) {
	for _, name := range names {
		mapped = append(mapped, to(name))
	}
	return mapped
}

// layers returns the other Tree's layers, as they are seen from the folder.
func (m *mount) layers() []Layer {
	b := m.view.base
	layers := slices.Clone(b.layers)
	own := &layers[0]
	if own.Src = m.inner(own.Src); within(m.folder, b.layers[0].Src) {
		own.Src = "."
		for i := 1; i < len(layers); i++ {
			layers[i].Src = b.inLayer(i, m.folder)
		}
	}
	if own.Dir != "" {
		own.Dir = filepath.Join(own.Dir, m.folder)
	}
	if own.FS != nil {
		part, _ := fs.Sub(afero.NewIOFS(own.FS), strings.ToValidUTF8(m.folder, "?")) // the path is clean
		own.FS = afero.FromIOFS{FS: part}
	}
	return layers
}

func (m *mount) list(dir string) ([]child, error) {
	children, err := m.view.base.list(m.outer(dir))
	if err != nil {
		return nil, at(dir, err)
	}
	children = slices.Clone(children)
	for i, c := range children {
		if m.holds(c.real) {
			children[i].real = m.inner(c.real)
		} else if c.link && c.own() {
			children[i] = child{name: c.name, link: true, dangling: true, real: "/outside/" + dir + "/" + c.name, layers: c.layers[:1]}
		}
	}
	return children, nil
}

// file returns what the other base has read, as the file at name.
func (m *mount) file(name string, read func(string) (*file, error)) (*file, error) {
	f, err := read(m.outer(name))
	if err != nil {
		return nil, at(name, err)
	}
	return f.renamed(m.inner), nil
}

// scope returns the ignore rules of the folders above.
func (m *mount) scope() (scope, error) {
	s, err := scopeAbove(m.view, m.folder)
	if s.root = path.Join(s.root, m.folder); !s.active() || m.folder != "." && s.matcher.MatchPath(s.root, true) {
		return scope{matcher: gitignore.New("")}, err // as for a project that its repository ignores
	}
	return s, err
}

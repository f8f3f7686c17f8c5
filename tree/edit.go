package tree

import (
	"cmp"
	"io/fs"
	"maps"
	"slices"
	"strings"
)

const defaultMode fs.FileMode = 0o644

// editing runs edit on the clean form of name, under the lock. An edit that
// stages more than once must go through atomically.
func (t *Tree) editing(op, name string, edit func(v view, name string) error) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	clean, err := t.view.clean(name)
	if err == nil {
		err = edit(t.view, clean)
		t.changed(clean)
	}
	return fail(op, clean, err)
}

// atomically keeps what edit stages only if it succeeds.
func (v view) atomically(edit func(v view) error) error {
	trial := v.clone()
	err := edit(trial)
	if err == nil {
		*v.staged = *trial.staged
	}
	return err
}

// Create stages a new file. It fails with [fs.ErrExist] if the Tree has its own
// file at name; an inherited file is overridden.
func (t *Tree) Create(name, content string) error {
	return t.editing("create", name, func(v view, name string) error {
		return v.create(name, &file{content, defaultMode, identity{created: new(byte)}})
	})
}

// Overwrite replaces the content of an existing file, and keeps its mode.
func (t *Tree) Overwrite(name, content string) error {
	return t.editing("overwrite", name, func(v view, name string) error {
		if _, _, err := v.open(name); err != nil {
			return err
		}
		return v.write(name, content, 0)
	})
}

// Write creates or overwrites the file at name.
func (t *Tree) Write(name, content string) error {
	return t.Put(Entry{Path: name, Content: content})
}

// Put is like Write, and also sets the mode.
func (t *Tree) Put(e Entry) error {
	return t.editing("write", e.Path, func(v view, name string) error {
		return v.write(name, e.Content, e.Mode.Perm())
	})
}

// Delete removes a file, or a folder with all that is in it. Deleting an
// override lets the inherited file show again.
func (t *Tree) Delete(name string) error {
	return t.editing("delete", name, func(v view, name string) error {
		n, err := v.lookup(name)
		if err != nil {
			return err
		}
		if !n.Dir {
			_, err := v.take(name)
			return err
		}
		return v.atomically(func(v view) error { return v.takeAll(n, func(string, *file) {}) })
	})
}

// Rename moves a file, or every file of a folder, with its mode. A folder may
// move into a folder that exists, and into its own child; "." is the root. It
// fails with [fs.ErrExist] if a file would replace another. Empty folders are
// deleted, not moved.
func (t *Tree) Rename(from, to string) error {
	return t.RenameAll(map[string]string{from: to})
}

// RenameAll makes several renames at once, from each key to its value, so a
// file may take the name that another leaves.
func (t *Tree) RenameAll(moves map[string]string) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	type landing struct {
		name string
		file *file
	}
	return t.view.atomically(func(v view) error {
		var landings []landing
		for _, name := range slices.Sorted(maps.Keys(moves)) {
			from, err := v.clean(name)
			to, toErr := v.clean(moves[name])
			if err = cmp.Or(err, toErr); err != nil {
				return fail("rename", name, err)
			}
			n, err := v.lookup(from)
			if err == nil && from != to {
				err = v.takeAll(n, func(name string, f *file) {
					if n.Dir {
						landings = append(landings, landing{prefix(to) + strings.TrimPrefix(name, prefix(from)), f})
					} else {
						landings = append(landings, landing{to, f})
					}
				})
			}
			if err != nil {
				return fail("rename", from, err)
			}
			t.changed(from)
			t.changed(to)
		}
		for _, l := range landings {
			if err := v.create(l.name, l.file); err != nil {
				return fail("rename to", l.name, err)
			}
		}
		return nil
	})
}

// Hide takes a file out of the Tree together with the actions that lead to it.
// Unlike Delete it is no action itself: the base's file stays where it is.
func (t *Tree) Hide(name string) error {
	return t.editing("hide", name, func(v view, name string) error {
		n, err := v.lookup(name)
		if err != nil {
			return err
		}
		if n.Dir {
			return ErrIsDir
		}
		hidden := []identity{{path: name}}
		if s, _ := v.staged.Get(name); s != nil {
			hidden = slices.Clone(s.hidden)
			if s.file != nil {
				hidden = append(hidden, s.file.id)
			} else {
				hidden = append(hidden, identity{path: name})
			}
		}
		v.staged.set(name, &slot{hidden: hidden})
		return nil
	})
}

func (v view) create(name string, f *file) error {
	n, found, err := v.find(name)
	switch {
	case err != nil:
		return err
	case found && n.Dir:
		return ErrIsDir
	case found && n.Layer == 0:
		return fs.ErrExist
	}
	if err := v.writable(name); err != nil {
		return err
	}
	return v.put(name, f)
}

// write creates or overwrites. A zero mode keeps the present one.
func (v view) write(name, content string, mode fs.FileMode) error {
	s, err := v.slot(name)
	if err != nil {
		return err
	}
	if s.file == nil {
		// A file that is deleted and written again is overwritten, mode kept.
		if s.was != nil {
			mode = cmp.Or(mode, s.was.mode)
		}
		// Only this bit is inherited, since embedded files are all read-only.
		if mode == 0 {
			if info, err := v.stat(name); err == nil && info.Mode()&0o100 != 0 {
				mode = 0o755
			}
		}
		return v.create(name, &file{content, cmp.Or(mode, defaultMode), identity{created: new(byte)}})
	}
	next := &file{content, cmp.Or(mode, s.file.mode), s.file.id}
	if next.equal(s.file) {
		return nil
	}
	if err := v.writable(name); err != nil {
		return err
	}
	return v.put(name, next)
}

// writable checks the way to name: no link, and no file where a folder must be.
func (v view) writable(name string) error {
	if top, _, _ := strings.Cut(name, "/"); strings.EqualFold(top, ScratchDir) {
		return errScratch
	}
	for step := name; step != "."; step = parent(step) {
		c, found, err := v.base.find(step)
		if err != nil {
			return err
		}
		if found && c.link && c.own() {
			return at(step, ErrLink)
		}
		if step == name {
			continue
		}
		if s, _ := v.staged.Get(step); s != nil && s.file != nil || found && !c.dir && len(s.showing(c)) > 0 {
			return at(step, ErrNotDir)
		}
	}
	return nil
}

// take removes the file at name and returns it.
func (v view) take(name string) (*file, error) {
	f, layer, err := v.open(name)
	if err != nil {
		return nil, err
	}
	if layer != 0 {
		return nil, at(name, ErrInherited)
	}
	if err := v.writable(name); err != nil {
		return nil, err
	}
	return f, v.put(name, nil)
}

// takeAll removes a file or a whole folder, and passes each file to taken.
func (v view) takeAll(n Node, taken func(name string, f *file)) error {
	if !n.Dir {
		f, err := v.take(n.Path)
		if err == nil {
			taken(n.Path, f)
		}
		return err
	}
	if err := v.writable(n.Path); err != nil {
		return err
	}
	children, err := v.list(n.Path)
	if err != nil {
		return err
	}
	for _, child := range children {
		if err := v.takeAll(child, taken); err != nil {
			return err
		}
	}
	return v.dropEmpty(n.Path)
}

// dropEmpty marks dir as deleted if it is an empty folder of the base. Any
// other folder goes by itself with its last file.
func (v view) dropEmpty(dir string) error {
	c, found, err := v.base.find(dir)
	if !found || !c.dir || dir == "." {
		return err
	}
	children, err := v.base.list(dir)
	if err != nil || len(children) > 0 || !c.own() {
		return err
	}
	if err := v.writable(dir); err != nil {
		return err
	}
	v.staged.set(prefix(dir), new(slot))
	return nil
}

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
		before := t.view.staged.log
		err = edit(t.view, clean)
		t.derived.staged(t.view.staged.log, before)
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

// Delete removes a file, a link, or a folder with all that is in it but version
// control's files. Deleting an override lets the inherited file show again.
func (t *Tree) Delete(name string) error {
	return t.editing("delete", name, func(v view, name string) error {
		isFolder, err := v.isFolder(name)
		if err != nil {
			return err
		}
		if !isFolder {
			_, err := v.take(name)
			return err
		}
		return v.atomically(func(v view) error { return v.takeAll(name, nil) })
	})
}

// Rename moves a file, or every file of a folder, with its mode. A folder may
// move into a folder that exists, and into its own child; "." is the root. It
// fails with [fs.ErrExist] if a file would replace another. Empty folders are
// deleted, not moved.
//
// A link moves as a link, and a relative one is respelled where it would otherwise
// lead elsewhere. The root's version control files stay where they are. A folder
// that holds a repository of its own, such as a submodule, is refused.
func (t *Tree) Rename(from, to string) error {
	return t.RenameAll(map[string]string{from: to})
}

// RenameAll makes several renames at once, from each key to its value, so a
// file may take the name that another leaves.
func (t *Tree) RenameAll(moves map[string]string) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	defer func(before *logEntry) { t.derived.staged(t.view.staged.log, before) }(t.view.staged.log)
	type landing struct {
		name, from string
		file       *file
	}
	return t.view.atomically(func(v view) error {
		var landings []landing
		destinations := map[string]string{}
		moved := func(name string) string {
			for from := name; ; from = parent(from) {
				if to, ok := destinations[from]; ok && from == name {
					return to
				} else if ok {
					return prefix(to) + strings.TrimPrefix(name, prefix(from))
				} else if from == "." {
					return name
				}
			}
		}
		for _, name := range slices.Sorted(maps.Keys(moves)) {
			from, err := v.clean(name)
			to, toErr := v.clean(moves[name])
			if err = cmp.Or(err, toErr); err != nil {
				return fail("rename", name, err)
			}
			destinations[from] = to
			if _, err = v.isFolder(from); err == nil && from != to {
				err = v.takeAll(from, func(name string, f *file) { landings = append(landings, landing{moved(name), name, f}) })
			}
			if err != nil {
				return fail("rename", from, err)
			}
		}
		for _, l := range landings {
			if l.file.isLink() {
				l.file = retarget(l.file, l.from, l.name, moved)
			}
			if err := v.create(l.name, l.file); err != nil {
				return fail("rename to", l.name, err)
			}
		}
		return nil
	})
}

// Hide takes a file or a link out of the Tree together with the actions that lead to it.
// Unlike Delete it is no action itself: the base's file stays where it is.
func (t *Tree) Hide(name string) error {
	return t.editing("hide", name, func(v view, name string) error {
		if isFolder, err := v.isFolder(name); err != nil {
			return err
		} else if isFolder {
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

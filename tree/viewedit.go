package tree

import (
	"cmp"
	"errors"
	"io/fs"
	"strings"
)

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
	if s, err := v.slot(name); err != nil {
		return err
	} else if s.file != nil { // a link that leads nowhere
		return at(name, ErrLink)
	}
	return v.put(name, f)
}

// write creates or overwrites. A zero mode keeps the present one.
func (v view) write(name, content string, mode fs.FileMode) error {
	if mode&fs.ModeSymlink != 0 {
		return v.replace(name, content, mode)
	}
	realName, err := v.realFile(name)
	if errors.Is(err, ErrLink) {
		if f, _, _ := v.open(name); f != nil && f.content == content && cmp.Or(mode, f.mode) == f.mode {
			return nil
		}
	}
	if err != nil {
		return err
	}
	s, err := v.slot(realName)
	if name = realName; err != nil {
		return err
	} else if s.file.isLink() { // one that leads to a folder, or nowhere
		return at(name, ErrLink)
	}
	if s.file == nil {
		// A file that is deleted and written again is overwritten, mode kept.
		if s.was != nil && !s.was.isLink() {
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

// replace puts a file or a link at name, in place of any that is there. Unlike
// write, it does not follow a link.
func (v view) replace(name, content string, mode fs.FileMode) error {
	s, err := v.slot(name)
	if err != nil {
		return err
	}
	if s.file == nil {
		return v.create(name, &file{content, mode, identity{created: new(byte)}})
	}
	if err := v.writable(name); err != nil {
		return err
	}
	return v.put(name, &file{content, mode, s.file.id})
}

// writable checks the way to name: nothing reserved, no link, and no file where a
// folder must be.
func (v view) writable(name string) error {
	if reserved := reservedPart(name); reserved != "" {
		return at(name, errReserved(reserved))
	}
	for step := parent(name); step != "."; step = parent(step) {
		c, found, err := v.base.find(step)
		switch s, _ := v.staged.Get(step); {
		case err != nil:
			return err
		case found && c.link && c.own() || s != nil && s.file.isLink():
			return at(step, ErrLink)
		case s != nil && s.file != nil || found && !c.dir && len(s.showing(c)) > 0:
			return at(step, ErrNotDir)
		}
	}
	return nil
}

// isFolder tells a folder from a file or a link, and fails if nothing is at name.
func (v view) isFolder(name string) (bool, error) {
	if link, err := v.linkAt(name); link != nil || err != nil {
		return false, err
	}
	n, err := v.lookup(name)
	return n.Dir, err
}

// take removes the file or link at name and returns it.
func (v view) take(name string) (*file, error) {
	f, err := v.linkAt(name)
	layer := 0
	if f == nil && err == nil {
		f, layer, err = v.open(name)
	}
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

// takeAll removes whatever is at name. For a move, it passes each file and link to moving.
func (v view) takeAll(name string, moving func(name string, f *file)) error {
	isFolder, err := v.isFolder(name)
	if err == fs.ErrNotExist { //nolint:errorlint // a wrapped one is a failure of the base
		return nil
	} else if err != nil {
		return err
	}
	if !isFolder {
		f, err := v.take(name)
		if err == nil && moving != nil {
			moving(name, f)
		}
		return err
	}
	if err := v.writable(name); err != nil {
		return err
	}
	children, err := v.paths(name)
	if moving != nil && len(children) == 0 && v.isSubmodule(name) {
		return at(name, errRepository)
	}
	for i := 0; err == nil && i < len(children); i++ {
		if _, last := split(children[i]); !isReserved(last) {
			err = v.takeAll(children[i], moving)
		} else if moving != nil && name != "." && !strings.EqualFold(last, ScratchDir) {
			err = at(name, errRepository)
		}
	}
	if err != nil {
		return err
	}
	return v.dropEmpty(name)
}

// dropEmpty marks dir as deleted if it is an empty folder of the base. Any
// other folder goes by itself with its last file.
func (v view) dropEmpty(dir string) error {
	c, found, err := v.base.find(dir)
	if !found || !c.dir || c.link || dir == "." {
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

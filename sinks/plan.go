package sinks

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/sys/parallel"
	"github.com/smelt/smelt/tree"
)

// A step is the net change at one path.
type step struct {
	path          string
	before, after *tree.Entry
	fresh         bool        // after is no existing file's successor, so the umask applies
	done          bool        // the disk is as wanted already
	freed         bool        // what is at the path now goes first, by another step
	inNewFolder   bool        // it is staged and placed with its folder
	from          string      // where after is moved from, if it is
	info          fs.FileInfo // what was found at the path, or nil
	owner         owner       // whose after is to be
}

// A stamp tells cheaply whether a file was written to. It is zero for no file.
type stamp struct {
	exists     bool
	size, time int64
}

func stampOf(info fs.FileInfo) stamp {
	if info == nil {
		return stamp{}
	}
	return stamp{true, info.Size(), info.ModTime().UnixNano()}
}

// A plan is a list of steps that the disk was found ready for.
type plan struct {
	steps []*step
	// writes and deletes index steps. The writes of one round may be made in any order.
	writes  [][]int
	deletes []int
	made    []string // folders to make, parents first
	removed []folder // folders that will be empty, children first
	// whole maps each folder that is staged with its files to the outermost such.
	whole map[string]string
	// inTheWay is set when a write needs a path that a delete frees.
	inTheWay bool
}

type folder struct {
	Path string
	Mode fs.FileMode
}

func refuse(name string, cause error) error {
	return &fs.PathError{Op: "commit", Path: name, Err: cause}
}

// isLink is also true of a Windows junction, which Go calls irregular.
func isLink(info fs.FileInfo) bool {
	return info.Mode()&fs.ModeSymlink != 0 || info.Mode().Type() == fs.ModeIrregular
}

func isLinkEntry(e *tree.Entry) bool { return e != nil && e.Mode&fs.ModeSymlink != 0 }

// obstacle says why something cannot be written at, or below.
func obstacle(info fs.FileInfo) error {
	switch {
	case isLink(info):
		return tree.ErrLink
	case info.IsDir():
		return tree.ErrIsDir
	}
	return tree.ErrNotDir
}

// netSteps folds actions into one step per path, and the empty folders to go.
func netSteps(actions []tree.Action) (steps []*step, byPath map[string]*step, folders []string) {
	byPath = make(map[string]*step, len(actions))
	set := func(name string, before, after *tree.Entry) *step {
		if byPath[name] == nil {
			byPath[name] = &step{path: name, before: before}
			steps = append(steps, byPath[name])
		}
		byPath[name].after = after
		return byPath[name]
	}
	for _, a := range actions {
		switch {
		case a.Kind == tree.Rename:
			set(a.From, a.Before, nil)
			set(a.Path, nil, a.After).from = a.From
		case a.Kind == tree.Delete && a.Before.Mode.IsDir():
			folders = append(folders, a.Path)
		default:
			set(a.Path, a.Before, a.After).fresh = a.Kind == tree.Create
		}
	}
	return steps, byPath, folders
}

// A checker works out a plan without writing anything.
type checker struct {
	disk
	plan
	caseBlind bool
	going     map[string]string      // by key: files and folders that will be gone
	dirs      map[string]fs.FileInfo // what is at each ancestor, nil for nothing
}

// key is equal for paths that the disk does not tell apart.
func (c *checker) key(name string) string {
	if c.caseBlind {
		return strings.ToLower(name)
	}
	return name
}

func (d disk) check(ctx context.Context, actions []tree.Action) (plan, error) {
	probe, err := d.stat(strings.ToUpper(ignoreFile))
	if err != nil {
		return plan{}, err
	}
	root, err := d.stat(".")
	if err != nil {
		return plan{}, err
	}
	c := checker{disk: d, caseBlind: probe != nil, going: map[string]string{}, dirs: map[string]fs.FileInfo{".": root}}
	steps, byPath, folders := netSteps(actions)
	var deletes, writes []*step
	for _, s := range steps {
		if d.windows && s.after != nil {
			if err := checkWindowsName(s.path); err != nil {
				return plan{}, err
			}
		}
		if err := c.lookAbove(s.path); err != nil {
			return plan{}, err
		}
		if s.after == nil {
			deletes = append(deletes, s)
			c.going[c.key(s.path)] = s.path
		} else {
			writes = append(writes, s)
		}
	}
	if err := c.findEmptied(deletes, writes, folders); err != nil {
		return plan{}, err
	}
	if err := c.findRoom(writes); err != nil {
		return plan{}, err
	}
	if err := parallel.Each(ctx, steps, func(_ int, s *step) error { return c.compare(s) }); err != nil {
		return plan{}, err
	}
	if err := c.checkSpelling(deletes, writes); err != nil {
		return plan{}, err
	}
	for _, s := range writes {
		s.owner = c.ownerFor(s, byPath)
	}
	c.steps = slices.DeleteFunc(steps, func(s *step) bool { return s.done })
	// Only a folder that is made in place takes after a setgid one.
	if d.renamesFolders && !c.inTheWay && !slices.ContainsFunc(c.made, func(dir string) bool { return isSetgid(c.nearestFolder(dir)) }) {
		c.findWholeFolders()
	}
	err = c.order(ctx, d.needs)
	return c.plan, err
}

// lookAbove notes what is at each ancestor of name, and refuses links.
func (c *checker) lookAbove(name string) error {
	dir := path.Dir(name)
	if _, known := c.dirs[dir]; known || dir == "." {
		return nil
	}
	if err := c.lookAbove(dir); err != nil {
		return err
	}
	info, err := c.stat(dir)
	if info != nil && isLink(info) {
		return refuse(dir, tree.ErrLink)
	}
	c.dirs[dir] = info
	return err
}

// findEmptied plans the removal of the folders in which nothing will be left.
func (c *checker) findEmptied(deletes, writes []*step, folders []string) error {
	candidates := map[string]bool{}
	for _, dir := range folders {
		if err := c.lookAbove(dir + "/any"); err != nil {
			return err
		}
		forAncestors(dir+"/any", func(dir string) { candidates[dir] = true })
	}
	for _, s := range deletes {
		forAncestors(s.path, func(dir string) { candidates[dir] = true })
	}
	for _, s := range writes {
		forAncestors(s.path, func(dir string) { delete(candidates, dir) })
	}
	for _, dir := range c.keepFolders {
		delete(candidates, dir)
	}
	for _, dir := range slices.Backward(slices.Sorted(maps.Keys(candidates))) {
		info := c.dirs[dir]
		if info == nil || !info.IsDir() {
			continue
		}
		names, err := c.names(dir)
		if err != nil {
			return err
		}
		if !slices.ContainsFunc(names, func(name string) bool { return c.going[c.key(dir+"/"+name)] == "" }) {
			c.going[c.key(dir)] = dir
			c.removed = append(c.removed, folder{dir, info.Mode().Perm()})
		}
	}
	return nil
}

func forAncestors(name string, visit func(dir string)) {
	for i := strings.LastIndexByte(name, '/'); i > 0; i = strings.LastIndexByte(name, '/') {
		name = name[:i]
		visit(name)
	}
}

// findRoom plans the folders that the writes need.
func (c *checker) findRoom(writes []*step) error {
	needed, written := map[string]bool{}, map[string]string{}
	for _, s := range writes {
		if other, clash := written[c.key(s.path)]; clash {
			return refuse(s.path, fmt.Errorf("%w: this disk treats it as the same name as %s", fs.ErrExist, other))
		}
		if err := c.checkLength(s.path); err != nil {
			return err
		}
		written[c.key(s.path)] = s.path
		c.inTheWay = c.inTheWay || c.going[c.key(s.path)] != ""
		forAncestors(s.path, func(dir string) { needed[dir] = true })
	}
	for _, dir := range slices.Sorted(maps.Keys(needed)) {
		switch info := c.dirs[dir]; {
		case c.going[c.key(dir)] != "":
			c.inTheWay = true
			fallthrough
		case info == nil:
			c.made = append(c.made, dir)
		case !info.IsDir():
			return refuse(dir, tree.ErrNotDir)
		}
	}
	return nil
}

// compare checks that the file on disk is the one that the step expects.
func (c *checker) compare(s *step) error {
	var info fs.FileInfo
	var err error
	dir := path.Dir(s.path)
	s.freed = s.after != nil && c.going[c.key(s.path)] != ""
	if !s.freed && (dir == "." || c.dirs[dir] != nil) {
		info, err = c.stat(s.path)
	}
	switch {
	case err != nil:
		return err
	case info == nil && s.before != nil && s.after != nil:
		return refuse(s.path, errChanged)
	case info == nil || info.IsDir() && s.after == nil:
		s.done = s.after == nil
		return nil
	case info.IsDir() || isLink(info) && !isLinkEntry(s.before) && !isLinkEntry(s.after):
		return refuse(s.path, obstacle(info))
	case !info.Mode().IsRegular() && !isLink(info):
		return refuse(s.path, errors.New("is not a regular file"))
	}
	s.info = info
	now, err := c.entry(s.path, info)
	if err != nil {
		return err
	}
	holds := func(e *tree.Entry) bool {
		return e != nil && e.Content == now.Content && isLinkEntry(e) == isLink(info)
	}
	if s.after != nil && s.before != nil && s.after.Mode == s.before.Mode && isLinkEntry(s.after) == isLink(info) {
		s.after = &tree.Entry{Content: s.after.Content, Mode: now.Mode}
	}
	switch {
	case holds(s.after):
		s.done = now.Mode == s.after.Mode || s.fresh && now.Mode&0o100 == s.after.Mode&0o100
	case s.before == nil:
		return refuse(s.path, fs.ErrExist)
	case !holds(s.before):
		return refuse(s.path, errChanged)
	}
	s.before = now
	return nil
}

var errChanged = fmt.Errorf("%w, so nothing was written; run again", tree.ErrChanged)

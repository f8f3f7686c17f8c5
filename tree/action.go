package tree

import (
	"cmp"
	"io/fs"
	"slices"
	"strings"
)

// Kind says what an [Action] does.
type Kind string

// The kinds of action, in the order in which they are listed and apply.
const (
	Delete    Kind = "delete"
	Rename    Kind = "rename"
	Create    Kind = "create"
	Overwrite Kind = "overwrite"
)

// An Action is one change to the base.
type Action struct {
	Kind Kind   `json:"kind"`
	Path string `json:"path"`
	// From is where a renamed file was.
	From string `json:"from,omitempty"`
	// Before is the file that the action expects, and nil for a create. After
	// is the file that it leaves, and nil for a delete. A rename changes only
	// the path; an overwrite of the new path carries any other change.
	//
	// Folders come and go with their files and have no actions, except that
	// deleting an empty folder is a delete whose Before.Mode is [fs.ModeDir].
	// A link that is moved or deleted has [fs.ModeSymlink] in its Mode, and its
	// target as its Content.
	Before *Entry `json:"-"`
	After  *Entry `json:"-"`
}

// String returns the action as one line, such as "rename a.txt -> b.txt".
func (a Action) String() string {
	if a.Kind == Rename {
		return string(a.Kind) + " " + a.From + " -> " + a.Path
	}
	return string(a.Kind) + " " + a.Path
}

// Actions returns the net change against the base, whatever calls led to it:
// deletes, then renames, creates and overwrites, each by path. A file that ends
// up as it began has no action. A rename only ever goes to a path that was
// free, so swapping two files is two overwrites.
func (t *Tree) Actions() []Action {
	v := t.snapshot()
	return diff(bare(v.base), v)
}

// A change is what happened at one path between two views.
type change struct {
	path          string
	before, after *file
}

// diff returns the actions that lead from old to now, which derives from it.
func diff(old, now view) []Action {
	changes, folders := changesBetween(old, now)
	landed := map[identity]*change{} // files now at a path that was free
	for _, c := range changes {
		if c.before == nil && c.after != nil {
			landed[c.after.id] = c
		}
	}

	var deletes, renames, creates, overwrites []Action
	for _, c := range changes {
		if c.before == nil {
			continue
		}
		if to := landed[c.before.id]; to != nil {
			renames = append(renames, Action{Kind: Rename, Path: to.path, From: c.path, Before: c.before.at(c.path), After: c.before.at(to.path)})
			to.before, c.before = c.before, nil
			delete(landed, to.before.id)
		}
	}
	for _, c := range changes {
		action := Action{Path: c.path, Before: c.before.at(c.path), After: c.after.at(c.path)}
		switch {
		case c.before == nil && c.after == nil:
		case c.after == nil:
			action.Kind = Delete
			deletes = append(deletes, action)
		case c.before == nil:
			action.Kind = Create
			creates = append(creates, action)
		case !c.before.equal(c.after):
			action.Kind = Overwrite
			overwrites = append(overwrites, action)
		}
	}
	for _, dir := range folders {
		deletes = append(deletes, Action{Kind: Delete, Path: dir, Before: &Entry{Path: dir, Mode: fs.ModeDir}})
	}
	byPath := func(a, b Action) int { return cmp.Compare(a.Path, b.Path) }
	slices.SortFunc(deletes, byPath)
	slices.SortFunc(renames, byPath)
	return slices.Concat(deletes, renames, creates, overwrites)
}

// changesBetween returns the changed paths in order, and the empty folders that
// were deleted. What was hidden counts as never having been there.
func changesBetween(old, now view) (changes []*change, folders []string) {
	hidden := map[identity]bool{}
	for _, name := range now.staged.since(old.staged) {
		earlier, _ := old.staged.Get(name)
		s, _ := now.staged.Get(name)
		switch dir, marker := strings.CutSuffix(name, "/"); {
		case earlier == s:
			continue
		case s == nil:
			changes = append(changes, &change{name, earlier.file, nil})
			continue
		case marker:
			if n, found, _ := now.find(dir); !found || !n.Dir {
				folders = append(folders, dir)
			}
		case earlier == nil || len(s.hidden) > len(earlier.hidden):
			changes = append(changes, &change{name, s.was, s.file})
		default:
			changes = append(changes, &change{name, earlier.file, s.file})
		}
		for _, id := range s.hidden {
			hidden[id] = true
		}
	}
	for _, c := range changes {
		if c.before != nil && hidden[c.before.id] {
			c.before = nil
		}
	}
	return changes, folders
}

// at returns f as an Entry, or nil for nil.
func (f *file) at(name string) *Entry {
	if f == nil {
		return nil
	}
	return &Entry{Path: name, Content: f.content, Mode: f.mode}
}

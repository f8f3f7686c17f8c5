package tree

import (
	"path/filepath"
	"sync"
)

// Recording returns a handle on t through which every read, also of a result of
// [Derive], is added to the inputs of output. Changes made through it are t's own.
func (t *Tree) Recording(output string) *Tree {
	return &Tree{state: t.state, reader: &reader{output: output, into: t.state}, owner: t.owner}
}

// DependOn counts paths as read, for a Tree from [Derive] or [Tree.Recording]. It is
// for what is read some other way, such as a file on disk. The paths are as for
// [Tree.AddInputs].
func (t *Tree) DependOn(paths ...string) { t.reader.note(paths...) }

// reads is what a computation has looked at.
type reads struct {
	paths []string
	// hidden are dependencies that are no inputs: what links lead to, and whole folders.
	hidden  []string
	results []*result
}

// A reader takes note of what is read through one handle. A nil one does nothing.
type reader struct {
	// With an output, reads go straight to its inputs.
	output string
	into   *state

	mu sync.Mutex
	reads
	spoiled bool
}

func (r *reader) note(paths ...string) {
	if r == nil {
		return
	} else if r.into != nil {
		r.into.addInputs(r.output, paths, r.output)
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, name := range paths {
		if name = filepath.ToSlash(name); len(r.paths) == 0 || r.paths[len(r.paths)-1] != name {
			r.paths = append(r.paths, name)
		}
	}
}

// noteIn notes a path of a view, and the one that it leads to through a link.
func (r *reader) noteIn(v view, name string) {
	if r == nil || name == "" {
		return
	}
	r.note(name)
	if c, _, _ := v.base.find(name); c.real != "" {
		r.noteHidden(c.real)
	}
}

func (r *reader) noteHidden(dependency string) {
	if r != nil && r.into == nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		r.hidden = append(r.hidden, dependency)
	}
}

func (r *reader) noteResult(used *result) {
	switch {
	case r == nil:
	case r.into != nil && len(used.results) == 0:
		r.note(used.paths...)
	case r.into != nil:
		var paths []string
		seen := map[*result]bool{}
		for queue := []*result{used}; len(queue) > 0; queue = queue[1:] {
			if !seen[queue[0]] {
				seen[queue[0]], paths, queue = true, append(paths, queue[0].paths...), append(queue, queue[0].results...)
			}
		}
		r.note(paths...)
	default:
		r.mu.Lock()
		defer r.mu.Unlock()
		r.results, r.spoiled = append(r.results, used), r.spoiled || used.spoiled
	}
}

package tree

import (
	"path/filepath"
	"slices"
	"sync"
)

// Recording returns a handle on t through which every read, also of a result of
// [Derive], is added to the inputs of output. Changes made through it are t's own.
func (t *Tree) Recording(output string) *Tree {
	return &Tree{state: t.state, reader: &reader{output: output, into: t.records}, owner: t.owner}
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
	into   *records

	mu sync.Mutex
	// With an output, reads holds the first few that have gone there, to spare their repeats.
	reads
}

// few is the length of a list in which a repeat is cheap to find.
const few = 64

func (r *reader) note(paths ...string) {
	if r == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.into != nil {
		if len(paths) != 1 || addNew(&r.paths, paths[0]) {
			r.into.addInputs(r.output, paths, r.output)
		}
		return
	}
	for _, name := range paths {
		if name = filepath.ToSlash(name); !isAmongLast(r.paths, name) {
			r.paths = append(r.paths, name)
		}
	}
}

// addNew adds an item that a list lacks, while that is short, and reports whether it was lacking.
func addNew[T comparable](seen *[]T, item T) bool {
	if slices.Contains(*seen, item) {
		return false
	} else if len(*seen) < few {
		*seen = append(*seen, item)
	}
	return true
}

func isAmongLast[T comparable](list []T, item T) bool {
	return slices.Contains(list[max(len(list)-8, 0):], item)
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
	if r == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.into != nil {
		if addNew(&r.results, used) {
			r.into.addInputs(r.output, used.allPaths(), r.output)
		}
	} else if !isAmongLast(r.results, used) {
		r.results = append(r.results, used)
	}
}

// allPaths returns what a result has read, also through other results.
func (r *result) allPaths() (paths []string) {
	if len(r.results) == 0 {
		return r.paths
	}
	seen := map[*result]bool{}
	for queue := []*result{r}; len(queue) > 0; queue = queue[1:] {
		if !seen[queue[0]] {
			seen[queue[0]], paths, queue = true, append(paths, queue[0].paths...), append(queue, queue[0].results...)
		}
	}
	return paths
}

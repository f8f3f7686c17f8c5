package tree

import (
	"iter"
	"slices"
	"sync"

	"github.com/tidwall/btree"
)

// records holds what rules have said about paths.
type records struct {
	mu     sync.Mutex
	inputs *btree.Map[string, []string]
	notes  *btree.Map[string, string]
}

func newRecords() *records {
	return &records{inputs: new(btree.Map[string, []string]), notes: new(btree.Map[string, string])}
}

func (r *records) clone() *records {
	r.mu.Lock()
	defer r.mu.Unlock()
	return &records{inputs: r.inputs.Copy(), notes: r.notes.Copy()}
}

// merge adds the inputs of other, which nobody else uses, and its notes on paths that
// have changed or have none here.
func (r *records) merge(other *records, changed map[string]bool) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for name, note := range other.notes.Scan {
		if _, known := r.notes.Get(name); !known || changed[name] {
			r.notes.Set(name, note)
		}
	}
	for output, names := range other.inputs.Scan {
		// A branch brings back all that it started with.
		if known, ok := r.inputs.Get(output); !ok || !slices.Equal(known, names) {
			r.inputs.Set(output, sortedSet(slices.Concat(known, names)))
		}
	}
}

// AddInputs records that the file at output is made from inputs, so that a
// watcher knows when to make it again. An input is a clean path in the Tree or
// an absolute path on disk, and need not exist. A file stands for its content,
// a folder for the names that are directly in it. [Tree.Recording] adds inputs as
// they are read.
func (t *Tree) AddInputs(output string, inputs ...string) { t.records.addInputs(output, inputs, "") }

func (r *records) addInputs(output string, inputs []string, except string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	known, found := r.inputs.Get(output)
	all := slices.Clip(known) // which branches share
	for _, name := range inputs {
		if name != except && !slices.Contains(all[:min(len(all), few)], name) {
			all = append(all, name)
		}
	}
	if !found || len(all) > len(known) {
		r.inputs.Set(output, all)
	}
}

// Inputs returns the sorted inputs recorded for output.
func (t *Tree) Inputs(output string) []string {
	t.records.mu.Lock()
	defer t.records.mu.Unlock()
	inputs, _ := t.records.inputs.Get(output)
	return sortedSet(inputs)
}

func sortedSet(names []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// Outputs yields, in order, the paths that have inputs recorded.
func (t *Tree) Outputs() iter.Seq[string] {
	t.records.mu.Lock()
	defer t.records.mu.Unlock()
	return slices.Values(t.records.inputs.Keys())
}

// HasInputs reports whether any inputs are recorded for output.
func (t *Tree) HasInputs(output string) bool {
	t.records.mu.Lock()
	defer t.records.mu.Unlock()
	inputs, _ := t.records.inputs.Get(output)
	return len(inputs) > 0
}

// SetNote leaves a note on a path for later rules, such as how far a file has been
// built. Notes follow branches and merges, and no sink writes them.
func (t *Tree) SetNote(name, note string) {
	t.records.mu.Lock()
	defer t.records.mu.Unlock()
	t.records.notes.Set(name, note)
}

// Note returns the note on a path, or "".
func (t *Tree) Note(name string) string {
	t.records.mu.Lock()
	defer t.records.mu.Unlock()
	note, _ := t.records.notes.Get(name)
	return note
}

package tree

import (
	"iter"
	"slices"
)

// AddInputs records that the file at output is made from inputs, so that a
// watcher knows when to make it again. An input is a clean path in the Tree or
// an absolute path on disk, and need not exist. A file stands for its content,
// a folder for the names that are directly in it.
func (t *Tree) AddInputs(output string, inputs ...string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	known, _ := t.inputs.Get(output)
	t.inputs.Set(output, slices.Concat(known, inputs))
}

// Inputs returns the sorted inputs recorded for output.
func (t *Tree) Inputs(output string) []string {
	t.mu.RLock()
	defer t.mu.RUnlock()
	inputs, _ := t.inputs.Get(output)
	return sortedSet(inputs)
}

func sortedSet(names []string) []string {
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

// Outputs yields, in order, the paths that have inputs recorded.
func (t *Tree) Outputs() iter.Seq[string] {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return slices.Values(t.inputs.Keys())
}

// HasInputs reports whether any inputs are recorded for output.
func (t *Tree) HasInputs(output string) bool {
	t.mu.RLock()
	defer t.mu.RUnlock()
	inputs, _ := t.inputs.Get(output)
	return len(inputs) > 0
}

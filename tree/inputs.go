package tree

import (
	"iter"
	"slices"
)

// AddInputs records that the file at output is made from inputs, so that a
// watcher knows when to make it again. An input is a clean path in the Tree or
// an absolute path on disk, and need not exist. A file stands for its content,
// a folder for the names that are directly in it. [Tree.Recording] adds inputs as
// they are read.
func (t *Tree) AddInputs(output string, inputs ...string) { t.addInputs(output, inputs, "") }

func (s *state) addInputs(output string, inputs []string, except string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	known, found := s.inputs.Get(output)
	all := slices.Clip(known) // which branches share
	for _, name := range inputs {
		const few = 64 // among which a repeat is cheap to find
		if name != except && !slices.Contains(all[:min(len(all), few)], name) {
			all = append(all, name)
		}
	}
	if !found || len(all) > len(known) {
		s.inputs.Set(output, all)
	}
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

// SetNote leaves a note on a path for later rules, such as how far a file has been
// built. Notes follow branches and merges, and no sink writes them.
func (t *Tree) SetNote(name, note string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.notes.Set(name, note)
}

// Note returns the note on a path, or "".
func (t *Tree) Note(name string) string {
	t.mu.RLock()
	defer t.mu.RUnlock()
	note, _ := t.notes.Get(name)
	return note
}

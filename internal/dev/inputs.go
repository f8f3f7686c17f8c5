package dev

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/smelt/smelt/internal/dev/watch"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/tree"
)

// outerInputs returns the absolute paths of what a build has read beyond the
// watch on the source folders, but for layers that are not to be watched.
func (b *builder) outerInputs(t *tree.Tree) []string {
	inputs := map[string]bool{}
	for output := range t.Outputs() {
		for _, input := range t.Inputs(output) {
			rest, inSources := source.Under(input, b.config.Layers[0].Src)
			if !inSources {
				inputs[input] = true
			} else if isSkipped(rest) {
				for _, layer := range b.config.Layers {
					if layer.WatchForChanges && layer.Dir != "" {
						inputs[filepath.Join(layer.Dir, layer.Src, rest)] = true
					}
				}
			}
		}
	}
	var names []string
	for _, name := range slices.Sorted(maps.Keys(inputs)) {
		if !filepath.IsAbs(name) {
			name = filepath.Join(b.config.Root, name)
		}
		if !slices.ContainsFunc(b.config.Layers[1:], func(l config.Layer) bool { return !l.WatchForChanges && l.Dir != "" && watch.Within(name, l.Dir) }) {
			names = append(names, name)
		}
	}
	return names
}

// isSkipped reports whether a path leads through a folder that a deep watch
// leaves out.
func isSkipped(name string) bool {
	for part := range strings.SplitSeq(name, "/") {
		if part != "." && watch.Skips(part) {
			return true
		}
	}
	return false
}

// watchInputs watches files and folders that have been read since start. It
// returns those that may have changed between the reading and the watching.
func (b *builder) watchInputs(inputs []string, start time.Time) (missed []string) {
	added := map[string]bool{}
	for _, name := range inputs {
		dirs := []string{filepath.Dir(name)}
		// An input may be a folder, or become one.
		if info, err := os.Stat(name); err == nil && info.IsDir() || err != nil && filepath.Ext(name) == "" {
			dirs = append(dirs, name)
		}
		isNew := false
		for _, dir := range dirs {
			added[dir] = added[dir] || b.watch(dir, false)
			isNew = isNew || added[dir]
		}
		if isNew && modifiedSince(name, start) {
			missed = append(missed, name)
		}
	}
	return missed
}

// modifiedSince errs towards true, since a disk's clock may be coarse. For a
// path that is missing it asks the nearest folder above.
func modifiedSince(name string, start time.Time) bool {
	for ; name != filepath.Dir(name); name = filepath.Dir(name) {
		if info, err := os.Stat(name); err == nil {
			return info.ModTime().After(start.Add(-watch.CoarsestClock))
		}
	}
	return false
}

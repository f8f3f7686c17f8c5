package dev

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/dev/watch"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/internal/theme/folder"
)

// ConcernsConfig reports whether a changed path is, or holds, one that the
// config was read from, or could stand for that in an import.
func ConcernsConfig(c *config.Config, name string) bool {
	return slices.ContainsFunc(c.Inputs, func(input string) bool {
		return watch.Within(input, name) || bundle.Understands(filepath.Ext(name)) && stem(input) == stem(name)
	})
}

func stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// InTree returns the paths at which the Tree shows a path on disk.
func InTree(c *config.Config, name string) (names []string) {
	src := c.Layers[0].Src
	if watch.Within(name, c.Root) {
		names = append(names, c.Relative(name))
	}
	for _, layer := range c.Layers[1:] {
		dir := filepath.Join(layer.Dir, layer.Src)
		if layer.Dir != "" && watch.Within(name, dir) {
			names = append(names, path.Join(src, filepath.ToSlash(name[len(dir):])))
		} else if layer.Dir != "" && watch.Within(dir, name) {
			names = append(names, src)
		}
	}
	return names
}

// absorb has the Tree and the graph take note of changes, and returns those that
// call for a build.
func (b *builder) absorb(paths []string) []string {
	if b.base == nil {
		return []string{"."}
	}
	var all []string
	for _, name := range paths {
		all = append(all, InTree(b.config, name)...)
	}
	b.base = b.base.Reload(append(all, paths...)...)
	// A rebuild keeps the other components' metadata, unless somebody has changed it.
	if name := b.config.Metadata; name != "" && b.graph.content(b.base, name) != b.graph.metadata {
		b.graph.spoilAll()
	}
	var relevant []string
	for _, name := range paths {
		before, matters := len(b.graph.dirty), b.project.IsExtended() && !watch.Within(name, b.config.Root)
		b.graph.touch(b.base, filepath.ToSlash(name))
		for _, inTree := range InTree(b.config, name) {
			b.graph.touch(b.base, inTree)
			matters = matters || b.mayMatter(inTree)
		}
		// After a failure, anything may be the cure: a package that is installed, say.
		if matters || len(b.graph.dirty) > before || b.failed && !isScratch(name) {
			relevant = append(relevant, name)
		}
	}
	return b.goneLast(relevant)
}

// goneLast returns paths relative to the root. What is gone comes last, since it is often
// an editor's draft.
func (b *builder) goneLast(paths []string) []string {
	var there, gone []string
	for _, name := range paths {
		if _, err := os.Lstat(name); err != nil {
			gone = append(gone, b.config.Relative(name))
		} else {
			there = append(there, b.config.Relative(name))
		}
	}
	return append(there, gone...)
}

func isScratch(name string) bool {
	base := filepath.Base(name)
	return base[0] == '.' || strings.HasSuffix(base, "~") || strings.HasSuffix(base, ".log")
}

// holdsSettings tells a dot-file that a rule may read, such as .env, from what tools leave.
func holdsSettings(name string) bool {
	base := path.Base(name)
	return base[0] == '.' && !slices.Contains([]string{".smelt", ".git", ".DS_Store"}, base) &&
		!slices.Contains([]string{".log", ".swp", ".swx", ".tmp"}, path.Ext(base)) && !strings.HasSuffix(base, "~")
}

// mayMatter reports whether a change that no output depends on could still be a
// new component, a stray built file, or news for validation.
func (b *builder) mayMatter(name string) bool {
	if _, known := b.graph.outputs.Get(name); known || isScratch(name) && (!holdsSettings(name) || !b.project.IsExtended()) {
		return false
	}
	if hash, ours := b.ours[name]; ours {
		return b.graph.content(b.base, name) != hash
	} else if b.project.IsExtended() || path.Dir(name) == path.Join(b.config.ThemeDir, folder.Assets) && component.IsBuilt(path.Base(name)) {
		return true
	}
	if rest, isAsset := source.Under(name, path.Join(b.config.ThemeDir, folder.Assets)); isAsset && rest != "." && path.Ext(name) != ".liquid" && name != b.config.Metadata {
		return false // only the assets that are Liquid are validated
	}
	dirs := []string{b.config.Layers[0].Src, b.config.Metadata}
	for _, dir := range themeFolders() {
		dirs = append(dirs, path.Join(b.config.ThemeDir, dir))
	}
	return slices.ContainsFunc(dirs, func(dir string) bool {
		_, inside := source.Under(name, dir)
		_, around := source.Under(dir, name)
		return dir != "" && (inside || around)
	})
}

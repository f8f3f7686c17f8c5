package theme

import (
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"sync"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// addPluginInputs records, for an output made from files, what their plugins read.
func (p *pass) addPluginInputs(c *component.Component, files ...string) error {
	done := map[*Plugin]bool{nil: true}
	for _, file := range files {
		plugin := p.pluginFor(file)
		if done[plugin] {
			continue
		}
		done[plugin] = true
		for _, pattern := range plugin.Inputs {
			inputs, err := p.globs[pattern]()
			if err != nil {
				return err
			}
			p.tree.AddInputs(p.output(c), inputs...)
		}
	}
	return nil
}

// prepareGlobs has each of the plugins' globs matched once, when it is needed.
func (p *pass) prepareGlobs() {
	p.globs = map[string]func() ([]string, error){}
	for _, plugin := range p.plugins {
		for _, pattern := range plugin.Inputs {
			p.globs[pattern] = sync.OnceValues(func() ([]string, error) { return p.globInputs(path.Clean(pattern)) })
		}
	}
}

// globInputs returns a glob's matches, and the folders in which more could appear.
func (p *pass) globInputs(pattern string) ([]string, error) {
	dir, rest := doublestar.SplitPattern(pattern)
	if fs.ValidPath(dir) {
		return tree.Memo(p.tree, dir, "plugin inputs "+pattern, func() ([]string, error) {
			found, err := p.tree.Glob(pattern)
			return append(append(found, globFolders(p.tree.FS(), pattern)...), dir), err
		})
	}
	root := p.tree.Layers()[0].Dir
	if !p.bundling.Disk || root == "" {
		return nil, nil
	}
	if !filepath.IsAbs(dir) {
		// The command runs in the root, from which ".." does not lead back through a link.
		if resolved, err := filepath.EvalSymlinks(root); err == nil {
			root = resolved
		}
		dir = filepath.Join(root, dir)
	}
	disk := os.DirFS(dir)
	found, err := doublestar.Glob(disk, rest, doublestar.WithFilesOnly())
	inputs := []string{dir}
	for _, name := range append(found, globFolders(disk, rest)...) {
		inputs = append(inputs, filepath.Join(dir, name))
	}
	return inputs, err
}

// globFolders returns the folders on the way to a glob's matches, from the first
// wildcard on.
func globFolders(fsys fs.FS, pattern string) (folders []string) {
	start, _ := doublestar.SplitPattern(pattern)
	if path.Base(pattern) != "**" {
		pattern = path.Dir(pattern)
	}
	for ; len(pattern) > len(start) || start == "." && pattern != "."; pattern = path.Dir(pattern) {
		_ = doublestar.GlobWalk(fsys, pattern, func(name string, entry fs.DirEntry) error { // a part of a glob may be none
			if entry.IsDir() {
				folders = append(folders, name)
			}
			return nil
		})
	}
	return folders
}

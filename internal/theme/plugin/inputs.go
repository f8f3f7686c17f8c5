package plugin

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/smelt/smelt/tree"
)

// DependOnInputs counts as read what the plugins for some files read. With disk, that
// may lie outside the Tree.
func (s Set) DependOnInputs(t *tree.Tree, disk bool, files []string) error {
	for _, p := range s {
		if !slices.ContainsFunc(files, func(name string) bool { return path.Ext(name) == p.Extension }) {
			continue
		}
		for _, pattern := range p.Inputs {
			_, err := tree.Derive(t, fmt.Sprint("plugin inputs ", disk, pattern), func(t *tree.Tree) (struct{}, error) {
				inputs, err := globInputs(t, disk, path.Clean(pattern))
				t.DependOn(inputs...)
				return struct{}{}, err
			})
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// globInputs returns a glob's matches, and the folders in which more could appear.
func globInputs(t *tree.Tree, onDisk bool, pattern string) ([]string, error) {
	dir, rest := doublestar.SplitPattern(pattern)
	if fs.ValidPath(dir) {
		found, err := t.Glob(pattern) // which records the folders
		return append(found, dir), err
	}
	root := t.Layers()[0].Dir
	if !onDisk || root == "" {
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

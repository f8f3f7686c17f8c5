package runtimenames

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/tree"
)

// Scripts returns the project's scripts and stylesheets outside the skipped folders:
// the sources and configs of its other tools. It leaves out folders that are hidden,
// vendored, ignored by git or linked, and whatever cannot be read as text.
func Scripts(t *tree.Tree, skipped ...string) (files []source.File, err error) {
	vendored := []string{"node_modules", "bower_components", "jspm_packages", "vendor", "third_party"}
	for dirs := []string{"."}; len(dirs) > 0; dirs = dirs[1:] {
		nodes, err := t.List(dirs[0])
		if err != nil && !errors.Is(err, fs.ErrPermission) {
			return nil, err
		}
		for _, n := range nodes {
			switch name := n.Name(); {
			case n.Dir:
				hidden := name[0] == '.' && name != ".config"
				if n.Link || hidden || slices.Contains(vendored, name) || slices.Contains(skipped, n.Path) {
					continue
				}
				if ignored, _ := t.Ignored(n.Path); !ignored { // rules that cannot be read ignore nothing
					dirs = append(dirs, n.Path)
				}
			case isScript(name):
				if file, _ := source.ReadAny(t, n.Path); file.Text != "" {
					files = append(files, file)
				}
			}
		}
	}
	return files, nil
}

// isScript reports whether a file holds a script or a stylesheet.
func isScript(name string) bool {
	return bundle.HasImports(name) && !strings.HasSuffix(name, ".d.ts") || path.Ext(name) == ".vue" || path.Ext(name) == ".svelte"
}

// isToolConfig reports whether a script is by its name a build tool's, which no browser runs.
func isToolConfig(name string) bool {
	base := strings.ToLower(path.Base(name))
	tool, _, _ := strings.Cut(base, ".")
	return path.Dir(name) == "." && strings.Contains(base, ".config.") || slices.Contains([]string{"", "gruntfile", "gulpfile", "webpack"}, tool)
}

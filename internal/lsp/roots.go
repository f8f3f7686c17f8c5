package lsp

import (
	"cmp"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/smelt/smelt/internal/dev/watch"
	"github.com/smelt/smelt/internal/lsp/protocol"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/config"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/model"
)

func exists(dir string, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool {
		_, err := os.Stat(filepath.Join(dir, name))
		return err == nil
	})
}

func hasConfig(dir string) bool { return exists(dir, config.FileNames()...) }

// isRoot reports whether a folder without a config is where `smelt check` would be run.
func isRoot(dir string) bool {
	return exists(dir, "layout/theme.liquid", model.SettingsSchemaPath, check.ConfigName, "src/smelt-env.d.ts")
}

// rootsOf returns the nearest folder above a file that has a config, and the nearest up to
// there that is a theme's. Either may be "".
func rootsOf(name string) (configured, plain string) {
	guess := ""
	for dir := filepath.Dir(name); ; name, dir = dir, filepath.Dir(dir) {
		if hasConfig(dir) {
			return dir, plain
		} else if plain == "" && isRoot(dir) {
			plain = dir
		}
		// A theme that has only begun shows by the folders that the file is in.
		if top := filepath.Base(name); top == "src" && exists(name, "sections", "blocks", "components") || guess == "" && slices.Contains(folder.WithLiquid(), top) {
			guess = dir
		}
		if dir == filepath.Dir(dir) {
			return "", cmp.Or(plain, guess)
		}
	}
}

// workspaceOf returns the workspace of a file on disk, which it opens if need be, or nil.
func (s *server) workspaceOf(name string) *workspace {
	configured, plain := rootsOf(name)
	if configured != "" {
		if w := s.open(configured); w == nil || plain == "" || w.holds(plain) {
			return w
		}
	}
	return s.open(plain)
}

func (s *server) open(root string) *workspace {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.workspaces[root] == nil && root != "" && s.ctx.Err() == nil {
		s.workspaces[root] = newWorkspace(s, root, s.documents)
	}
	return s.workspaces[root]
}

func (s *server) allWorkspaces() []*workspace {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.SortedFunc(maps.Values(s.workspaces), func(a, b *workspace) int { return cmp.Compare(a.root, b.root) })
}

// openFolders opens the theme in each of the editor's folders, or those directly below it.
// Others open with their first file.
func (s *server) openFolders(folders []protocol.Document) {
	for _, f := range folders {
		dir := protocol.PathOf(f.URI)
		if dir == "" {
			continue
		} else if hasConfig(dir) || isRoot(dir) {
			s.workspaceOf(filepath.Join(dir, folder.Layout))
			continue
		}
		entries, _ := os.ReadDir(dir) // what cannot be listed shows no theme
		themes := slices.DeleteFunc(entries, func(e os.DirEntry) bool {
			return e.Name()[0] == '.' || !hasConfig(filepath.Join(dir, e.Name())) && !isRoot(filepath.Join(dir, e.Name()))
		})
		const few = 4 // a folder of all one's themes should not load them all
		for i := 0; i < len(themes) && len(themes) <= few; i++ {
			s.workspaceOf(filepath.Join(dir, themes[i].Name(), folder.Layout))
		}
	}
}

func (s *server) foldersChanged(p protocol.WorkspaceParams) {
	for _, w := range s.allWorkspaces() {
		if slices.ContainsFunc(p.Event.Removed, func(f protocol.Document) bool {
			return protocol.PathOf(f.URI) != "" && watch.Within(w.root, protocol.PathOf(f.URI))
		}) {
			s.mu.Lock()
			delete(s.workspaces, w.root)
			s.mu.Unlock()
			w.close()
		}
	}
	s.openFolders(p.Event.Added)
}

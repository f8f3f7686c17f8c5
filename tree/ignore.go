package tree

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/git-pkgs/gitignore"

	"github.com/smelt/smelt/internal/syntax/charset"
)

// SkipIgnored says whether Walk, Files, Glob and Links keep to what git would see,
// on t and on its later branches. They then skip what .gitignore files and
// .git/info/exclude match, also those above the root; they skip submodules; and
// they follow no link. A file or folder that is asked for by name is still found.
//
// Git's index and the user's global ignore file are not read.
func (t *Tree) SkipIgnored(skip bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.skipIgnored != skip {
		t.skipIgnored = skip
		t.derived.mu.Lock()
		defer t.derived.mu.Unlock()
		t.derived.changed(".", true)
	}
}

// SkipsIgnored returns what was last given to [Tree.SkipIgnored]. The default is false.
func (t *Tree) SkipsIgnored() bool {
	t.mu.RLock()
	defer t.mu.RUnlock()
	return t.skipIgnored
}

// Ignored reports whether git's ignore rules, as [Tree.SkipIgnored] reads them, match
// the file or folder at name or a folder above it.
func (t *Tree) Ignored(name string) (bool, error) {
	return reading(t, "lookup", name, func(v view, name string) (bool, error) {
		s, err := scopeAbove(v, name)
		if err != nil || name == "." {
			return false, err
		}
		n, _, err := v.find(name)
		return !s.active() || s.matcher.MatchPath(path.Join(s.root, name), n.Dir && !n.Link), err
	})
}

// A scope holds git's ignore rules for one folder of a walk. The zero value skips nothing.
type scope struct {
	// matcher is shared by a whole walk: each file's patterns hold for its own folder.
	matcher *gitignore.Matcher
	// root is the Tree's root as seen from the top of its repository.
	root         string
	inRepository bool
}

func (s scope) active() bool { return s.matcher != nil }

// skips reports whether git would not look at n, a child of the scope's folder.
func (s scope) skips(v view, n Node) bool {
	if !s.active() {
		return false
	}
	if n.Dir && !n.Link && s.inRepository && v.isRepository(n.Path) {
		return true
	}
	return s.matcher.MatchPath(path.Join(s.root, n.Path), n.Dir && !n.Link)
}

func (v view) isRepository(dir string) bool {
	_, found, _ := v.find(prefix(dir) + ".git")
	return found
}

// enter returns the scope in dir. Nothing is skipped in an ignored folder, which a
// walk enters only by name.
func (s scope) enter(v view, dir string) (scope, error) {
	if !s.active() || dir != "." && s.matcher.MatchPath(path.Join(s.root, dir), true) {
		return scope{}, nil
	}
	for _, name := range []string{".git/info/exclude", ".gitignore"} {
		f, _, err := v.open(prefix(dir) + name)
		if err == nil {
			s.add(path.Join(s.root, dir), f.content)
		} else if !errors.Is(err, fs.ErrNotExist) && !errors.Is(err, ErrIsDir) {
			return s, err
		}
	}
	s.inRepository = s.inRepository || v.isRepository(dir)
	return s, nil
}

func (s scope) add(dir, patterns string) {
	if dir == "." {
		dir = ""
	}
	// Windows PowerShell writes UTF-16. A legacy encoding stays as it is, as it does for git.
	if text, _, err := charset.Unicode(patterns); err == nil {
		patterns = text
	}
	// Elsewhere a lone CR is part of a name, as in that of a folder's icon on macOS.
	if !strings.Contains(patterns, "\n") {
		patterns = charset.LF(patterns)
	}
	s.matcher.AddPatterns([]byte(strings.TrimPrefix(patterns, bom)), dir)
}

// scopeAbove returns the scope from which a walk enters dir.
func scopeAbove(v view, dir string) (scope, error) {
	if dir == "." && v.base.mount != nil {
		return v.base.mount.scope()
	} else if dir == "." {
		return scopeOnHost(v.base.layers[0]), nil
	}
	s, err := scopeAbove(v, parent(dir))
	if err != nil {
		return s, err
	}
	return s.enter(v, parent(dir))
}

// scopeOnHost reads the rules that lie outside a layer on disk: in the folders up to
// the top of its repository, and in the git folder that a worktree shares.
func scopeOnHost(layer Layer) scope {
	s := scope{matcher: gitignore.New("")}
	root, err := onHost(layer, ".")
	if err != nil {
		return s
	}
	read := func(names ...string) string {
		data, _ := os.ReadFile(filepath.Join(names...)) // git too goes on without them
		return string(data)
	}
	resolve := func(dir, name string) string {
		if name = strings.TrimSpace(name); filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(dir, name)
	}
	top, below := root, []string(nil)
	for ; ; top = filepath.Dir(top) {
		if _, err := os.Lstat(filepath.Join(top, ".git")); err == nil {
			break
		} else if top == filepath.Dir(top) {
			return s
		}
		below = slices.Insert(below, 0, filepath.Base(top))
	}
	gitDir := filepath.Join(top, ".git")
	if elsewhere, ok := strings.CutPrefix(read(gitDir), "gitdir:"); ok {
		gitDir = resolve(top, elsewhere)
		gitDir = resolve(gitDir, read(gitDir, "commondir"))
	}
	s.add(".", read(gitDir, "info", "exclude"))
	for i := range below {
		dir := path.Join(below[:i]...)
		s.add(dir, read(top, dir, ".gitignore"))
	}
	if s.root = path.Join(below...); s.root != "" && s.matcher.MatchPath(s.root, true) {
		return scope{matcher: gitignore.New("")} // the repository has no say in a project that it ignores
	}
	s.inRepository = len(below) > 0
	return s
}

// isSubmodule reports whether .gitmodules lists dir, which is empty until git checks it out.
func (v view) isSubmodule(dir string) bool {
	modules, _, _ := v.open(".gitmodules")
	if modules == nil {
		return false
	}
	return slices.ContainsFunc(strings.Split(modules.content, "\n"), func(line string) bool {
		key, value, _ := strings.Cut(line, "=")
		return strings.TrimSpace(key) == "path" && strings.Trim(value, " \t\r\"") == dir
	})
}

package tree_test

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"testing"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

func TestVersionControlIsReadByNameOnly(t *testing.T) {
	tr := tree.New(disk("a", ".git/index", ".hg/store", ".smelt/lock", "sub/.git", "sub/b", "d/.smelt/lock", ".github/ci"))
	expect(t,
		is{outcome(tr.Files(".")), "[a .github/ci sub/b]"},
		is{outcome(tr.Glob("**")), "[.github/ci a sub/b]"},
		is{outcome(tr.Glob(".git/*")), "[.git/index]"},
		is{outcome(tr.Files(".git")), "[.git/index]"},
		is{outcome(tr.Read(".git/index")), ".git/index"},
	)
	for _, call := range []string{"overwrite .git/index 1", "create .GIT/hook", "create new/.git", "delete .git", "delete sub/.git", "rename a .smelt/a", "rename sub m"} {
		if err := do(tr, call); !errors.Is(err, fs.ErrInvalid) || actions(tr) != "" {
			t.Errorf("%s: got %v with %q", call, err, actions(tr))
		}
	}
	must(t, do(tr, "delete sub"))
	expect(t, is{actions(tr), "delete sub/b"})
	tr = tree.New(disk("a", ".git/index"))
	uninitialised := tree.New(disk("third/sub/"))
	must(t, uninitialised.Write(".gitmodules", "[submodule \"sub\"]\n\tpath = third/sub\n"))
	if err := do(uninitialised, "rename third lib"); !errors.Is(err, fs.ErrInvalid) {
		t.Errorf("moving a submodule gave %v", err)
	}
	must(t, do(tr, "rename . in"))
	expect(t, is{actions(tr), "rename a -> in/a"})
}

func TestGlobAgreesWithDoublestar(t *testing.T) {
	tr := tree.New(disk("a.ts", "b.js", ".c.ts", "d/a.ts", "d/e/a.ts", "d/e/f/b.js", "x{y", "e/d/[a]", "d.ts/in"))
	for _, pattern := range []string{
		"*", "**", "**/*.ts", "d/**", "d/**/a.ts", "**/e/**", "**/**/b.js", "*/*/*", "d", "d/", "a.ts/**", "{a,b}.{ts,js}", "{d/e,e/d}/*", "{**/a,b}.*", "d/{,e/}a.ts",
		"{d/{a.ts,e/f/*},b.js}", `x\{y`, `e/d/\[a\]`, "[a-c].?s", "[!a].js", "d**", "",
	} {
		want, err := doublestar.Glob(tr.FS(), pattern, doublestar.WithFilesOnly())
		must(t, err)
		slices.Sort(want)
		if got := outcome(tr.Glob(pattern)); got != fmt.Sprint(slices.Compact(want)) {
			t.Errorf("%q: got %s, want %s", pattern, got, want)
		}
	}
}

func TestSkipIgnored(t *testing.T) {
	dir := t.TempDir()
	treetest.Model{
		".git/info/exclude": "mine\n", ".gitignore": "\uFEFFnode_modules/\r\n*.log\r\n!keep.log\r\n/app/dist\r\n/scratch\r\n",
		"app/.gitignore": "/top\n", "app/top": "", "app/a": "", "app/mine": "", "app/x.log": "", "app/keep.log": "", "app/dist/out.log": "",
		"app/node_modules/p/i": "", "app/lib/.gitignore": "!x.log\nb\n", "app/lib/top": "", "app/lib/x.log": "", "app/lib/b": "", "app/z/b": "",
		"app/module/.git": "gitdir: elsewhere", "app/module/theirs": "", "scratch/a": "",
	}.Fill(t, treetest.Disk(dir))
	open := func(name string) *tree.Tree {
		tr := tree.New(treetest.Disk(filepath.Join(dir, name)))
		tr.SkipIgnored(true)
		return tr.Branch()
	}
	top, app := open("."), open("app")
	expect(t,
		is{outcome(top.Files("app")), "[app/.gitignore app/a app/keep.log app/lib/.gitignore app/lib/top app/lib/x.log app/z/b]"},
		is{outcome(app.Files(".")), "[.gitignore a keep.log lib/.gitignore lib/top lib/x.log z/b]"},
		is{outcome(app.Glob("**/*.log")), "[keep.log lib/x.log]"},
		is{outcome(app.Glob("dist/*")), "[dist/out.log]"},
		is{outcome(app.Files("node_modules")), "[node_modules/p/i]"},
		is{outcome(app.Ignored("node_modules/p/i")), "true"}, is{outcome(app.Ignored("lib/b")), "true"}, is{outcome(app.Ignored("z/b")), "false"},
		is{outcome(open("scratch").Files(".")), "[a]"},
	)
	must(t, app.Write("z/.gitignore", "*"))
	expect(t, is{outcome(app.Files("z")), "[]"})
	app.SkipIgnored(false)
	expect(t, is{outcome(app.Glob("**/*.log")), "[dist/out.log keep.log lib/x.log x.log]"})
}

func TestSkipIgnoredReadsEachSavedForm(t *testing.T) {
	for _, patterns := range []string{"\xFF\xFEa\x00\r\x00\n\x00b\x00", "\xFE\xFF\x00a\x00\n\x00b", "a\rb\r", "a\n# caf\xE9\nb", "a\nIcon\r\r\nb\n"} {
		tr := tree.New(disk("a", "b", "Icon"))
		must(t, tr.Write(".gitignore", patterns))
		tr.SkipIgnored(true)
		if got := outcome(tr.Files(".")); got != "[.gitignore Icon]" {
			t.Errorf("%q leaves %s", patterns, got)
		}
	}
}

func TestSkipIgnoredInAWorktree(t *testing.T) {
	dir := t.TempDir()
	treetest.Model{
		"main/.git/info/exclude": "mine\n", "main/.git/worktrees/w/commondir": "../..\n",
		"w/.git": "gitdir: ../main/.git/worktrees/w\n", "w/mine": "", "w/a": "",
	}.Fill(t, treetest.Disk(dir))
	tr := tree.New(treetest.Disk(filepath.Join(dir, "w")))
	tr.SkipIgnored(true)
	expect(t, is{outcome(tr.Files(".")), "[a]"})
}

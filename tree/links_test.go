//go:build unix

package tree_test

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

// linked returns a Tree on the folder "root" of a model, which may have files beside it.
func linked(t *testing.T, m treetest.Model) *tree.Tree {
	dir := t.TempDir()
	m.Fill(t, treetest.Disk(dir))
	return tree.New(treetest.Disk(filepath.Join(dir, "root")))
}

var withLinks = treetest.Model{
	"root/a/x": "x", "root/b/y": "y", "root/.git/config": "git", "out/o": "o", "out/sub/p": "p",
	"root/file": "-> a/x", "root/b/dangling": "-> none", "root/self": "-> self", "root/a/up": "-> ..", "root/a/b": "-> ../b", "root/b/a": "-> ../a",
	"root/e/1": "-> ../../out/sub", "root/e/2": "-> ../../out", "root/e/3": "-> ../../out", "root/e/o": "-> ../../out/o", "root/e/above": "-> ../..",
	"root/hooks": "-> .git", "root/config": "-> .git/config",
}

func TestWalksFindEachFileOnce(t *testing.T) {
	tr := linked(t, withLinks)
	expect(t,
		is{outcome(tr.Files(".")), "[a/x b/y e/o e/1/p]"},
		is{outcome(tr.Files("a")), "[a/x a/b/y]"},
		is{outcome(tr.Files("a/b")), "[a/b/y]"},
		is{outcome(tr.Glob("**")), "[a/x b/y e/1/p e/2/o]"},
		is{outcome(tr.Glob("**/x")), "[a/x]"},
		is{outcome(tr.Glob("*/*/y")), "[a/b/y]"},
		is{outcome(tr.Glob("**/3/o")), "[e/3/o]"},
		is{outcome(tr.Glob("f*")), "[file]"},
		is{outcome(tr.Glob("{file,a/*}")), "[a/x]"},
		is{outcome(tr.Read("file")), "x"},
		is{outcome(tr.Exists("b/dangling")), "false"},
		is{outcome(tr.List("a/up")), "list a/up: is a link that leads back to itself"},
		is{outcome(tr.Lookup("b/a/x")), "{b/a/x false false 0 a/x}"},
		is{outcome(tr.Links("b")), "[{b/a ../a} {b/dangling none}]"},
	)
}

func TestLinkedPackagesAreReadOnce(t *testing.T) {
	m := treetest.Model{}
	for i := range 30 {
		m[fmt.Sprintf("root/p%d/index.js", i)] = ""
		for j := range i {
			m[fmt.Sprintf("root/p%d/node_modules/p%d", i, j)] = fmt.Sprintf("-> ../../p%d", j)
		}
	}
	tr := linked(t, m)
	for _, from := range []string{".", "p29"} {
		files, err := tr.Files(from)
		matches, globErr := tr.Glob(path.Join(from, "**/*.js"))
		if len(files) != 30 || len(matches) != 30 {
			t.Errorf("from %s: %d files and %d matches: %v %v", from, len(files), len(matches), err, globErr)
		}
	}
}

func TestChangesToLinks(t *testing.T) {
	const refused = "refused"
	for calls, want := range map[string]string{
		"overwrite file 1":                 "overwrite a/x=1",
		"overwrite b/a/x 1":                "overwrite a/x=1",
		"overwrite e/o o":                  "",
		"delete file":                      "delete file",
		"delete b":                         "delete b/a; delete b/dangling; delete b/y",
		"delete file; create file 1":       "overwrite file=1",
		"rename file m":                    "rename file -> m",
		"rename b/dangling b/m":            "rename b/dangling -> b/m",
		"rename file a/m":                  "rename file -> a/m; overwrite a/m=x*",
		"rename file a/m; rename a/m file": "",
		"rename b c":                       "rename b/a -> c/a; rename b/dangling -> c/dangling; rename b/y -> c/y",
		"rename b c/d":                     "rename b/a -> c/d/a; rename b/dangling -> c/d/dangling; rename b/y -> c/d/y; overwrite c/d/a=../../a*",
		"rename e/o o":                     "rename e/o -> o; overwrite o=../out/o*",
		"rename file m; overwrite m 1":     "rename file -> m; overwrite a/x=1",
		"hide a/b":                         "",
		"overwrite e/o 1":                  refused,
		"overwrite e/2/o 1":                refused,
		"create a/b/n":                     refused,
		"create b/dangling":                refused,
		"delete a/b/y":                     refused,
		"rename a/x b/a/n":                 refused,
		"rename a/b m; create m/n":         refused,
		"delete a/x; overwrite file 1":     refused,
	} {
		for _, merged := range []bool{false, true} {
			tr := linked(t, withLinks)
			branch := tr.Branch()
			err := do(branch, calls)
			if merged && err == nil {
				err, branch = tr.Merge(branch), tr
			}
			if got := actions(branch); want == refused && !errors.Is(err, tree.ErrLink) || want != refused && (err != nil || got != want) {
				t.Errorf("%s (merged: %v): got %q, %v; want %q", calls, merged, got, err, want)
			}
		}
	}
}

func TestReadingFollowsStagedChanges(t *testing.T) {
	tr := linked(t, withLinks)
	must(t, do(tr, "overwrite a/x 123; delete a/b; rename b c; rename e/2 two"))
	info, err := tr.Stat("file")
	must(t, err)
	expect(t,
		is{outcome(tr.Read("file")), "123"}, is{fmt.Sprint(info.Size()), "3"},
		is{outcome(tr.Exists("a/b/y")), "false"}, is{outcome(tr.List("a/b")), "[]"},
		is{outcome(tr.Read("c/a/x")), "123"}, is{outcome(tr.Read("two/sub/p")), "p"},
		is{outcome(tr.Exists("b/a/x")), "false"},
		is{outcome(tr.Files("c")), "[c/y c/a/x]"},
	)
	count := func() string {
		return outcome(tree.Memo(tr, "a", "", func() (string, error) { return tr.Read("a/x") }))
	}
	expect(t, is{count(), "123"}, is{outcome("", tr.Overwrite("file", "4")), ""}, is{count(), "4"})
}

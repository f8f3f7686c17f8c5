//go:build unix

package tree_test

import (
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

func TestSkipIgnoredFollowsNoLink(t *testing.T) {
	tr := linked(t, treetest.Model{
		"root/.gitignore": "dist/\nbuilt/\nmine\n", "root/dist/x": "x", "root/dist/l": "-> x", "root/mine": "-> dist", "out/o": "o",
		"root/src/a": "a", "root/src/built": "-> ../dist", "root/src/out": "-> ../../out", "root/src/x": "-> ../dist/x",
	})
	tr.SkipIgnored(true)
	var visited []string
	err := tr.Walk("src", func(n tree.Node) error { visited = append(visited, n.Path); return nil })
	expect(t,
		// To git a link is no folder, so built/ does not match it.
		is{outcome(visited, err), "[src/a src/built src/out]"},
		is{outcome(tr.Glob("src/**")), "[src/a]"},
		is{outcome(tr.Links(".")), "[{src/built ../dist} {src/out ../../out} {src/x ../dist/x}]"},
	)
}

func TestAFolderOfRepositoriesHasNoSubmodules(t *testing.T) {
	tr := tree.New(disk("a/.git/HEAD", "a/x", "a/module/.git", "a/module/y", "b/.git/HEAD", "b/x"))
	tr.SkipIgnored(true)
	expect(t, is{outcome(tr.Files(".")), "[a/x b/x]"})
}

func TestAWalkDoesNotFindADeletedFileThroughALink(t *testing.T) {
	tr := linked(t, treetest.Model{"root/a/x": "x", "root/b/file": "-> ../a/x", "root/b/folder": "-> ../a"})
	must(t, tr.Delete("a"))
	expect(t, is{outcome(tr.Files("b")), "[]"}, is{outcome(tr.Glob("**")), "[]"})
}

// An edit of an inherited file makes a copy at its path, so each name counts.
func TestAnInheritedFileIsFoundByEachName(t *testing.T) {
	lower := treetest.Model{"src/a/x": "x", "src/b": "-> ../shared", "src/c": "-> ../shared", "shared": "s"}.Fill(t, treetest.Disk(t.TempDir()))
	tr := tree.NewLayered(tree.Layer{}, tree.Layer{FS: lower})
	expect(t, is{outcome(tr.Files(".")), "[src/b src/c src/a/x]"}, is{outcome(tr.Glob("**")), "[src/a/x src/b src/c]"})
}

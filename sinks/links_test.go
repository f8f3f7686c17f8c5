//go:build unix

package sinks_test

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

var (
	oldLinks = model{"README": "r", "docs/index": "-> ../README", "docs/gone": "-> none", "docs/page": "p", "lib": "-> docs", "swap": "-> README", "drop": "-> docs"}
	newLinks = model{"README": "edited", "site/docs/index": "-> ../../README", "site/docs/gone": "-> none", "site/docs/page": "p", "lib": "-> docs", "swap": "file"}
)

func changeLinks(t *tree.Tree) error {
	return errors.Join(t.Overwrite("docs/index", "edited"), t.Rename("docs", "site/docs"), t.Delete("swap"), t.Create("swap", "file"), t.Delete("drop"))
}

func TestLinksAreMovedAndDeleted(t *testing.T) {
	dir := t.TempDir()
	tr := tree.New(oldLinks.Fill(t, treetest.Disk(dir)))
	must(t, errors.Join(changeLinks(tr), sinks.NewFileSystemSink(dir).Commit(t.Context(), tr)))
	newLinks.Expect(t, os.DirFS(dir))
}

func TestALinkThatChangedIsAConflict(t *testing.T) {
	for _, theirs := range []string{"-> elsewhere", "docs"} {
		dir := t.TempDir()
		tr := tree.New(oldLinks.Fill(t, treetest.Disk(dir)))
		must(t, errors.Join(changeLinks(tr), os.Remove(filepath.Join(dir, "drop"))))
		model{"drop": theirs}.Fill(t, treetest.Disk(dir))
		if err := sinks.NewFileSystemSink(dir).Commit(t.Context(), tr); !errors.Is(err, tree.ErrChanged) {
			t.Errorf("%s: got %v", theirs, err)
		}
	}
}

// linking gives a hooked disk real links.
type linking struct {
	hooked
	dir string
}

func (l linking) SymlinkIfPossible(target, name string) error {
	return l.try("link", name, func() error { return os.Symlink(target, filepath.Join(l.dir, name)) })
}

func (l linking) ReadlinkIfPossible(name string) (string, error) {
	return os.Readlink(filepath.Join(l.dir, name))
}

func (l linking) LstatIfPossible(name string) (fs.FileInfo, bool, error) {
	info, err := os.Lstat(filepath.Join(l.dir, name))
	return info, true, err
}

func TestLinksComeBackAfterAKill(t *testing.T) {
	for _, c := range []struct {
		before, after model
		edit          func(*tree.Tree) error
	}{
		{oldLinks, newLinks, changeLinks},
		// What the link leads to must not be taken for the folder that was there.
		{model{"a/x": "x", "b/x": "x", "l": "-> b"}, model{"a": "-> b", "b/x": "x"}, func(t *tree.Tree) error { return errors.Join(t.Delete("a"), t.Rename("l", "a")) }},
	} {
		for n, more := int32(1), true; more; n++ {
			dir := t.TempDir()
			tr := tree.New(c.before.Fill(t, treetest.Disk(dir)))
			must(t, c.edit(tr))
			faulty, failed := failing(treetest.Disk(dir), n, true)
			want := c.after
			if sinks.NewAferoSink(linking{faulty.(hooked), dir}).Commit(t.Context(), tr) != nil {
				want = c.before
			}
			must(t, sinks.NewFileSystemSink(dir).Recover(t.Context()))
			want.Expect(t, os.DirFS(dir), n)
			more = failed()
		}
	}
}

func TestOwnersAndGroups(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root may give a file away")
	}
	dir := t.TempDir()
	tr := tree.New(model{"edit": "", "move": "", "team/old": ""}.Fill(t, treetest.Disk(dir)))
	in := func(name string) string { return filepath.Join(dir, name) }
	must(t, errors.Join(os.Chown(in("edit"), 12, 34), os.Chown(in("move"), 56, 78), os.Chown(in("team"), 0, 90), os.Chmod(in("team"), 0o775|fs.ModeSetgid)))
	must(t, errors.Join(tr.Write("edit", "1"), tr.Rename("move", "new/moved"), tr.Write("team/new", ""), tr.Write("team/sub/new", ""), tr.Write("plain", "")))
	must(t, sinks.NewFileSystemSink(dir).Commit(t.Context(), tr))
	own := fmt.Sprint("0:", os.Getegid())
	for name, want := range map[string]string{"edit": "12:34", "new/moved": "56:78", "team/new": "0:90", "team/sub": "0:90", "team/sub/new": "0:90", "plain": own} {
		info, err := os.Stat(in(name))
		must(t, err)
		if stat := info.Sys().(*syscall.Stat_t); fmt.Sprint(stat.Uid, ":", stat.Gid) != want {
			t.Errorf("%s belongs to %d:%d, want %s", name, stat.Uid, stat.Gid, want)
		}
	}
}

// killed commits until the first kill after which done holds, and returns the folder.
func killed(t *testing.T, prepare func(dir string) *tree.Tree, done func(dir string) bool) string {
	for n := int32(1); ; n++ {
		dir := t.TempDir()
		tr := prepare(dir)
		faulty, _ := failing(treetest.Disk(dir), n, true)
		if sinks.NewAferoSink(linking{faulty.(hooked), dir}).Commit(t.Context(), tr) == nil {
			t.Fatal("the commit ended first")
		} else if done(dir) {
			return dir
		}
	}
}

func TestRecoveryKeepsAFileThatReplacedANewLink(t *testing.T) {
	dir := killed(t, func(dir string) *tree.Tree {
		tr := tree.New(model{"old": "-> target"}.Fill(t, treetest.Disk(dir)))
		must(t, tr.Rename("old", "new"))
		return tr
	}, func(dir string) bool { return os.Remove(filepath.Join(dir, "new")) == nil })
	model{"new": "target"}.Fill(t, treetest.Disk(dir))
	must(t, sinks.NewFileSystemSink(dir).Recover(t.Context()))
	model{"old": "-> target", "new": "target"}.Expect(t, os.DirFS(dir))
}

func TestRecoveryRestoresTheOwner(t *testing.T) {
	if os.Geteuid() != 0 {
		t.Skip("only root may give a file away")
	}
	dir := killed(t, func(dir string) *tree.Tree {
		tr := tree.New(model{"a": "old"}.Fill(t, treetest.Disk(dir)))
		must(t, errors.Join(os.Chown(filepath.Join(dir, "a"), 12, 34), tr.Write("a", "new")))
		return tr
	}, func(dir string) bool { return treetest.Read(t, os.DirFS(dir))["a"] == "new" })
	must(t, sinks.NewFileSystemSink(dir).Recover(t.Context()))
	model{"a": "old"}.Expect(t, os.DirFS(dir))
	info, err := os.Stat(filepath.Join(dir, "a"))
	must(t, err)
	if stat := info.Sys().(*syscall.Stat_t); stat.Uid != 12 || stat.Gid != 34 {
		t.Errorf("the file belongs to %d:%d", stat.Uid, stat.Gid)
	}
}

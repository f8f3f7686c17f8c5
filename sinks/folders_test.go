package sinks

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

// hookedFiles has before decide on the renaming of a staged folder.
type hookedFiles struct {
	files
	before func() error
}

func (h hookedFiles) Rename(from, to string) error {
	if to == "new" {
		if err := h.before(); err != nil {
			return err
		}
	}
	return h.files.Rename(from, to)
}

// lowerFiles makes folders and files as a case-blind disk would.
type lowerFiles struct{ files }

func (l lowerFiles) Mkdir(name string, perm fs.FileMode) error {
	return l.files.Mkdir(strings.ToLower(name), perm)
}

func (l lowerFiles) OpenFile(name string, flag int, perm fs.FileMode) (afero.File, error) {
	return l.files.OpenFile(strings.ToLower(name), flag, perm)
}

// commitThrough commits tr to dir, with wrap around the disk.
func commitThrough(t *testing.T, dir string, tr *tree.Tree, wrap func(files) files) error {
	t.Helper()
	root, err := os.OpenRoot(dir)
	treetest.Must(t, err)
	defer func() { treetest.Must(t, root.Close()) }()
	onDisk, release := onRoot(root)
	defer release()
	d := disk{files: wrap(onDisk), renamesFolders: true, release: release}
	treetest.Must(t, d.makeScratch())
	p, err := d.check(t.Context(), tr.Actions())
	treetest.Must(t, err)
	return d.commit(t.Context(), p)
}

func TestANewFolderWithTwoSpellings(t *testing.T) {
	dir, tr := t.TempDir(), tree.New(nil)
	treetest.Must(t, errors.Join(tr.Create("new/Sub/a", ""), tr.Create("new/sub/b", "")))
	treetest.Must(t, commitThrough(t, dir, tr, func(f files) files { return lowerFiles{f} }))
	if entries, err := os.ReadDir(filepath.Join(dir, "new", "sub")); len(entries) != 2 {
		t.Errorf("got %v, %v", entries, err)
	}
}

// stagingFiles calls staged once a file's backup is made.
type stagingFiles struct {
	files
	staged func() error
}

func (s stagingFiles) Chtimes(name string, atime, mtime time.Time) error {
	return errors.Join(s.files.Chtimes(name, atime, mtime), s.staged())
}

func TestAFolderThatLeavesDuringStaging(t *testing.T) {
	dir, away := t.TempDir(), filepath.Join(t.TempDir(), "away")
	treetest.Must(t, errors.Join(os.Mkdir(filepath.Join(dir, "d"), 0o777), os.WriteFile(filepath.Join(dir, "a"), []byte("old"), 0o666)))
	tr := tree.New(treetest.Disk(dir))
	treetest.Must(t, errors.Join(tr.Overwrite("a", "new"), tr.Create("d/b", "new")))
	err := commitThrough(t, dir, tr, func(f files) files {
		return stagingFiles{f, func() error { return os.Rename(filepath.Join(dir, "d"), away) }}
	})
	outside, _ := os.ReadDir(away)
	if content, _ := os.ReadFile(filepath.Join(dir, "a")); len(outside) > 0 || string(content) != "old" || !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("written outside: %v; a holds %q; the error is %v", outside, content, err)
	}
}

func TestANewFolderThatCannotBePlacedWhole(t *testing.T) {
	appears := func(name string) func(dir string) error {
		return func(dir string) error {
			return errors.Join(os.Mkdir(filepath.Join(dir, "new"), 0o777), os.WriteFile(filepath.Join(dir, "new", name), []byte("theirs"), 0o666))
		}
	}
	for name, c := range map[string]struct {
		meanwhile func(dir string) error
		want      string
		err       error
	}{
		"another device": {func(string) error { return syscall.EXDEV }, "new/a=ours new/sub/b=ours", nil},
		"another file":   {appears("c"), "new/a=ours new/c=theirs new/sub/b=ours", nil},
		"the same file":  {appears("a"), "new/a=theirs", tree.ErrChanged},
	} {
		dir, tr := t.TempDir(), tree.New(nil)
		treetest.Must(t, errors.Join(tr.Create("new/a", "ours"), tr.Create("new/sub/b", "ours")))
		err := commitThrough(t, dir, tr, func(f files) files { return hookedFiles{f, func() error { return c.meanwhile(dir) }} })

		var got []string
		treetest.Must(t, fs.WalkDir(os.DirFS(dir), "new", func(name string, entry fs.DirEntry, err error) error {
			if content, readErr := os.ReadFile(filepath.Join(dir, name)); readErr == nil && entry != nil {
				got = append(got, name+"="+string(content))
			}
			return err
		}))
		if strings.Join(got, " ") != c.want || !errors.Is(err, c.err) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

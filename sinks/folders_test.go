package sinks

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/smelt/smelt/internal/treetest"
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
		dir := t.TempDir()
		root, err := os.OpenRoot(dir)
		treetest.Must(t, err)
		onDisk, release := onRoot(root)
		d := disk{files: hookedFiles{onDisk, func() error { return c.meanwhile(dir) }}, renamesFolders: true}
		tr := tree.New(nil)
		treetest.Must(t, errors.Join(tr.Create("new/a", "ours"), tr.Create("new/sub/b", "ours"), d.makeScratch()))
		p, err := d.check(t.Context(), tr.Actions())
		treetest.Must(t, err)
		err = d.commit(t.Context(), p)

		var got []string
		treetest.Must(t, fs.WalkDir(root.FS(), "new", func(name string, entry fs.DirEntry, err error) error {
			if content, readErr := root.ReadFile(name); readErr == nil && entry != nil {
				got = append(got, name+"="+string(content))
			}
			return err
		}))
		if strings.Join(got, " ") != c.want || !errors.Is(err, c.err) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
		release()
		treetest.Must(t, root.Close())
	}
}

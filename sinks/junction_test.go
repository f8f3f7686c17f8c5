//go:build unix

package sinks_test

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

// junctions shows links as Go shows a Windows junction: irregular, unless followed.
type junctions struct{ afero.Fs }

func (j junctions) LstatIfPossible(name string) (fs.FileInfo, bool, error) {
	info, _, err := j.Fs.(afero.Lstater).LstatIfPossible(name)
	return junctionInfo{info}, true, err
}

func (j junctions) Open(name string) (afero.File, error) {
	f, err := j.Fs.Open(name)
	return junctionFolder{f}, err
}

type junctionFolder struct{ afero.File }

func (f junctionFolder) Readdir(n int) ([]fs.FileInfo, error) {
	infos, err := f.File.Readdir(n)
	for i, info := range infos {
		infos[i] = junctionInfo{info}
	}
	return infos, err
}

type junctionInfo struct{ fs.FileInfo }

func (i junctionInfo) Mode() fs.FileMode {
	if i.FileInfo.Mode()&fs.ModeSymlink != 0 {
		return fs.ModeIrregular
	}
	return i.FileInfo.Mode()
}

func TestAJunctionIsALink(t *testing.T) {
	dir, outside, untouched := t.TempDir(), t.TempDir(), model{"a": "theirs"}
	untouched.Fill(t, treetest.Disk(outside))
	must(t, os.Symlink(outside, filepath.Join(dir, "shared")))
	fsys := junctions{treetest.Disk(dir)}
	if got, err := tree.New(fsys).Read("shared/a"); got != "theirs" {
		t.Errorf("read %q, %v", got, err)
	}
	tr := tree.New(nil)
	must(t, tr.Create("shared/b", "ours"))
	if err := sinks.NewAferoSink(fsys).Commit(t.Context(), tr); !errors.Is(err, tree.ErrLink) {
		t.Errorf("got %v", err)
	}
	untouched.Expect(t, os.DirFS(outside))
}

package sinks_test

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

var (
	oldFiles = map[string]string{"edit": "old", "gone/x": "x", "moved": "m", "swap": "file", "same": "s"}
	newFiles = map[string]string{"edit": "new", "deep/er/moved": "m", "swap/in": "folder", "same": "s"}
)

// pending returns a folder with oldFiles, and a Tree that makes them newFiles.
func pending(t *testing.T) (string, *tree.Tree) {
	dir := t.TempDir()
	fill(t, dir, oldFiles)
	tr, err := sources.Dir(dir)(t.Context())
	must(t, err)
	must(t, errors.Join(tr.Overwrite("edit", "new"), tr.Delete("gone"), tr.Rename("moved", "deep/er/moved"),
		tr.Delete("swap"), tr.Create("swap/in", "folder"), tr.Write("same", "s")))
	return dir, tr
}

// faulty fails its nth call, and if dead is set every later one, as after a kill.
type faulty struct {
	afero.Fs
	calls       atomic.Int32
	n           int32
	dead        bool
	crossDevice bool
}

func (f *faulty) try(call func() error) error {
	if i := f.calls.Add(1); i == f.n || f.dead && i > f.n {
		return syscall.ENOSPC
	}
	return call()
}

func (f *faulty) OpenFile(name string, flag int, perm fs.FileMode) (file afero.File, err error) {
	err = f.try(func() (err error) { file, err = f.Fs.OpenFile(name, flag, perm); return err })
	return faultyFile{file, f}, err
}

func (f *faulty) Stat(name string) (info fs.FileInfo, err error) {
	err = f.try(func() (err error) { info, err = f.Fs.Stat(name); return err })
	return info, err
}

func (f *faulty) Rename(from, to string) error {
	if f.crossDevice && strings.HasPrefix(from, tree.ScratchDir) != strings.HasPrefix(to, tree.ScratchDir) {
		return syscall.EXDEV
	}
	return f.try(func() error { return f.Fs.Rename(from, to) })
}

func (f *faulty) Mkdir(name string, perm fs.FileMode) error {
	return f.try(func() error { return f.Fs.Mkdir(name, perm) })
}

func (f *faulty) Chmod(name string, perm fs.FileMode) error {
	return f.try(func() error { return f.Fs.Chmod(name, perm) })
}

func (f *faulty) Remove(name string) error { return f.try(func() error { return f.Fs.Remove(name) }) }

func (f *faulty) RemoveAll(name string) error {
	return f.try(func() error { return f.Fs.RemoveAll(name) })
}

type faultyFile struct {
	afero.File
	fs *faulty
}

func (f faultyFile) WriteString(s string) (n int, err error) {
	err = f.fs.try(func() (err error) { n, err = f.File.WriteString(s); return err })
	return n, err
}

func TestFailingEachCallLosesNothing(t *testing.T) {
	for _, mode := range []struct{ dead, crossDevice bool }{{false, false}, {true, false}, {false, true}, {true, true}} {
		for n := int32(1); ; n++ {
			dir, tr := pending(t)
			fsys := &faulty{Fs: afero.NewBasePathFs(afero.NewOsFs(), dir), n: n, dead: mode.dead, crossDevice: mode.crossDevice}
			err := sinks.NewAferoSink(fsys).Commit(t.Context(), tr)
			if mode.dead {
				for name, content := range contents(t, os.DirFS(dir)) {
					if content != oldFiles[name] && content != newFiles[name] && content != "EMPTY" && (!mode.crossDevice || !strings.Contains(name, ".tmp.")) {
						t.Fatalf("%+v, call %d: %s holds %q", mode, n, name, content)
					}
				}
				must(t, sinks.NewFileSystemSink(dir).Recover(t.Context()))
			}
			want := newFiles
			if err != nil {
				want = oldFiles
			}
			if got := contents(t, os.DirFS(dir)); !maps.Equal(got, want) {
				t.Fatalf("%+v, call %d (%v): got %q, want %q", mode, n, err, got, want)
			}
			if fsys.calls.Load() < n {
				must(t, err)
				break
			}
		}
	}
}

func TestChangesOnDisk(t *testing.T) {
	for _, c := range []struct {
		name, content string
		want          error
	}{
		{"edit", "theirs", tree.ErrChanged}, {"moved", "theirs", tree.ErrChanged}, {"deep/er/moved", "theirs", fs.ErrExist},
		{"deep", "a file", tree.ErrNotDir}, {"edit", "new", nil},
	} {
		dir, tr := pending(t)
		fill(t, dir, map[string]string{c.name: c.content})
		want := contents(t, os.DirFS(dir))
		if c.want == nil {
			want = newFiles
		}
		err := sinks.NewFileSystemSink(dir).Commit(t.Context(), tr)
		if got := contents(t, os.DirFS(dir)); !errors.Is(err, c.want) || !maps.Equal(got, want) {
			t.Errorf("%+v: got %v with %q", c, err, got)
		}
	}
}

func TestNothingIsWrittenThroughALink(t *testing.T) {
	dir, tr := pending(t)
	outside := t.TempDir()
	if err := os.Symlink(outside, filepath.Join(dir, "deep")); err != nil {
		t.Skip(err)
	}
	if err := sinks.NewFileSystemSink(dir).Commit(t.Context(), tr); !errors.Is(err, tree.ErrLink) || len(contents(t, os.DirFS(outside))) > 0 {
		t.Errorf("got %v", err)
	}
}

func TestCommitsTakeTurnsAndLeaveUnchangedFiles(t *testing.T) {
	dir, tr := pending(t)
	before, err := os.Stat(filepath.Join(dir, "same"))
	must(t, err)
	var commits sync.WaitGroup
	for range 4 {
		commits.Go(func() {
			sink := sinks.NewFileSystemSink(dir)
			sink.Durable = true
			if err := sink.Commit(t.Context(), tr); err != nil {
				t.Error(err)
			}
		})
	}
	commits.Wait()
	after, err := os.Stat(filepath.Join(dir, "same"))
	if got := contents(t, os.DirFS(dir)); err != nil || !os.SameFile(before, after) || !maps.Equal(got, newFiles) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestEngineLinksNoCompiler(t *testing.T) {
	out, err := exec.Command("go", "list", "-deps", ".", "../tree", "../sources", "../rules").Output()
	if deps := string(out); err != nil || strings.Contains(deps, "esbuild") || strings.Contains(deps, "goja") {
		t.Errorf("%v\n%s", err, deps)
	}
}

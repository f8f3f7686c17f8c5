//go:build unix

package sinks_test

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func TestModesAndFolders(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, map[string]string{"old/run": "1", "tool": "x"})
	must(t, errors.Join(os.Chmod(filepath.Join(dir, "old/run"), 0o775), os.Mkdir(filepath.Join(dir, "old/empty"), 0o755)))
	tr, err := sources.Dir(dir)(t.Context())
	must(t, err)
	must(t, errors.Join(tr.Rename("old", "new"), tr.Overwrite("new/run", "2"), tr.Put(tree.Entry{Path: "tool", Content: "x", Mode: 0o755})))

	var diff, brief strings.Builder
	short := sinks.NewDryRunSink(&brief)
	short.Brief = true
	must(t, errors.Join(sinks.NewDryRunSink(&diff).Commit(t.Context(), tr), short.Commit(t.Context(), tr), sinks.NewFileSystemSink(dir).Commit(t.Context(), tr)))
	if !strings.HasSuffix(diff.String(), "diff --git a/tool b/tool\nold mode 100644\nnew mode 100755\n") || !strings.Contains(diff.String(), "rename from old/run\n") {
		t.Error(diff.String())
	}
	if want := "delete old/empty\nrename old/run -> new/run\noverwrite new/run\noverwrite tool\n"; brief.String() != want {
		t.Error(brief.String())
	}
	if got := contents(t, os.DirFS(dir)); !maps.Equal(got, map[string]string{"new/run": "2", "tool": "x"}) {
		t.Error(got)
	}
	loaded, err := sources.URL("file://" + dir)(t.Context())
	must(t, err)
	if actions := loaded.Actions(); len(actions) != 2 || actions[0].After.Mode != 0o775 || actions[1].After.Mode != 0o755 {
		t.Errorf("modes were lost in %v", actions)
	}
}

func TestLinksAreReadAndNotChanged(t *testing.T) {
	dir := t.TempDir()
	fill(t, dir, map[string]string{"real/a": "a"})
	for name, target := range map[string]string{"linked": "real", "real/loop": "..", "dangling": "nowhere"} {
		must(t, os.Symlink(target, filepath.Join(dir, name)))
	}
	tr, err := sources.Dir(dir)(t.Context())
	must(t, err)
	if files, err := tr.Files("."); err != nil || !slices.Equal(files, []string{"linked/a", "real/a"}) {
		t.Errorf("%v, %v", files, err)
	}
	for _, err := range []error{tr.Write("linked/b", ""), tr.Delete("linked/a"), tr.Delete("real")} {
		if !errors.Is(err, tree.ErrLink) {
			t.Error(err)
		}
	}
}

// caseBlind makes a folder behave as on macOS: names keep their case, and any
// spelling finds them.
type caseBlind struct {
	afero.Fs
	dir string
}

func (c caseBlind) find(name string) (found string) {
	for step := range strings.SplitSeq(name, "/") {
		entries, _ := os.ReadDir(filepath.Join(c.dir, found))
		if i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return strings.EqualFold(e.Name(), step) }); i >= 0 {
			step = entries[i].Name()
		}
		found = filepath.Join(found, step)
	}
	return found
}

func (c caseBlind) Stat(name string) (fs.FileInfo, error)     { return c.Fs.Stat(c.find(name)) }
func (c caseBlind) Remove(name string) error                  { return c.Fs.Remove(c.find(name)) }
func (c caseBlind) Rename(from, to string) error              { return c.Fs.Rename(c.find(from), c.find(to)) }
func (c caseBlind) Mkdir(name string, perm fs.FileMode) error { return c.Fs.Mkdir(c.find(name), perm) }
func (c caseBlind) OpenFile(name string, flag int, perm fs.FileMode) (afero.File, error) {
	return c.Fs.OpenFile(c.find(name), flag, perm)
}

func TestCaseOnlyRenamesSurviveAKillAtAnyCall(t *testing.T) {
	before, after := map[string]string{"Card": "c", "Dir/x": "x"}, map[string]string{"card": "c", "dir/x": "x"}
	for n := int32(1); ; n++ {
		dir := t.TempDir()
		fill(t, dir, before)
		tr, err := sources.Dir(dir)(t.Context())
		must(t, err)
		must(t, errors.Join(tr.Rename("Card", "card"), tr.Rename("Dir", "dir")))
		disk := caseBlind{afero.NewBasePathFs(afero.NewOsFs(), dir), dir}
		killed := &faulty{Fs: disk, n: n, dead: true}
		want := after
		if err = sinks.NewAferoSink(killed).Commit(t.Context(), tr); err != nil {
			want = before
		}
		// Recovery is killed too, ever later, until it gets through.
		for m := int32(1); sinks.NewAferoSink(&faulty{Fs: disk, n: m, dead: true}).Recover(t.Context()) != nil; m++ {
			if m > 1000 {
				t.Fatal("recovery never succeeds")
			}
		}
		if got := contents(t, os.DirFS(dir)); !maps.Equal(got, want) {
			t.Fatalf("call %d (%v): got %q, want %q", n, err, got, want)
		}
		if killed.calls.Load() < n {
			must(t, err)
			return
		}
	}
}

package tree_test

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"unsafe"
	"weak"

	"github.com/spf13/afero"
	"pgregory.net/rapid"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

// counter derives results, and lists those that it had to compute.
type counter struct {
	mu  sync.Mutex
	ran []string
}

func (c *counter) derive(t *tree.Tree, key string, read func(*tree.Tree) string) string {
	return outcome(tree.Derive(t, key, func(t *tree.Tree) (string, error) {
		c.mu.Lock()
		c.ran = append(c.ran, key)
		c.mu.Unlock()
		return read(t), nil
	}))
}

// all derives a result for each way of reading, and returns them.
func (c *counter) all(t *tree.Tree) []string {
	file := func(t *tree.Tree) string {
		return c.derive(t, "file", func(t *tree.Tree) string { return outcome(t.Read("a/a")) })
	}
	return []string{
		file(t),
		c.derive(t, "outer", file),
		c.derive(t, "list", func(t *tree.Tree) string { return outcome(t.List("a")) }),
		c.derive(t, "absent", func(t *tree.Tree) string { return outcome(t.Exists("b/a")) }),
		c.derive(t, "walk", func(t *tree.Tree) string { return outcome(t.Files("c")) }),
		c.derive(t, "glob", func(t *tree.Tree) string { return outcome(t.Glob("a/*/c")) }),
		c.derive(t, "fs", func(t *tree.Tree) string { return outcome(fs.ReadFile(t.FS(), "a0")) }),
	}
}

func TestOnlyWhatReadAChangeIsDerivedAgain(t *testing.T) {
	for calls, want := range map[string]string{
		"": "", "overwrite a/b/c 1": "", "overwrite a/a a/a": "", "overwrite a0 1": "fs",
		"overwrite a/a 1": "file outer", "create b/a 1": "absent glob", "delete a/a": "file outer list glob", "create c/d/e 1": "walk glob",
	} {
		for _, merged := range []bool{false, true} {
			var c counter
			tr := tree.New(disk("a/a", "a/b/c", "a0"))
			c.all(tr)
			branch := tr.Branch()
			must(t, do(branch, calls))
			if c.ran = nil; merged {
				must(t, tr.Merge(branch))
				branch = tr
			}
			if c.all(branch); strings.Join(c.ran, " ") != want {
				t.Errorf("%s (merged: %v): derived %q again, want %q", calls, merged, c.ran, want)
			}
		}
	}
}

func TestDerivedResultsEqualFreshOnes(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		var c counter
		m := treetest.Draw(rt)
		dir := t.TempDir()
		tr := tree.New(m.Fill(rt, treetest.Disk(dir)))
		check := func(tr *tree.Tree, m treetest.Model) {
			if got, want := c.all(tr), c.all(tree.New(m.Fill(rt, afero.NewMemMapFs()))); !slices.Equal(got, want) {
				rt.Fatalf("got %q, want %q", got, want)
			}
		}
		for range 3 {
			check(tr, m)
			edited := m.Edit(rt, tr)
			check(tr, edited)
			check(tr.Reload(), m)

			// The same changes on disk, seen by a Tree that did not stage them.
			watcher, changed := tr.Reload(), []string(nil)
			check(watcher, m)
			for _, a := range tr.Actions() {
				changed = append(changed, a.Path, cmp.Or(a.From, a.Path))
			}
			must(rt, sinks.NewFileSystemSink(dir).Commit(rt.Context(), tr))
			tr, m = watcher.Reload(changed...), edited
		}
	})
}

func TestReloadKeepsWhatDidNotChange(t *testing.T) {
	var c counter
	fsys := treetest.Model{"a/a": "1", "a0": "1"}.Fill(t, afero.NewMemMapFs())
	tr, onDisk := tree.New(fsys), filepath.Join(t.TempDir(), "package.json")
	all := func(tr *tree.Tree) string {
		c.ran = nil
		c.all(tr)
		c.derive(tr, "disk", func(t *tree.Tree) string { t.DependOn(onDisk); return "" })
		return strings.Join(c.ran, " ")
	}
	all(tr)
	treetest.Model{"a/a": "2"}.Fill(t, fsys)
	expect(t, is{all(tr.Reload("a/a")), "file outer"}, is{all(tr.Reload(onDisk)), "disk"})
}

func TestOnlyAnEditOfWhatItReadOvertakesAResult(t *testing.T) {
	for edited, runs := range map[string]int{"a": 2, "b": 1} {
		var c counter
		tr := tree.New(disk("a", "b"))
		for range 3 {
			c.derive(tr, "outer", func(t *tree.Tree) string {
				return c.derive(t, "inner", func(t *tree.Tree) string { return outcome(t.Read("a")) + outcome("", tr.Write(edited, "1")) })
			})
		}
		if len(c.ran) != 2*runs {
			t.Errorf("with an edit of %s, %q ran", edited, c.ran)
		}
	}
}

func TestAResultIsComputedOnceAtATime(t *testing.T) {
	var c counter
	var all sync.WaitGroup
	tr := tree.New(disk("a"))
	func() {
		defer func() { _ = recover() }()
		c.derive(tr, "a", func(*tree.Tree) string { panic("lost") })
	}()
	for range 50 {
		all.Go(func() {
			c.derive(tr, "a", func(t *tree.Tree) string { runtime.Gosched(); return outcome(t.Read("a")) })
		})
	}
	if all.Wait(); len(c.ran) != 2 || !tree.IsDerived[string](tr, "a") || tree.IsDerived[int](tr, "a") {
		t.Errorf("%q ran", c.ran)
	}
}

func TestRecordingAddsWhatIsRead(t *testing.T) {
	var c counter
	tr := tree.New(disk("a/a", "a/b/c", "a0"))
	c.all(tr)
	recording := tr.Recording("out")
	c.all(recording)
	must(t, recording.Write("out", ""))
	expect(t, is{outcome(recording.Exists("out")), "true"}, is{fmt.Sprint(tr.Inputs("out")), "[. a a/a a/b a0 b/a c]"}, is{actions(tr), "create out="})
}

func TestARuleCanWithdrawWhatItReported(t *testing.T) {
	tr := tree.New(nil)
	tr.Report(tree.Diagnostic{Message: "plain"})
	tr.Reporting("rule").Report(tree.Diagnostic{Message: "old"})
	branch := tr.Branch()
	branch.Reporting("rule").Report(tree.Diagnostic{Message: "new"})
	expect(t, is{fmt.Sprint(branch.Diagnostics()), "[error: new error: plain]"}, is{fmt.Sprint(tr.Diagnostics()), "[error: old error: plain]"})
}

func TestNotesFollowTheirFiles(t *testing.T) {
	tr := tree.New(nil)
	tr.SetNote("a", "old")
	branch := tr.Branch()
	branch.SetNote("a", "theirs")
	branch.SetNote("b", "theirs")
	must(t, errors.Join(branch.Write("a", ""), tr.Merge(branch)))
	expect(t, is{tr.Note("a") + tr.Note("b"), "theirstheirs"}, is{tr.Reload().Note("a"), ""})
}

func TestALongLifeKeepsNoOldContents(t *testing.T) {
	for _, goOnInBranch := range []bool{false, true} {
		tr := tree.New(disk("a", "b"))
		must(t, tr.Write("b", "at the fork"))
		early := tr.Branch()
		var contents []weak.Pointer[byte]
		for i := range 400 {
			content := strings.Repeat("x", 100) + strconv.Itoa(i)
			contents = append(contents, weak.Make(unsafe.StringData(content)))
			must(t, tr.Write("a", content))
			if branch := tr.Branch(); goOnInBranch {
				tr = branch
			}
			if i%20 == 0 {
				runtime.GC()
			}
		}
		runtime.GC()
		if alive := slices.DeleteFunc(contents, func(p weak.Pointer[byte]) bool { return p.Value() == nil }); len(alive) > 100 {
			t.Errorf("%d old contents are kept", len(alive))
		}
		// The fork of a branch that is alive stays.
		must(t, errors.Join(early.Write("b", "edited"), tr.Merge(early)))
		expect(t, is{outcome(tr.Read("b")), "edited"})
	}
}

func TestWhatWasDerivedOnABranchIsNotKeptForItsTree(t *testing.T) {
	tr, c := tree.New(treetest.Model{"a": "old"}.Fill(t, afero.NewMemMapFs())), new(counter)
	outer := func() string {
		return c.derive(tr, "outer", func(t *tree.Tree) string {
			return c.derive(t.Branch(), "inner", func(t *tree.Tree) string { return outcome(t.Read("a")) })
		})
	}
	before := outer()
	if treetest.Must(t, tr.Write("a", "new")); outer() == before {
		t.Error("a stale result was kept")
	}
}

func TestEachBranchForgetsOnlyWhatItHasChanged(t *testing.T) {
	// The first change that concerns a result is made on each Tree in turn.
	for first := range 3 {
		var c counter
		read := func(tr *tree.Tree, name string) {
			c.derive(tr, name, func(tr *tree.Tree) string { return outcome(tr.Exists(name)) })
		}
		trees := []*tree.Tree{tree.New(nil), nil, nil}
		read(trees[0], "a/b/c")
		trees[1] = trees[0].Branch()
		read(trees[1], "x")
		trees[2] = trees[1].Branch()
		for turn := range 3 {
			tr := trees[(first+turn)%3]
			read(tr, "x")
			c.ran = nil
			must(t, tr.Write("a/unread", ""))
			read(tr, "a/b/c")
			must(t, tr.Write("a/b", ""))
			read(tr, "x")
			before := len(c.ran)
			if read(tr, "a/b/c"); before != 0 || len(c.ran) != 1 {
				t.Errorf("first %d, turn %d: derived %q again, %d of them needlessly", first, turn, c.ran, before)
			}
		}
	}
}

func TestResultsOfOneKeyAndTwoTypesAreApart(t *testing.T) {
	tr := tree.New(nil)
	text, _ := tree.Derive(tr, "k", func(*tree.Tree) (string, error) { return "a", nil })
	number, _ := tree.Derive(tr, "k", func(*tree.Tree) (int, error) { return 1, nil })
	if text != "a" || number != 1 || !tree.IsDerived[string](tr, "k") || !tree.IsDerived[int](tr, "k") || tree.IsDerived[bool](tr, "k") {
		t.Errorf("got %q and %d", text, number)
	}
}

func TestRecordingMissesNoneOfManyReads(t *testing.T) {
	var c counter
	tr := tree.New(nil)
	recording := tr.Recording("out")
	for i := range 400 {
		name := strconv.Itoa(i % 200)
		if i%2 == 0 {
			recording.DependOn(name)
		} else {
			c.derive(recording, name, func(tr *tree.Tree) string { return outcome(tr.Exists(name)) })
		}
	}
	if got := tr.Inputs("out"); len(got) != 200 {
		t.Errorf("got %d inputs", len(got))
	}
}

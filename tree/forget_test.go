package tree_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

func (c *counter) read(tr *tree.Tree, name string) string {
	return c.derive(tr, name, func(tr *tree.Tree) string { return outcome(tr.Read(name)) })
}

func TestAChangeAtTheRootForgetsEveryResult(t *testing.T) {
	var c counter
	tr := tree.New(disk("a/b"))
	c.read(tr, "a/b")
	expect(t, is{fmt.Sprint(tree.IsDerived[string](tr.Reload("."), "a/b")), "false"})
}

func TestSkipIgnoredForgetsResults(t *testing.T) {
	var c counter
	tr := tree.New(treetest.Model{".gitignore": "a", "d/a": "", "d/b": ""}.Fill(t, afero.NewMemMapFs()))
	files := func(tr *tree.Tree) string { return outcome(tr.Files("d")) }
	before := c.derive(tr, "files", files)
	if tr.SkipIgnored(true); c.derive(tr, "files", files) == before {
		t.Errorf("still %s", before)
	}
}

func TestBranchesKeepTheirSortedReadersApart(t *testing.T) {
	var c counter
	tr := tree.New(disk("a", "b"))
	c.read(tr, "a")
	c.read(tr, "b")
	must(t, tr.Write("b", "which sorts the readers"))
	must(t, errors.Join(tr.Branch().Write("a", "theirs"), tr.Write("a", "ours")))
	expect(t, is{c.read(tr, "a"), "ours"})
}

func TestAResultDependsOnlyOnItsLastReads(t *testing.T) {
	var c counter
	tr := tree.New(disk("a", "b"))
	c.derive(tr, "k", func(tr *tree.Tree) string { return outcome(tr.Read("a")) })
	must(t, tr.Write("a", "1"))
	c.derive(tr, "k", func(tr *tree.Tree) string { return outcome(tr.Read("b")) })
	must(t, tr.Write("a", "2"))
	expect(t, is{fmt.Sprint(tree.IsDerived[string](tr, "k")), "true"})
}

func TestAChangeAboveWhatItReadOvertakesAResult(t *testing.T) {
	var c counter
	tr := tree.New(disk("d/a"))
	c.derive(tr, "k", func(inner *tree.Tree) string {
		defer tr.SkipIgnored(true)
		return outcome(inner.Read("d/a"))
	})
	expect(t, is{fmt.Sprint(tree.IsDerived[string](tr, "k")), "false"})
}

func TestWhatHasBeenReadOutlivesTheDisk(t *testing.T) {
	fsys := treetest.Model{"a": "1"}.Fill(t, afero.NewMemMapFs())
	tr := tree.New(fsys)
	expect(t, is{outcome(tr.Read("a")), "1"})
	must(t, fsys.Remove("a"))
	e, err := tr.GetAtMost("a", 1)
	expect(t, is{outcome(e.Content, err), "1"})
}

func TestReloadsDoNotAffectEachOther(t *testing.T) {
	fsys := treetest.Model{"a": "old"}.Fill(t, afero.NewMemMapFs())
	tr := tree.New(fsys)
	expect(t, is{outcome(tr.Read("a")), "old"})
	kept := tr.Reload()
	treetest.Model{"a": "new"}.Fill(t, fsys)
	expect(t, is{outcome(tr.Reload("a").Read("a")), "new"}, is{outcome(kept.Read("a")), "old"})
}

func TestAFileThatWasLoadingIsKeptByTheNextReload(t *testing.T) {
	fsys := slow{treetest.Model{"a": "old"}.Fill(t, afero.NewMemMapFs()), "a", make(chan struct{}), make(chan struct{})}
	tr, got := tree.New(&fsys), make(chan string)
	go func() { got <- outcome(tr.Read("a")) }()
	<-fsys.reached
	tr.Reload()
	close(fsys.release)
	expect(t, is{<-got, "old"})
	fsys.name = ""
	treetest.Model{"a": "new"}.Fill(t, fsys.Fs)
	expect(t, is{outcome(tr.Reload().Read("a")), "old"})
}

func TestRecordingTakesSeveralPathsAfterARepeat(t *testing.T) {
	tr := tree.New(nil)
	recording := tr.Recording("out")
	recording.DependOn("a")
	recording.DependOn("a", "b")
	expect(t, is{fmt.Sprint(tr.Inputs("out")), "[a b]"})
}

func TestABranchHasItsOwnRecords(t *testing.T) {
	tr := tree.New(nil)
	tr.SetNote("a", "old")
	branch := tr.Branch()
	branch.AddInputs("out", "in")
	tr.SetNote("a", "ours")
	expect(t, is{fmt.Sprint(tr.Inputs("out")), "[]"})
	must(t, tr.Merge(branch))
	expect(t, is{fmt.Sprint(tr.Inputs("out")), "[in]"}, is{tr.Note("a"), "ours"})
}

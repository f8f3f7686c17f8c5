package sinks_test

import (
	"os"
	"testing"

	"github.com/spf13/afero"
	"pgregory.net/rapid"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

type model = treetest.Model

var must = treetest.Must

// edited fills fsys, and returns a randomly edited Tree on it with its model.
func edited(t *rapid.T, fsys afero.Fs) (*tree.Tree, model) {
	m := treetest.Draw(t)
	tr := tree.New(m.Fill(t, fsys))
	return tr, m.Edit(t, tr)
}

func TestCommittingGivesTheTreeOnDisk(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		dir := t.TempDir()
		tr, want := edited(rt, treetest.Disk(dir))
		must(rt, sinks.NewFileSystemSink(dir).Commit(rt.Context(), tr))
		want.Expect(rt, os.DirFS(dir), tr.Actions())
	})
}

func TestCommittingGivesTheTreeInMemory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		fsys := afero.NewMemMapFs()
		tr, want := edited(t, fsys)
		must(t, sinks.NewAferoSink(fsys).Commit(t.Context(), tr))
		want.Expect(t, afero.NewIOFS(fsys), tr.Actions())
	})
}

func TestAnyCommitCanBeKilled(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		dir := t.TempDir()
		tr, want := edited(rt, treetest.Disk(dir))
		before := treetest.Read(rt, os.DirFS(dir))
		fsys, _ := failing(treetest.Disk(dir), rapid.Int32Range(20, 120).Draw(rt, "call"), true)
		if sinks.NewAferoSink(fsys).Commit(rt.Context(), tr) != nil {
			want = before
		}
		recovered(rt, treetest.Disk(dir))
		want.Expect(rt, os.DirFS(dir), tr.Actions())
	})
}

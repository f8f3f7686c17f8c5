package tree_test

import (
	"maps"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/spf13/afero"
	"pgregory.net/rapid"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

func TestMain(m *testing.M) { treetest.Main(m) }

func drawTree(t *rapid.T) (*tree.Tree, treetest.Model) {
	m := treetest.Draw(t)
	return tree.New(m.Fill(t, afero.NewMemMapFs())), m
}

func TestTreeAgreesWithAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tr, before := drawTree(t)
		after := before.Edit(t, tr)
		must(t, fstest.TestFS(tr.FS(), slices.Collect(maps.Keys(after))...))
		if maps.Equal(before, after) && len(tr.Actions()) > 0 {
			t.Fatalf("nothing changed, but there are actions: %v", tr.Actions())
		}
		unrelated := tr.Reload()
		must(t, unrelated.Merge(tr))
		after.Expect(t, unrelated.FS(), "after replaying", tr.Actions())
	})
}

func TestBranchesAreApartUntilMerged(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		parent, m := drawTree(t)
		for range 3 {
			branch := parent.Branch()
			edited := m.Edit(t, branch)
			m.Expect(t, parent.FS(), "the parent of an edited branch")
			must(t, parent.Merge(branch))
			edited.Expect(t, parent.FS(), "after merging")
			m = edited.Edit(t, parent)
			edited.Expect(t, branch.FS(), "the branch of an edited parent")
		}
	})
}

func TestMergeIsAllOrNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		parent, m := drawTree(t)
		m = m.Edit(t, parent)
		branch := parent.Branch()
		ours, theirs := m.Edit(t, parent), m.Edit(t, branch)
		twin := parent.Branch()
		if parent.Merge(branch) != nil {
			ours.Expect(t, parent.FS(), "after a failed merge")
			return
		}
		theirs.Expect(t, branch.FS(), "the incoming tree")
		// Without a conflict, no content that either side brought in is lost.
		merged, known := bare(treetest.Read(t, parent.FS())), bare(m)
		for _, content := range slices.Concat(bare(ours), bare(theirs)) {
			if !slices.Contains(known, content) && !slices.Contains(merged, content) {
				t.Fatalf("%q was lost merging %v into %v", content, branch.Actions(), twin.Actions())
			}
		}
	})
}

// bare returns the contents without their modes.
func bare(m treetest.Model) (contents []string) {
	for _, content := range m {
		contents = append(contents, strings.TrimPrefix(content, treetest.Executable))
	}
	return contents
}

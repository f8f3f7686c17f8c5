package tree_test

import (
	"errors"
	"io/fs"
	"slices"
	"testing"

	"github.com/smelt/smelt/tree"
)

func TestMerge(t *testing.T) {
	all := []tree.Strategy{"", tree.AllowCreateConflict, tree.AllowOverwriteConflict, tree.AllowDeleteConflict, tree.AllowAllConflicts}
	const never = "never"
	for _, c := range []struct {
		ours, theirs string
		needs        tree.Strategy
		want         string
	}{
		{"create n 1", "create n 2", tree.AllowCreateConflict, "create n=2"},
		{"overwrite a 1", "create m 0; overwrite a 2", tree.AllowOverwriteConflict, "create m=0; overwrite a=2"},
		{"delete a", "overwrite a 2", tree.AllowOverwriteConflict, "overwrite a=2"},
		{"overwrite a 1", "delete a", tree.AllowDeleteConflict, "delete a"},
		{"rename a m", "delete a", tree.AllowDeleteConflict, "delete a"},
		{"rename a m; overwrite m 1", "overwrite a 2", tree.AllowOverwriteConflict, "rename a -> m; overwrite m=2"},
		{"overwrite a 1", "rename a m; overwrite m 2", tree.AllowOverwriteConflict, "rename a -> m; overwrite m=2"},
		{"delete a", "delete b; rename a m", never, ""},
		{"rename a n", "rename a m", never, ""},
		{"create n 1; delete b; rename a m", "create n 1; delete b; rename a m", "", "delete b; rename a -> m; create n=1"},
		{"overwrite a 1", "overwrite a 1", "", "overwrite a=1"},
		{"overwrite a 1", "rename a m", "", "rename a -> m; overwrite m=1"},
		{"rename a m", "overwrite a 1", "", "rename a -> m; overwrite m=1"},
		{"chmod a", "overwrite a 1", "", "overwrite a=1*"},
		{"overwrite a 1", "chmod a", "", "overwrite a=1*"},
		{"create e/n 1", "delete e", "", "create e/n=1"},
		{"", "delete e; create e 1", "", "delete e; create e=1"},
		{"overwrite a 1", "hide a", "", "overwrite a=1"},
	} {
		for _, strategy := range all {
			for _, related := range []bool{false, true} {
				ours, theirs := tree.New(disk("a", "b", "e/")), tree.New(disk("a", "b", "e/"))
				if related {
					theirs = ours.Branch()
				}
				must(t, errors.Join(do(ours, c.ours), do(theirs, c.theirs)))
				want, wins := actions(ours), c.needs == "" || c.needs == strategy || strategy == tree.AllowAllConflicts && c.needs != never
				if wins {
					want = c.want
				}
				err := ours.Merge(theirs, strategy)
				if _, conflict := errors.AsType[*tree.ConflictError](err); conflict == wins || actions(ours) != want {
					t.Errorf("%q <- %q with %q: got %q, %v; want %q", c.ours, c.theirs, strategy, actions(ours), err, want)
				}
			}
		}
	}
}

// The receiving tree has a on its disk, and the incoming one has z.
func TestMergeAcrossBases(t *testing.T) {
	for _, c := range []struct {
		ours, theirs string
		strategy     tree.Strategy
		want         string
	}{
		{"", "create a 1", "", "merge conflict at a: the incoming tree creates it, but the receiving tree has a different file there"},
		{"", "create a 1", tree.AllowCreateConflict, "overwrite a=1"},
		{"", "create a a; chmod a", "", ""},
		{"", "create a a; chmod a", tree.AllowCreateConflict, "overwrite a=a*"},
		{"delete a", "create a 1", "", "overwrite a=1"},
		{"", "delete z", tree.AllowOverwriteConflict, "merge conflict at z: the incoming tree deletes it, but the receiving tree never had it"},
		{"", "delete z", tree.AllowDeleteConflict, ""},
		{"", "overwrite z 1", "", "create z=1"},
		{"create z 0", "overwrite z 1", "", "create z=1"},
		{"", "rename z m", tree.AllowAllConflicts, "merge conflict at z: the incoming tree renames it to m, but the receiving tree never had it"},
		{"create z 0", "rename z a", tree.AllowAllConflicts, "merge a: file already exists"},
		{"", "create a/x 1", tree.AllowAllConflicts, "merge a: a file is where a folder is needed"},
	} {
		ours, theirs := tree.New(disk("a")), tree.New(disk("z"))
		must(t, errors.Join(do(ours, c.ours), do(theirs, c.theirs)))
		err := ours.Merge(theirs, c.strategy)
		got := actions(ours)
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("%+v: got %q", c, got)
		}
	}
	if !errors.Is(&tree.ConflictError{Incoming: tree.Action{Kind: tree.Create}}, fs.ErrExist) {
		t.Error("a conflict over a create is no fs.ErrExist")
	}
}

func TestMergeOfABranchChangesWhatTheParentStaged(t *testing.T) {
	for calls, want := range map[string]string{
		"delete e/n":      "",
		"delete e":        "delete e",
		"rename e/n m":    "create m=1",
		"overwrite e/n 2": "create e/n=2",
		"hide e/n":        "create e/n=1",
	} {
		parent := tree.New(disk("e/"))
		must(t, do(parent, "create e/n 1"))
		branch := parent.Branch()
		must(t, errors.Join(do(branch, calls), parent.Merge(branch)))
		if got := actions(parent); got != want {
			t.Errorf("%s: got %q, want %q", calls, got, want)
		}
	}
}

// Were what a branch inherits added back, it would double with every merge.
func TestMergeCarriesRecordsOnce(t *testing.T) {
	parent := tree.New(nil)
	for range 20 {
		branch := parent.Branch()
		branch.AddInputs("out", "b", "a")
		branch.Report(tree.Diagnostic{File: "a", Message: "wrong"})
		must(t, parent.Merge(branch))
	}
	if got := parent.Inputs("out"); !slices.Equal(got, []string{"a", "b"}) || cap(got) > 8 || len(parent.Diagnostics()) != 1 {
		t.Errorf("inputs %v in %d slots, diagnostics %v", got, cap(got), parent.Diagnostics())
	}
	if outputs := slices.Collect(parent.Outputs()); !slices.Equal(outputs, []string{"out"}) || !parent.HasInputs("out") || parent.HasInputs("a") {
		t.Errorf("outputs %v", outputs)
	}
}

package tree_test

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/fstest"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/tree"
)

// disk holds files whose content is their name.
func disk(names ...string) afero.Fs {
	files := fstest.MapFS{}
	for _, name := range names {
		files[name] = &fstest.MapFile{Data: []byte(name), Mode: 0o644}
	}
	return afero.FromIOFS{FS: files}
}

// do makes calls such as "create n x; rename n m", and stops at the first error.
func do(t *tree.Tree, calls string) error {
	for call := range strings.SplitSeq(calls, ";") {
		w := append(strings.Fields(call), "", "", "")
		err := map[string]func() error{
			"":          func() error { return nil },
			"create":    func() error { return t.Create(w[1], w[2]) },
			"overwrite": func() error { return t.Overwrite(w[1], w[2]) },
			"delete":    func() error { return t.Delete(w[1]) },
			"rename":    func() error { return t.Rename(w[1], w[2]) },
			"hide":      func() error { return t.Hide(w[1]) },
		}[w[0]]()
		if err != nil {
			return err
		}
	}
	return nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func actions(t *tree.Tree) string {
	var all []string
	for _, a := range t.Actions() {
		if all = append(all, a.String()); a.Kind == tree.Create || a.Kind == tree.Overwrite {
			all[len(all)-1] += "=" + a.After.Content
		}
	}
	return strings.Join(all, "; ")
}

func TestActionsAreTheNetChange(t *testing.T) {
	for calls, want := range map[string]string{
		"create n 1; delete n":               "",
		"create n 1; overwrite n 2":          "create n=2",
		"create n 1; rename n m":             "create m=1",
		"overwrite a 1; overwrite a 2":       "overwrite a=2",
		"overwrite a 1; delete a":            "delete a",
		"overwrite a a":                      "",
		"delete a; create a a":               "",
		"delete a; create a 1":               "overwrite a=1",
		"rename a m; rename m n":             "rename a -> n",
		"rename a m; delete m":               "delete a",
		"rename a m; create a 1":             "rename a -> m; create a=1",
		"overwrite a 1; rename a m":          "rename a -> m; overwrite m=1",
		"delete b; rename a b":               "delete a; overwrite b=a",
		"rename a m; rename m a":             "",
		"rename a m; rename b a; rename m b": "overwrite a=b; overwrite b=a",
		"delete d; create d 1":               "delete d/x; create d=1",
		"rename d d/e":                       "rename d/x -> d/e/x",
		`create /p//q/..\r 1`:                "create p/r=1",
		"rename a m; hide m; hide b":         "",
	} {
		tr := tree.New(disk("a", "b", "d/x"))
		if err := do(tr, calls); err != nil || actions(tr) != want {
			t.Errorf("%s: got %q, %v; want %q", calls, actions(tr), err, want)
		}
	}
}

func TestRefusedEditsChangeNothing(t *testing.T) {
	for call, want := range map[string]error{
		"create a": fs.ErrExist, "create d": tree.ErrIsDir, "create a/x": tree.ErrNotDir, "create ../x": fs.ErrInvalid,
		"create .smelt/x": fs.ErrInvalid, "overwrite n": fs.ErrNotExist, "overwrite d": tree.ErrIsDir, "delete n": fs.ErrNotExist,
		"rename n m": fs.ErrNotExist, "rename a d/x": fs.ErrExist, "rename d e": fs.ErrExist,
		"delete src/i": tree.ErrInherited, "rename src lib": tree.ErrInherited,
	} {
		tr := tree.NewLayered(tree.Layer{FS: disk("a", "d/w", "d/x", "e/x", "src/a")}, tree.Layer{FS: disk("src/i")})
		if err := do(tr, call); !errors.Is(err, want) || actions(tr) != "" {
			t.Errorf("%s: got %v with %q, want %v", call, err, actions(tr), want)
		}
	}
}

func TestLayers(t *testing.T) {
	tr := tree.NewLayered(tree.Layer{FS: disk("src/both")}, tree.Layer{Src: "lib", FS: disk("lib/both", "lib/low", "private")})
	must(t, fstest.TestFS(tr.FS(), "src/both", "src/low"))
	if layers, _ := tr.LayersOf("src/both"); !slices.Equal(layers, []int{0, 1}) {
		t.Errorf("layers %v", layers)
	}
	must(t, do(tr, "overwrite src/low lib/low; delete src/both"))
	if got := actions(tr); got != "delete src/both; create src/low=lib/low" {
		t.Error(got)
	}
	if entry, _ := tr.Get("src/both"); entry.Content != "lib/both" || entry.Layer != 1 {
		t.Errorf("the inherited file does not show again: %+v", entry)
	}
	if files, _ := tr.Files("."); !slices.Equal(files, []string{"src/both", "src/low"}) {
		t.Errorf("files %v", files)
	}
}

type spy struct {
	afero.Fs
	opened []string
}

func (s *spy) Open(name string) (afero.File, error) {
	s.opened = append(s.opened, name)
	return s.Fs.Open(name)
}

func TestReadsLazilyAndOnce(t *testing.T) {
	base := &spy{Fs: disk("node_modules/x/y", "d/a", "d/b")}
	tr := tree.New(base)
	must(t, do(tr.Branch(), "overwrite d/a 1"))
	must(t, do(tr, "rename d/a d/c"))
	if want := []string{".", "d", "d/a"}; !slices.Equal(base.opened, want) {
		t.Errorf("opened %v, want %v", base.opened, want)
	}
}

func TestEditedTreeIsAFileSystem(t *testing.T) {
	tr := tree.New(disk("a", "b", "d/x", "d/e/y", "gone/z"))
	must(t, do(tr, "rename d m/d; delete gone; delete a; create a/n 1; overwrite b 2"))
	must(t, fstest.TestFS(tr.FS(), "a/n", "b", "m/d/x", "m/d/e/y"))
	if found, _ := tr.Glob("**/{x,y,z}"); !slices.Equal(found, []string{"m/d/e/y", "m/d/x"}) {
		t.Errorf("glob found %v", found)
	}
	if _, err := tr.Lookup("gone"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a deleted folder is still there: %v", err)
	}
}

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
		{"delete a", "rename a m", never, ""},
		{"rename a n", "rename a m", never, ""},
		{"create n 1; delete b; rename a m", "create n 1; delete b; rename a m", "", "delete b; rename a -> m; create n=1"},
		{"overwrite a 1", "rename a m", "", "rename a -> m; overwrite m=1"},
		{"rename a m", "overwrite a 1", "", "rename a -> m; overwrite m=1"},
	} {
		for _, strategy := range all {
			for _, related := range []bool{false, true} {
				ours, theirs := tree.New(disk("a", "b")), tree.New(disk("a", "b"))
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

func TestRecorder(t *testing.T) {
	for _, c := range []struct {
		original, want string
		edit           func(r *tree.Recorder)
	}{
		{"ab", "a2413b", func(r *tree.Recorder) {
			r.InsertRight(1, "1")
			r.InsertLeft(1, "2")
			r.InsertRight(1, "3")
			r.InsertLeft(1, "4")
		}},
		{"abcde", "aL+Re", func(r *tree.Recorder) {
			r.InsertLeft(1, "L")
			r.InsertRight(1, "x")
			r.InsertLeft(4, "x")
			r.InsertRight(4, "R")
			r.Remove(1, 2)
			r.Remove(2, 2)
			r.InsertLeft(2, "+")
		}},
		{"\uFEFFab", "\uFEFF<a>b", func(r *tree.Recorder) { r.InsertLeft(0, "<"); r.InsertLeft(4, ">") }},
		{"é", "é", func(r *tree.Recorder) { r.InsertLeft(1, "x") }},
		{"ab", "ab", func(r *tree.Recorder) { r.Remove(1, 2) }},
	} {
		tr := tree.New(nil)
		must(t, tr.Create("f", c.original))
		r, err := tr.Record("f")
		must(t, err)
		c.edit(r)
		err = r.Commit()
		if got, _ := tr.Read("f"); got != c.want || errors.Is(err, fs.ErrInvalid) != (c.want == c.original) {
			t.Errorf("%q: got %q, %v; want %q", c.original, got, err, c.want)
		}
		if err == nil && !errors.Is(r.Commit(), tree.ErrChanged) {
			t.Errorf("%q: a changed file was edited", c.original)
		}
	}
}

func TestConcurrentUse(t *testing.T) {
	tr := tree.New(disk("a"))
	var workers sync.WaitGroup
	for i := range 16 {
		workers.Go(func() {
			branch := tr.Branch()
			_, err := tr.Files(".")
			if err = errors.Join(err, branch.Create(fmt.Sprint("b/", i), ""), tr.Create(fmt.Sprint("t/", i), ""), tr.Merge(branch)); err != nil {
				t.Error(err)
			}
		})
	}
	workers.Wait()
	if n := len(tr.Actions()); n != 32 {
		t.Errorf("%d actions, want 32", n)
	}
}

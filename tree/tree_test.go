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

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

// disk holds files whose content is their name, and empty folders as "dir/".
func disk(names ...string) afero.Fs {
	files := fstest.MapFS{}
	for _, name := range names {
		if dir, ok := strings.CutSuffix(name, "/"); ok {
			files[dir] = &fstest.MapFile{Mode: fs.ModeDir | 0o755}
		} else {
			files[name] = &fstest.MapFile{Data: []byte(name), Mode: 0o644}
		}
	}
	return afero.FromIOFS{FS: files}
}

var must = treetest.Must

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
			"chmod":     func() error { c, _ := t.Read(w[1]); return t.Put(tree.Entry{Path: w[1], Content: c, Mode: 0o755}) },
			"hide":      func() error { return t.Hide(w[1]) },
		}[w[0]]()
		if err != nil {
			return err
		}
	}
	return nil
}

func actions(t *tree.Tree) string {
	var all []string
	for _, a := range t.Actions() {
		if all = append(all, a.String()); a.Kind == tree.Create || a.Kind == tree.Overwrite {
			all[len(all)-1] += "=" + a.After.Content
			if a.After.Mode&0o100 != 0 {
				all[len(all)-1] += "*"
			}
		}
	}
	return strings.Join(all, "; ")
}

func TestActionsAreTheNetChange(t *testing.T) {
	for calls, want := range map[string]string{
		"create n 1; delete n":                            "",
		"create n 1; overwrite n 2":                       "create n=2",
		"create n 1; rename n m":                          "create m=1",
		"overwrite a 1; overwrite a 2":                    "overwrite a=2",
		"overwrite a 1; delete a":                         "delete a",
		"overwrite a a":                                   "",
		"delete a; create a a":                            "",
		"delete a; create a 1":                            "overwrite a=1",
		"rename a m; rename m n":                          "rename a -> n",
		"rename a m; delete m":                            "delete a",
		"rename a m; create a 1":                          "rename a -> m; create a=1",
		"overwrite a 1; rename a m":                       "rename a -> m; overwrite m=1",
		"delete b; rename a b":                            "delete a; overwrite b=a",
		"rename a m; rename m a":                          "",
		"rename a m; rename b a; rename m b":              "overwrite a=b; overwrite b=a",
		"delete d; create d 1":                            "delete d/x; create d=1",
		"rename d d/e":                                    "rename d/x -> d/e/x",
		`create /p//q/..\r 1`:                             "create p/r=1",
		"rename a m; overwrite m 1":                       "rename a -> m; overwrite m=1",
		"rename a a; rename d d":                          "",
		"overwrite b 1; create n 1; rename a z; delete d": "delete d/x; rename a -> z; create n=1; overwrite b=1",
		"chmod a; rename a m; overwrite m 1":              "rename a -> m; overwrite m=1*",
		"rename a a/in":                                   "rename a -> a/in",
		"rename d/x t; rename t d":                        "rename d/x -> d",
		"delete e":                                        "delete e",
		"create e/n 1; delete e":                          "delete e",
		"create e/n 1; rename e f":                        "delete e; create f/n=1",
		"create e/n 1; delete e/n":                        "",
		"delete e; create e/n 1":                          "create e/n=1",
		"delete e; create e 1":                            "delete e; create e=1",
		"overwrite a 1; create n 1; hide a; hide n":       "",
		"delete b; rename a b; hide b":                    "",
		"hide a; create a 1":                              "create a=1",
		"hide d/x; rename a m":                            "rename a -> m",
		"rename a m; hide m; hide b":                      "",
	} {
		tr := tree.New(disk("a", "b", "d/x", "e/"))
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
		"rename a ../m": fs.ErrInvalid, "create n\x00": fs.ErrInvalid, "rename a .SMELT/a": fs.ErrInvalid, "rename a d": tree.ErrIsDir,
		"rename d a": tree.ErrNotDir, "hide d": tree.ErrIsDir, "hide n": fs.ErrNotExist, "delete .": tree.ErrInherited,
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

func TestConcurrentUse(t *testing.T) {
	tr := tree.New(disk("a"))
	var workers sync.WaitGroup
	for i := range 16 {
		workers.Go(func() {
			branch := tr.Branch()
			files, err := tree.Memo(tr, ".", "files", func() ([]string, error) { return tr.Glob("**") })
			_, readErr := tr.Reload("a").Read(files[0])
			tr.Report(tree.Diagnostic{Line: i})
			branch.AddInputs("out", fmt.Sprint(i))
			if err = errors.Join(err, readErr, branch.Merge(tr), branch.Create(fmt.Sprint("b/", i), ""), tr.Create(fmt.Sprint("t/", i), ""), tr.Merge(branch)); err != nil {
				t.Error(err)
			}
		})
	}
	workers.Wait()
	if n := len(tr.Actions()); n != 32 || len(tr.Diagnostics()) != 16 || len(tr.Inputs("out")) != 16 {
		t.Errorf("%d actions, diagnostics %v, inputs %v", n, tr.Diagnostics(), tr.Inputs("out"))
	}
}

package tree_test

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

// outcome prints a result, or else the error.
func outcome[T any](result T, err error) string {
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(result)
}

func expect(t *testing.T, pairs ...[2]string) {
	t.Helper()
	for i, p := range pairs {
		if p[0] != p[1] {
			t.Errorf("case %d: got %q, want %q", i, p[0], p[1])
		}
	}
}

type is = [2]string

func TestClean(t *testing.T) {
	for name, want := range map[string]string{
		"": ".", "/": ".", "//a//b/": "a/b", "./a/../b": "b", `a\b`: "a/b", "..a/b..": "..a/b..",
		"..": "", "/../a": "", `a\..\..\b`: "", "a\x00": "",
	} {
		if got, err := tree.Clean(name); got != want || errors.Is(err, fs.ErrInvalid) != (want == "") {
			t.Errorf("%q: got %q, %v; want %q", name, got, err, want)
		}
	}
}

func TestReading(t *testing.T) {
	tr := tree.New(disk("z", "d/x", "d/e/y", "a.b", `back\slash`, ".smelt/lock"))
	must(t, do(tr, "create bom \uFEFFtext; create bytes \xff"))
	var unskipped []string
	must(t, tr.Walk("/", func(n tree.Node) error {
		if unskipped = append(unskipped, n.Name()); n.Dir {
			return fs.SkipDir
		}
		return tr.Delete(n.Path)
	}))
	expect(t, is{fmt.Sprint(unskipped), `[a.b back\slash bom bytes z d]`})

	tr = tr.Reload()
	must(t, do(tr, "create bom \uFEFFtext; create bytes \xff"))
	expect(t,
		is{outcome(tr.Read(`/d\x`)), "d/x"},
		is{outcome(tr.Read(`back\slash`)), `back\slash`},
		is{outcome(tr.Read("Z")), "read Z: file does not exist"},
		is{outcome(tr.Read("d")), "read d: is a folder"},
		is{outcome(tr.Read(".smelt/lock")), ".smelt/lock"},
		is{outcome(tr.Read("bom")), "\uFEFFtext"},
		is{outcome(tr.ReadText("bom")), "text"},
		is{outcome(tr.ReadText("bytes")), "read bytes: is not UTF-8 text"},
		is{outcome(tr.Exists("d")), "false"},
		is{outcome(tr.Exists("z/x")), "false"},
		is{outcome(tr.List("missing")), "[]"},
		is{outcome(tr.List("z")), "list z: a file is where a folder is needed"},
		is{outcome(tr.Files("z")), "walk z: a file is where a folder is needed"},
		is{outcome(tr.Files("d")), "[d/x d/e/y]"},
		is{outcome(tr.Glob("/*/*")), "[d/x]"},
		is{outcome(tr.Glob("{z,missing}/*")), "[]"},
		is{outcome(tr.Glob("z/**")), "[]"},
		is{outcome(tr.Glob("[")), "glob [: syntax error in pattern"},
	)
}

func TestNamesNeedNotBeUTF8(t *testing.T) {
	tr := tree.New(nil)
	must(t, tr.Create("caf\xe9/a", ""))
	expect(t, is{outcome(tr.Glob("**/a")), "[caf\xe9/a]"})
}

func TestOverrideStaysExecutable(t *testing.T) {
	lower := treetest.Model{"src/run": treetest.Executable + "1"}.Fill(t, afero.NewMemMapFs())
	tr := tree.NewLayered(tree.Layer{}, tree.Layer{FS: lower})
	must(t, tr.Overwrite("src/run", "2"))
	expect(t, is{actions(tr), "create src/run=2*"})
}

func TestReloadReadsOnlyWhatChanged(t *testing.T) {
	base := &spy{Fs: treetest.Model{"d/a": "1", "d/b": "1", "e/c": "1"}.Fill(t, afero.NewMemMapFs())}
	tr := tree.New(base)
	treetest.Read(t, tr.FS())
	must(t, tr.Create("staged", ""))
	treetest.Model{"d/a": "2", "d/n/n": "2", "e/c": "2"}.Fill(t, base.Fs)
	base.opened = nil
	treetest.Model{"d/a": "2", "d/b": "1", "d/n/n": "2", "e/c": "1"}.Expect(t, tr.Reload("d/a", "d/n").FS())
	expect(t, is{fmt.Sprint(base.opened), "[d d/a d/n d/n/n]"}, is{outcome(tr.Read("d/a")), "1"})
}

type locked struct {
	afero.Fs
	names []string
}

func (l *locked) Open(name string) (afero.File, error) {
	if slices.Contains(l.names, name) {
		return nil, fs.ErrPermission
	}
	return l.Fs.Open(name)
}

func TestUnreadableIsNotAbsent(t *testing.T) {
	base := &locked{disk("a", "d/x"), []string{"a", "d"}}
	tr := tree.New(base)
	expect(t, is{outcome(tr.Read("a")), "read a: permission denied"}, is{outcome(tr.Exists("d/x")), "lookup d: permission denied"})
	base.names = nil
	tr = tr.Reload()
	expect(t, is{outcome(tr.Read("a")), "a"}, is{outcome(tr.Exists("d/x")), "true"})
}

func TestMemo(t *testing.T) {
	for calls, want := range map[string]string{
		"": "1", "create src2/n; delete a": "1",
		"create src/d/n": "2", "delete src": "2", "rename a src/d/a": "2", "rename src lib": "2", "hide src/d/x": "2",
	} {
		runs := 0
		count := func(tr *tree.Tree) string {
			return outcome(tree.Memo(tr, "src/d", "count", func() (int, error) { runs++; return runs, nil }))
		}
		parent := tree.New(disk("a", "src/d/x"))
		count(parent)
		branch := parent.Branch()
		must(t, do(branch, calls))
		if got := count(branch); got != want || count(parent) != "1" {
			t.Errorf("%q: the branch has run %s, want %s", calls, got, want)
		}
	}
	tr := tree.New(nil)
	memo := func(compute func() (string, error)) string { return outcome(tree.Memo(tr, ".", "", compute)) }
	expect(t,
		is{memo(func() (string, error) { return "", fs.ErrClosed }), "file already closed"},
		is{memo(func() (string, error) { return "overtaken", tr.Create("n", "") }), "overtaken"},
		is{memo(func() (string, error) { return "fresh", nil }), "fresh"},
	)
}

// countingReads counts the calls that read from its files.
type countingReads struct {
	afero.Fs
	reads *int
}

type countedFile struct {
	afero.File
	reads *int
}

func (c countingReads) Open(name string) (afero.File, error) {
	f, err := c.Fs.Open(name)
	return countedFile{f, c.reads}, err
}

func (f countedFile) Read(p []byte) (int, error) {
	*f.reads++
	return f.File.Read(p)
}

func TestGetAtMost(t *testing.T) {
	for _, dir := range []string{".", "d"} {
		var reads int
		fsys := afero.NewMemMapFs()
		must(t, afero.WriteFile(fsys, "d/f", []byte("123"), 0o644))
		tr, name := tree.New(countingReads{fsys, &reads}), "d/f"
		if dir != "." {
			sub, _, err := tr.Subtree(dir)
			must(t, err)
			tr, name = sub, "f"
		}
		try := func(size int64, want string, wantReads int) {
			t.Helper()
			e, err := tr.GetAtMost(name, size)
			if e.Content != want || errors.Is(err, tree.ErrTooLarge) != (want == "") || err != nil && err.Error() != "read "+name+": is too large" || reads != wantReads {
				t.Errorf("in %s, at most %d: got %q, %v after %d reads", dir, size, e.Content, err, reads)
			}
		}
		try(2, "", 0)
		try(3, "123", 1)
		try(2, "", 1)
		try(4, "123", 1)
		must(t, tr.Write(name, "1234"))
		try(3, "", 1)
		try(4, "1234", 1)
	}
}

// slow holds up the opening of one name.
type slow struct {
	afero.Fs
	name             string
	reached, release chan struct{}
}

func (s slow) Open(name string) (afero.File, error) {
	if name == s.name {
		close(s.reached)
		<-s.release
	}
	return s.Fs.Open(name)
}

func TestAnEditDoesNotWaitForTheDisk(t *testing.T) {
	for name, read := range map[string]func(*tree.Tree) string{
		"d/f": func(tr *tree.Tree) string { return outcome(tr.Read("d/f")) },
		"d":   func(tr *tree.Tree) string { return outcome(tr.List("d")) },
	} {
		fsys := slow{afero.NewMemMapFs(), name, make(chan struct{}), make(chan struct{})}
		must(t, afero.WriteFile(fsys.Fs, "d/f", []byte("1"), 0o644))
		tr, got := tree.New(fsys), make(chan string)
		go func() { got <- read(tr) }()
		<-fsys.reached
		must(t, tr.Write("other", ""))
		close(fsys.release)
		if got, want := <-got, read(tree.New(fsys.Fs)); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

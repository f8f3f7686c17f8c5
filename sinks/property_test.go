package sinks_test

import (
	"flag"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

type fataler interface{ Fatal(...any) }

func must(t fataler, err error) {
	if err != nil {
		t.Fatal(err)
	}
}

// contents reads a file system into a map. An empty folder counts as "EMPTY".
func contents(t fataler, fsys fs.FS) map[string]string {
	files := map[string]string{}
	must(t, fs.WalkDir(fsys, ".", func(name string, d fs.DirEntry, err error) error {
		switch {
		case err != nil || name == ".":
		case name == tree.ScratchDir:
			return fs.SkipDir
		case d.IsDir():
			if inside, _ := fs.ReadDir(fsys, name); len(inside) == 0 {
				files[name] = "EMPTY"
			}
		default:
			var data []byte
			data, err = fs.ReadFile(fsys, name)
			files[name] = string(data)
		}
		return err
	}))
	return files
}

func fill(t fataler, dir string, files map[string]string) {
	for name, content := range files {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o755))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o644))
	}
}

// A model is a tree as a plain map.
type model map[string]string

// moved returns the model with what is at from moved, or with "" deleted, and
// whether that can be done.
func (m model) moved(from, to string) (model, bool) {
	next, found := model{}, false
	for name, content := range m {
		if rest, ok := strings.CutPrefix(name+"/", from+"/"); ok {
			if found, name = true, strings.TrimSuffix(to+"/"+rest, "/"); to == "" {
				continue
			}
		}
		if !next.put(name, content, false) {
			return m, false
		}
	}
	return next, found
}

func (m model) put(name, content string, replace bool) bool {
	for other := range m {
		if strings.HasPrefix(other, name+"/") || strings.HasPrefix(name, other+"/") || other == name && !replace {
			return false
		}
	}
	m[name] = content
	return true
}

// edited fills dir, and makes random edits to a Tree on it and to a model alike.
func edited(t *rapid.T, dir string) (*tree.Tree, model) {
	names := rapid.SampledFrom([]string{"a", "b", "c", "a/a", "a/b", "b/a", "a/b/c", "é \"q\"", "c/sp ace"})
	texts := rapid.SampledFrom([]string{"", "x", "x\n", "x\r\ny\r\n", "1\n2\n3\n", "1\n2\n4\n", "\x00\xffbinary"})
	m := model{}
	for range 6 {
		m.put(names.Draw(t, "name"), texts.Draw(t, "text"), true)
	}
	fill(t, dir, m)
	parent, err := sources.Dir(dir)(t.Context())
	must(t, err)
	var tr *tree.Tree
	for range 2 {
		before := maps.Clone(m)
		tr = parent.Branch()
		for range rapid.IntRange(0, 10).Draw(t, "steps") {
			name, other, ok := names.Draw(t, "name"), "", false
			switch rapid.IntRange(0, 3).Draw(t, "call") {
			case 0:
				text := texts.Draw(t, "text")
				ok, err = m.put(name, text, true), tr.Write(name, text)
			case 1:
				m, ok = m.moved(name, "")
				err = tr.Delete(name)
			default:
				other = names.Draw(t, "to")
				m, ok = m.moved(name, other)
				err = tr.Rename(name, other)
			}
			if got := contents(t, tr.FS()); ok != (err == nil) || !maps.Equal(got, m) {
				t.Fatalf("at %q %q (%v): the tree has %q, the model %q", name, other, err, got, m)
			}
		}
		if got := contents(t, parent.FS()); !maps.Equal(got, before) {
			t.Fatalf("a branch changed its parent to %q", got)
		}
		must(t, parent.Merge(tr))
		if got := contents(t, parent.FS()); !maps.Equal(got, m) {
			t.Fatalf("merging the branch gave %q, want %q", got, m)
		}
	}
	return tr, m
}

func TestCommittingGivesTheTree(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		dir := t.TempDir()
		tr, want := edited(rt, dir)
		must(rt, sinks.NewFileSystemSink(dir).Commit(rt.Context(), tr))
		if got := contents(rt, os.DirFS(dir)); !maps.Equal(got, want) {
			rt.Fatalf("after %v the disk has %q, want %q", tr.Actions(), got, want)
		}
	})
}

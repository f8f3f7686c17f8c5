// Package treetest holds what the engine's tests share: a Tree's model as a
// plain map, and random edits that are made to both.
package treetest

import (
	"errors"
	"flag"
	"io/fs"
	"maps"
	"os"
	"path"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/tree"
)

// Main runs a package's tests with a fixed seed, unless a flag gives another.
func Main(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// T is a test, a benchmark or a property.
type T interface {
	Helper()
	Fatal(...any)
}

// Must ends the test at an error.
func Must(t T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// A Model maps paths to contents. A content that starts with Executable is that
// of an executable file, one that starts with Link is a link's target, and
// EmptyFolder stands for one.
type Model map[string]string

// The marks in a Model.
const (
	Executable  = "(+x)"
	EmptyFolder = "(empty)"
	Link        = "-> "
)

func entry(name, content string) tree.Entry {
	if content, ok := strings.CutPrefix(content, Executable); ok {
		return tree.Entry{Path: name, Content: content, Mode: 0o755}
	}
	return tree.Entry{Path: name, Content: content, Mode: 0o644}
}

// Disk returns a folder as a file system.
func Disk(dir string) afero.Fs { return afero.NewBasePathFs(afero.NewOsFs(), dir) }

// Fill writes the model to fsys, and returns fsys. Links need a [Disk].
func (m Model) Fill(t T, fsys afero.Fs) afero.Fs {
	t.Helper()
	for name, content := range m {
		if content == EmptyFolder {
			Must(t, fsys.MkdirAll(name, 0o755))
			continue
		}
		e := entry(name, content)
		Must(t, fsys.MkdirAll(path.Dir(name), 0o755))
		if target, isLink := strings.CutPrefix(content, Link); isLink {
			host, err := fsys.(*afero.BasePathFs).RealPath(name)
			Must(t, errors.Join(err, os.Symlink(target, host)))
			continue
		}
		Must(t, afero.WriteFile(fsys, name, []byte(e.Content), e.Mode))
	}
	return fsys
}

// Read returns all that is in fsys but the scratch folder.
func Read(t T, fsys fs.FS) Model {
	t.Helper()
	m := Model{}
	Must(t, fs.WalkDir(fsys, ".", func(name string, d fs.DirEntry, err error) error {
		if err != nil || name == "." {
			return err
		}
		if name == tree.ScratchDir {
			return fs.SkipDir
		}
		delete(m, path.Dir(name))
		if d.IsDir() {
			m[name] = EmptyFolder
			return nil
		}
		if d.Type() == fs.ModeSymlink {
			target, err := fs.ReadLink(fsys, name)
			m[name] = Link + target
			return err
		}
		info, err := d.Info()
		if err != nil {
			return err
		}
		if info.Mode()&0o100 != 0 {
			m[name] = Executable
		}
		data, err := fs.ReadFile(fsys, name)
		m[name] += string(data)
		return err
	}))
	return m
}

// Expect ends the test unless fsys holds exactly the model.
func (m Model) Expect(t T, fsys fs.FS, when ...any) {
	t.Helper()
	if got := Read(t, fsys); !maps.Equal(got, m) {
		t.Fatal(when, "\ngot ", got, "\nwant", m)
	}
}

package sinks

import (
	"errors"
	"io/fs"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

// commitOnWindows commits to fsys as the sink does to a disk on Windows.
func commitOnWindows(t *testing.T, fsys afero.Fs, sleep func(time.Duration), edit func(*tree.Tree) error) error {
	tr := tree.New(fsys)
	treetest.Must(t, edit(tr))
	d := disk{files: patientFiles{aferoFiles{fsys}, sleep}, windows: true}
	treetest.Must(t, d.makeScratch())
	p, err := d.check(t.Context(), tr.Actions())
	if err != nil {
		return err
	}
	return d.commit(t.Context(), p)
}

func TestWindowsNames(t *testing.T) {
	for name, want := range map[string]error{
		"a:b": fs.ErrInvalid, "what?/a": fs.ErrInvalid, "a\tb": fs.ErrInvalid, "a.": fs.ErrInvalid, "a /b": fs.ErrInvalid,
		"nul": fs.ErrInvalid, "src/Aux/a": fs.ErrInvalid, "con.d.ts": fs.ErrInvalid, "com1 .txt": fs.ErrInvalid, "lpt²": fs.ErrInvalid,
		strings.Repeat("😀", 128): syscall.ENAMETOOLONG,
		strings.Repeat("é", 255): nil,
		"com":                    nil, "com10": nil, "icon.svg": nil, "a.nul": nil, ".a/b c": nil, "built--aux.liquid": nil,
	} {
		fsys := afero.NewMemMapFs()
		err := commitOnWindows(t, fsys, nil, func(t *tree.Tree) error { return t.Create(name, "") })
		if written, _ := afero.Exists(fsys, name); !errors.Is(err, want) || written != (want == nil) {
			t.Errorf("%q: got %v, want %v; written: %v", name, err, want, written)
		}
	}
}

// held is a disk on which another program has the file *open open.
type held struct {
	afero.Fs
	open *string
}

func (h held) Rename(from, to string) error {
	if to == *h.open {
		return &fs.PathError{Op: "rename", Path: to, Err: accessDenied}
	}
	return h.Fs.Rename(from, to)
}

func (h held) Remove(name string) error {
	if name == *h.open {
		return &fs.PathError{Op: "remove", Path: name, Err: sharingViolation}
	}
	return h.Fs.Remove(name)
}

func TestWindowsWaitsForAnOpenFile(t *testing.T) {
	before, after := treetest.Model{"edit": "old", "gone": "x"}, treetest.Model{"edit": "new"}
	for name := range before {
		for _, hold := range []time.Duration{time.Second, time.Hour} {
			open, waited := name, time.Duration(0)
			fsys := before.Fill(t, treetest.Disk(t.TempDir()))
			sleep := func(pause time.Duration) {
				if waited += pause; waited >= hold {
					open = "nothing"
				}
			}
			err := commitOnWindows(t, held{fsys, &open}, sleep, func(t *tree.Tree) error { return errors.Join(t.Write("edit", "new"), t.Delete("gone")) })
			if hold == time.Second {
				treetest.Must(t, err)
				after.Expect(t, afero.NewIOFS(fsys), name)
				continue
			}
			if err == nil || !strings.Contains(err.Error(), "close any program") || !strings.Contains(err.Error(), name) {
				t.Errorf("%s: got %v", name, err)
			}
			before.Expect(t, afero.NewIOFS(fsys), name)
		}
	}
}

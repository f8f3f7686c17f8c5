package toolchain

import (
	"os"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

// dying is the disk of a process that is killed after some renames and removals.
type dying struct {
	afero.Fs
	steps atomic.Int32
}

func (d *dying) step(cost int32, do func() error) error {
	if d.steps.Add(-cost) < 0 {
		return syscall.EIO
	}
	return do()
}

func (d *dying) Rename(from, to string) error {
	return d.step(1, func() error { return d.Fs.Rename(from, to) })
}

func (d *dying) Remove(name string) error {
	return d.step(1, func() error { return d.Fs.Remove(name) })
}

func (d *dying) RemoveAll(name string) error {
	return d.step(1, func() error { return d.Fs.RemoveAll(name) })
}

func (d *dying) OpenFile(name string, flag int, mode os.FileMode) (f afero.File, err error) {
	err = d.step(0, func() error { f, err = d.Fs.OpenFile(name, flag, mode); return err })
	return f, err
}

// Each command's changes are committed up to every step in turn, and the command is run again.
func TestAKillUnderKeptNamesLosesNothing(t *testing.T) {
	for command, prepare := range map[string]func(shop){
		"import --keep-names": nil,
		"import " + teaFile: func(s shop) {
			s.put(treetest.Model{teaFile: "<p>pulled</p>{% stylesheet %}a{top:0}{% endstylesheet %}"})
		},
		"move sections/tea sections/brew": func(shop) {},
		"build":                           func(s shop) { s.put(treetest.Model{teaName: "brew"}) },
	} {
		t.Run(command, func(t *testing.T) {
			t.Parallel()
			whole, args := shop{t, t.TempDir()}, strings.Fields(command)
			whole.put(treetest.Model{teaFile: "<p>tea</p>{% stylesheet %}p{top:0}{% endstylesheet %}"})
			if prepare != nil {
				whole.run(0, "import", "--keep-names")
				prepare(whole)
			}
			before := whole.files()
			whole.run(0, args...)
			after := whole.files()

			for steps := int32(0); ; steps++ {
				s := shop{t, t.TempDir()}
				disk := &dying{Fs: before.Fill(t, treetest.Disk(s.dir))}
				disk.steps.Store(steps)
				if sinks.NewAferoSink(disk).Commit(t.Context(), changeTo(t, disk.Fs, before, after)) == nil {
					if after.Expect(t, os.DirFS(s.dir)); steps < 2 {
						t.Errorf("the commit took only %d steps", steps)
					}
					return
				}
				if s.read(teaFile)+s.read("sections/brew.liquid") == "" {
					t.Errorf("after %d steps, the store has no section", steps)
				}
				s.run(0, args...)
				after.Expect(t, os.DirFS(s.dir), "after ", steps, " steps")
			}
		})
	}
}

func changeTo(t *testing.T, disk afero.Fs, before, after treetest.Model) *tree.Tree {
	change := tree.New(disk)
	for name := range before {
		if _, stays := after[name]; !stays {
			treetest.Must(t, change.Delete(name))
		}
	}
	for name, content := range after {
		treetest.Must(t, change.Write(name, content))
	}
	return change
}

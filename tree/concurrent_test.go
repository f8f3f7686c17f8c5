package tree_test

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/tree"
)

// TestNoResultIsStaleUnderConcurrentUse has each goroutine edit a folder of its own in one
// Tree, by every means, while all derive results from all folders.
func TestNoResultIsStaleUnderConcurrentUse(t *testing.T) {
	const workers = 4
	file := func(w int) string { return fmt.Sprintf("d%d/e/f", w) }
	inner := func(tr *tree.Tree, w int) string {
		return outcome(tree.Derive(tr, file(w), func(tr *tree.Tree) (string, error) {
			e, err := tr.GetAtMost(file(w), 20)
			return outcome(e.Content, err), nil
		}))
	}
	outer := func(tr *tree.Tree, w int) string {
		return outcome(tree.Derive(tr, strconv.Itoa(w), func(tr *tree.Tree) (string, error) { return inner(tr, w), nil }))
	}
	for seed := range uint64(60) {
		var names []string
		for w := range workers {
			names = append(names, file(w))
		}
		tr := tree.New(disk(names...))
		var all sync.WaitGroup
		for w := range workers {
			all.Go(func() {
				r := rand.New(rand.NewPCG(seed, uint64(w)))
				check := func(tr *tree.Tree, w int) {
					if got, want := outer(tr, w), outcome(tr.Read(file(w))); got != want {
						t.Errorf("seed %d: derived %q from %q", seed, got, want)
					}
				}
				for step := range 30 {
					var err error
					other, content, dir := r.IntN(workers), strconv.Itoa(step), fmt.Sprint("d", w)
					switch outer(tr.Recording(dir+"/out"), other); r.IntN(9) {
					case 0:
						err = tr.Write(file(w), content)
					case 1:
						if exists, _ := tr.Exists(dir); exists {
							err = tr.Delete(dir)
						}
					case 2:
						branch := tr.Branch()
						branch.SetNote(file(w), content)
						if err = branch.Write(file(w), content); err == nil {
							check(branch, w)
							err = tr.Merge(branch, tree.AllowAllConflicts)
						}
					case 3:
						sub, keep, _ := tr.Subtree(dir)
						if err = sub.Write("e/f", content); err == nil {
							err = keep(sub)
						}
					case 4:
						check(tr.Reload(file(other)), r.IntN(workers))
					case 5:
						tr.SetNote(file(w), tr.Note(file(other))+"x")
						tr.AddInputs(dir+"/out", tr.Inputs(fmt.Sprint("d", other, "/out"))...)
					case 6:
						tr.SkipIgnored(r.IntN(2) == 0)
					default:
						check(tr.Branch(), other)
					}
					if check(tr, w); err != nil {
						t.Errorf("seed %d: %v", seed, err)
					}
				}
			})
		}
		all.Wait()
	}
}

type sharedCount struct {
	afero.Fs
	reads *atomic.Int32
}

type sharedCountFile struct {
	afero.File
	reads *atomic.Int32
}

func (c sharedCount) Open(name string) (afero.File, error) {
	f, err := c.Fs.Open(name)
	return sharedCountFile{f, c.reads}, err
}

func (f sharedCountFile) Read(p []byte) (int, error) {
	f.reads.Add(1)
	return f.File.Read(p)
}

func TestAFileIsReadOnceByAllHandles(t *testing.T) {
	for range 100 {
		var reads atomic.Int32
		var all sync.WaitGroup
		tr := tree.New(sharedCount{disk("d/f"), &reads})
		sub, _, err := tr.Subtree("d")
		must(t, err)
		for range 3 {
			all.Go(func() { _, _ = tr.Branch().GetAtMost("d/f", 9) })
			all.Go(func() { _, _ = sub.GetAtMost("f", 9) })
			all.Go(func() { _, _ = tr.Read("d/f") })
		}
		all.Wait()
		if _, _ = tr.Reload().GetAtMost("d/f", 9); reads.Load() != 1 {
			t.Fatalf("it was read %d times", reads.Load())
		}
	}
}

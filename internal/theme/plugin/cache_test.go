//go:build unix

package plugin

import (
	"context"
	"os"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

func TestOutputIsNotKeptIfAnInputChangedMeanwhile(t *testing.T) {
	dir := t.TempDir()
	p := Plugin{Extension: ".x", Inputs: []string{"part"}, Cache: &Cache{Root: dir}, Command: Command{Args: []string{"cat"}, Dir: dir}}
	p.Run = func(context.Context, string, string) (string, error) {
		return "out", os.WriteFile(filepath.Join(dir, "part"), []byte("saved"), 0o600)
	}
	for _, kept := range []bool{false, true} {
		_, err := p.run(t.Context(), tree.New(afero.NewMemMapFs()), "a.x", "")
		if treetest.Must(t, err); p.Cache.Unsaved() != kept {
			t.Errorf("kept: %v, want %v", !kept, kept)
		}
	}
}

func TestCommandsWaitForASlot(t *testing.T) {
	c := Command{Args: []string{"sh", "-c", "mkdir busy && ls && rmdir busy"}, Dir: t.TempDir(), Timeout: time.Hour, Slots: make(chan struct{}, 1)}
	var all sync.WaitGroup
	for range 12 {
		all.Go(func() {
			if _, err := c.Run(t.Context(), "a.x", ""); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
}

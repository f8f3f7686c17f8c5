//go:build unix

package sources_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sources"
)

func TestLoadedTemplatesAreEditableCopies(t *testing.T) {
	dir := t.TempDir()
	treetest.Model{"a": "a", "b": "-> a", ".git/index": ""}.Fill(t, treetest.Disk(dir))
	treetest.Must(t, os.Chmod(filepath.Join(dir, "a"), 0o444))
	tr, err := sources.URL(dir)(t.Context())
	treetest.Must(t, err)
	treetest.Model{"a": "a", "b": "a"}.Expect(t, tr.FS())
	if e, _ := tr.Get("a"); e.Mode != 0o644 {
		t.Errorf("the mode is %v", e.Mode)
	}
}

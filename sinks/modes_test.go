//go:build unix

package sinks_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/sources"
	"github.com/smelt/smelt/tree"
)

func TestModesAndFolders(t *testing.T) {
	dir := t.TempDir()
	model{"old/run": "1", "tool": "x"}.Fill(t, treetest.Disk(dir))
	must(t, errors.Join(os.Chmod(filepath.Join(dir, "old/run"), 0o775), os.Mkdir(filepath.Join(dir, "old/empty"), 0o755)))
	tr, err := sources.Dir(dir)(t.Context())
	must(t, err)
	must(t, errors.Join(tr.Rename("old", "new"), tr.Overwrite("new/run", "2"), tr.Put(tree.Entry{Path: "tool", Content: "x", Mode: 0o755})))

	var diff, brief strings.Builder
	short := sinks.NewDryRunSink(&brief)
	short.Brief = true
	must(t, errors.Join(sinks.NewDryRunSink(&diff).Commit(t.Context(), tr), short.Commit(t.Context(), tr), sinks.NewFileSystemSink(dir).Commit(t.Context(), tr)))
	if !strings.HasSuffix(diff.String(), "diff --git a/tool b/tool\nold mode 100644\nnew mode 100755\n") || !strings.Contains(diff.String(), "rename from old/run\n") {
		t.Error(diff.String())
	}
	if want := "delete old/empty\nrename old/run -> new/run\noverwrite new/run\noverwrite tool\n"; brief.String() != want {
		t.Error(brief.String())
	}
	model{"new/run": treetest.Executable + "2", "tool": treetest.Executable + "x"}.Expect(t, os.DirFS(dir))
	loaded, err := sources.URL("file://" + dir)(t.Context())
	must(t, err)
	if actions := loaded.Actions(); len(actions) != 2 || actions[0].After.Mode != 0o775 || actions[1].After.Mode != 0o755 {
		t.Errorf("modes were lost in %v", actions)
	}
}

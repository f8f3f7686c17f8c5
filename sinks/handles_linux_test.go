package sinks_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

func TestManyFoldersWithFewOpenFiles(t *testing.T) {
	var usual syscall.Rlimit
	treetest.Must(t, syscall.Getrlimit(syscall.RLIMIT_NOFILE, &usual))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2)) // each worker needs a few files
	defer func() { treetest.Must(t, syscall.Setrlimit(syscall.RLIMIT_NOFILE, &usual)) }()

	const folders = 200
	for _, limit := range []uint64{48, 128} {
		dir := t.TempDir()
		treetest.Must(t, syscall.Setrlimit(syscall.RLIMIT_NOFILE, &syscall.Rlimit{Cur: limit, Max: usual.Max}))
		for _, word := range []string{"created", "overwritten"} {
			tr := tree.New(treetest.Disk(dir))
			for i := range folders {
				treetest.Must(t, tr.Write(fmt.Sprintf("d/%d/file", i), word))
			}
			treetest.Must(t, sinks.NewFileSystemSink(dir).Commit(t.Context(), tr))
			for i := range folders {
				if content, err := os.ReadFile(filepath.Join(dir, "d", fmt.Sprint(i), "file")); string(content) != word {
					t.Fatalf("with %d files, folder %d has %q: %v", limit, i, content, err)
				}
			}
		}
	}
}

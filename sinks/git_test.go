//go:build e2e

package sinks_test

import (
	"bytes"
	"os"
	"os/exec"
	"testing"

	"pgregory.net/rapid"

	"github.com/smelt/smelt/internal/treetest"
	"github.com/smelt/smelt/sinks"
)

func TestGitAppliesTheDiff(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		dir := t.TempDir()
		tr, want := edited(rt, treetest.Disk(dir))
		var diff bytes.Buffer
		must(rt, sinks.NewDryRunSink(&diff).Commit(rt.Context(), tr))
		git := exec.Command("git", "-c", "core.autocrlf=false", "apply", "--allow-empty", "--whitespace=nowarn")
		git.Dir, git.Stdin = dir, bytes.NewReader(diff.Bytes())
		if out, err := git.CombinedOutput(); err != nil {
			rt.Fatalf("%v: %s\n%s", err, out, &diff)
		}
		want.Expect(rt, os.DirFS(dir), &diff)
	})
}

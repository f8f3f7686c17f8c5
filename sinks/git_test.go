//go:build e2e

package sinks_test

import (
	"bytes"
	"maps"
	"os"
	"os/exec"
	"testing"

	"pgregory.net/rapid"

	"github.com/smelt/smelt/sinks"
)

func TestGitAppliesTheDiff(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		dir := t.TempDir()
		tr, want := edited(rt, dir)
		var diff bytes.Buffer
		must(rt, sinks.NewDryRunSink(&diff).Commit(rt.Context(), tr))
		git := exec.Command("git", "apply", "--allow-empty")
		git.Dir, git.Stdin = dir, bytes.NewReader(diff.Bytes())
		out, err := git.CombinedOutput()
		if got := contents(rt, os.DirFS(dir)); err != nil || !maps.Equal(got, want) {
			rt.Fatalf("%v: %s\ngot %q, want %q from\n%s", err, out, got, want, &diff)
		}
	})
}

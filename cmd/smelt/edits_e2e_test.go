//go:build e2e

package main

import (
	"os/exec"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
)

func (s shop) git(args ...string) {
	s.Helper()
	cmd := exec.Command("git", append([]string{"-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...)
	cmd.Dir = s.dir
	if out, err := cmd.CombinedOutput(); err != nil && args[0] != "merge" {
		s.Fatalf("git %v: %v\n%s", args, err, out)
	}
}

func TestWhatGitBringsIsAnEditOnlyIfNoBuildMadeIt(t *testing.T) {
	for name, c := range map[string]struct {
		theirs func(shop)
		ours   []string
		code   int
	}{
		"a build":             {func(s shop) { s.edit(heroSource, "Hi", "Theirs"); s.run(0, "build") }, nil, 0},
		"a build, merged":     {func(s shop) { s.edit(heroSource, "Hi", "Theirs"); s.run(0, "build") }, []string{"top: 0", "top: 1px"}, 0},
		"a build, conflicted": {func(s shop) { s.edit(heroCSS, "top: 0", "top: 2px"); s.run(0, "build") }, []string{"top: 0", "top: 1px"}, 0},
		"an edit":             {func(s shop) { s.edit(heroBuilt, "Hi", "Theirs") }, nil, 1},
	} {
		t.Run(name, func(t *testing.T) {
			ours, theirs := newShop(t), shop{t, t.TempDir()}
			ours.git("init", "-q")
			ours.git("add", ".")
			ours.git("commit", "-qm", "start")
			theirs.git("clone", "-q", ours.dir, ".")
			c.theirs(theirs)
			theirs.git("commit", "-qam", "theirs")
			if c.ours != nil {
				ours.edit(heroCSS, c.ours...)
				ours.run(0, "build")
				ours.git("commit", "-qam", "ours")
			}
			ours.git("fetch", "-q", theirs.dir)
			ours.git("merge", "--no-commit", "FETCH_HEAD")
			ours.put(treetest.Model{heroCSS: "h2 { top: 3px }\n"})
			ours.run(c.code, "build", "--strict")
		})
	}
}

//go:build e2e

package toolchain

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
)

func (s shop) git(args ...string) {
	s.Helper()
	cmd := exec.Command("git", append([]string{"-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "core.editor=true"}, args...)...)
	cmd.Dir = s.dir
	if out, err := cmd.CombinedOutput(); err != nil && !strings.Contains(string(out), "CONFLICT") {
		s.Fatalf("git %v: %v\n%s", args, err, out)
	}
}

// clone commits the project, which becomes the folder "shop" of a repository, and clones that.
func (s *shop) clone() shop {
	top, other := shop{s.T, s.TempDir()}, shop{s.T, s.TempDir()}
	treetest.Must(s, os.Rename(s.dir, filepath.Join(top.dir, "shop")))
	s.dir = filepath.Join(top.dir, "shop")
	top.git("init", "-q")
	top.git("config", "diff.relative", "true") // which changes what git prints
	top.git("add", ".")
	top.git("commit", "-qm", "start")
	other.git("clone", "-q", top.dir, ".")
	return shop{s.T, filepath.Join(other.dir, "shop")}
}

// change commits a change to a source together with its build.
func (s shop) change(name string, pairs ...string) {
	s.edit(name, pairs...)
	s.run(0, "build")
	s.git("commit", "-qam", "change")
}

func (s shop) editInTheStore() {
	s.edit(heroBuilt, "Hi", "By hand")
	s.git("commit", "-qam", "Update from Shopify")
}

func TestWhatGitBringsIsAnEditOnlyIfNoBuildMadeIt(t *testing.T) {
	build := func(s shop) { s.change(heroSource, "Hi", "Theirs") }
	restyle := func(s shop) { s.change(heroCSS, "top: 0", "top: 1px") }
	nothing := func(shop) {}
	for name, c := range map[string]struct {
		theirs, ours func(shop)
		code         int
	}{
		"a build":             {build, nothing, 0},
		"a build, merged":     {build, restyle, 0},
		"a build, conflicted": {func(s shop) { s.change(heroCSS, "top: 0", "top: 2px") }, restyle, 0},
		"a build after its source": {func(s shop) {
			s.edit(heroSource, "Hi", "Theirs")
			s.git("commit", "-qam", "source")
			s.run(0, "build")
			s.git("commit", "-qam", "build")
		}, nothing, 0},
		"an edit":             {shop.editInTheStore, nothing, 1},
		"an edit, merged":     {shop.editInTheStore, restyle, 1},
		"an edit, conflicted": {shop.editInTheStore, func(s shop) { s.change(heroSource, "Hi", "Ours") }, 1},
		"an edit, imported":   {func(s shop) { s.editInTheStore(); s.change(heroSource, "Hi", "By hand") }, restyle, 0},
		"an edit, given up":   {func(s shop) { s.editInTheStore(); s.change(heroSource, "two", "2") }, restyle, 0},
	} {
		for _, how := range []string{"merge --no-commit", "merge --no-edit", "rebase"} {
			t.Run(name+"/"+how, func(t *testing.T) {
				ours := newShop(t)
				theirs := ours.clone()
				c.theirs(theirs)
				c.ours(ours)
				ours.git("fetch", "-q", filepath.Dir(theirs.dir))
				ours.git(append(strings.Fields(how), "FETCH_HEAD")...)
				ours.put(treetest.Model{heroCSS: "h2 { top: 3px }\n"})
				ours.run(c.code, "build", "--strict")
			})
		}
	}
}

func TestASourceMayBeInAFolderWithAThemeFoldersName(t *testing.T) {
	const source = "src/components/layout/layout.liquid"
	ours := newShop(t)
	ours.put(treetest.Model{source: "first"})
	ours.run(0, "build")
	theirs := ours.clone()
	theirs.change(source, "first", "second")
	ours.git("pull", "-q", filepath.Dir(theirs.dir))
	ours.edit(source, "second", "third")
	ours.run(0, "build", "--strict")
}

func TestAStagedEditAfterARebase(t *testing.T) {
	s := newShop(t)
	s.clone()
	s.git("update-ref", "REBASE_HEAD", "HEAD") // as git leaves it after a rebase with a conflict
	s.edit(heroBuilt, "Hi", "By hand")
	s.git("add", ".")
	s.edit(heroSource, "two", "2")
	s.run(1, "build", "--strict")
}

func TestAnEditInAFreshClone(t *testing.T) {
	fresh := func() shop { s := newShop(t); return s.clone() }
	s := fresh()
	s.edit(heroBuilt, "Hi", "By hand")
	s.has(s.run(0, "build"), "the built file was edited")
	s.edit(heroSource, "two", "2")
	s.run(0, "import", heroBuilt)
	s.has(s.read(heroSource), "By hand", "<p>2</p>")

	s = fresh()
	s.editInTheStore()
	s.run(0, "build", "--strict")
	if copies := s.copies(); len(copies) > 0 {
		t.Errorf("git holds the edit, and yet there are %s", copies)
	}

	// This may be a build whose record has been cleaned away.
	s = fresh()
	s.edit(heroBuilt, "Hi", "Built")
	s.edit(heroSource, "Hi", "Changed again")
	s.run(0, "build", "--strict")
	s.has(strings.Join(s.copies(), ""), "Built")
}

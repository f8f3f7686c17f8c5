package output

import (
	"context"
	"os/exec"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/theme/folder"
)

// A repository asks git about the project in a folder. Without git, or outside a
// repository, every answer is no.
type repository struct {
	ctx context.Context
	dir string
}

func (r repository) git(args ...string) (string, bool) {
	cmd := exec.CommandContext(r.ctx, "git", append([]string{"--literal-pathspecs", "-c", "core.fsmonitor=false"}, args...)...)
	cmd.Dir = r.dir
	out, err := cmd.Output()
	return string(out), err == nil
}

// holds reports whether a file has this text in a commit, or with "" in the index.
func (r repository) holds(revision, name, content string) bool {
	stored, found := r.git("cat-file", "blob", revision+":./"+name)
	return found && (Edit{Content: stored}).Text() == content
}

// IsCommitted reports whether git's HEAD has this text at a path of the project.
func (s *Sink) IsCommitted(ctx context.Context, name, content string) bool {
	return repository{ctx, s.Root}.holds("HEAD", name, content)
}

// built reports whether an edit is only somebody else's build, which git has put in
// place by a pull, a checkout or a merge.
func (r repository) built(e Edit) bool {
	if r.holds("HEAD", e.Path, e.Text()) {
		// Shopify's GitHub integration commits edits too, but never with a source.
		names, _ := r.git("log", "-1", "--format=", "--name-only", "-z", "--full-diff", "--no-show-signature", "--", e.Path)
		return names == "" || slices.ContainsFunc(strings.Split(strings.TrimRight(names, "\x00"), "\x00"), func(name string) bool {
			return !slices.Contains(append(folder.All(), "customers"), path.Base(path.Dir(name)))
		})
	}
	if _, conflicted := r.git("cat-file", "-e", ":2:./"+e.Path); conflicted {
		return true
	}
	return r.holds("", e.Path, e.Text()) && slices.ContainsFunc([]string{"MERGE_HEAD", "REBASE_HEAD", "CHERRY_PICK_HEAD", "REVERT_HEAD"}, func(head string) bool {
		_, underWay := r.git("rev-parse", "--quiet", "--verify", head)
		return underWay
	})
}

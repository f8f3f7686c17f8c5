//go:build unix

package rules_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

func TestRulesOverARepositoryWithLinks(t *testing.T) {
	before := treetest.Model{
		"out/o.md": "o", "root/.git/a.md": "git", "root/.gitignore": "dist", "root/dist/d.md": "d",
		"root/a.md": "a", "root/docs/a.md": "-> ../a.md", "root/docs/out": "-> ../../out", "root/gone": "-> none",
	}
	stamp := rules.ForEachMatch("**/*.md", func(e *tree.Entry) (*tree.Entry, error) { e.Content += "!"; return e, nil })
	rename := rules.ForEachMatch("**/*.md", func(e *tree.Entry) (*tree.Entry, error) { e.Path += "x"; return e, nil })
	for name, c := range map[string]struct {
		rule             tree.Rule
		actions, skipped string
	}{
		"stamp":           {stamp, "[overwrite a.md overwrite dist/d.md]", "docs/out/o.md"},
		"rename":          {rename, "[rename a.md -> a.mdx rename dist/d.md -> dist/d.mdx]", "docs/out/o.md"},
		"skip ignored":    {rules.SkipIgnored(stamp), "[overwrite a.md]", ""},
		"only inside":     {rules.Chain(rules.SkipIgnored(rules.Noop()), stamp), "[overwrite a.md overwrite dist/d.md]", "docs/out/o.md"},
		"move a link":     {rules.Move("gone", "lost"), "[rename gone -> lost]", ""},
		"filter and move": {rules.Chain(rules.Filter(func(name string) bool { return name == "a.md" }), rules.Move(".", "in")), "[rename a.md -> in/a.md]", ""},
		"keep through":    {rules.Chain(rules.Filter(func(name string) bool { return strings.HasSuffix(name, "/o.md") }), stamp), "[]", "docs/out/o.md"},
	} {
		dir := t.TempDir()
		before.Fill(t, treetest.Disk(dir))
		after, err := c.rule(t.Context(), tree.New(treetest.Disk(filepath.Join(dir, "root"))))
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		skipped := ""
		for _, d := range after.Diagnostics() {
			skipped += d.File
		}
		if got := fmt.Sprint(after.Actions()); got != c.actions || skipped != c.skipped {
			t.Errorf("%s: got %s, and skipped %q", name, got, skipped)
		}
	}
}

//go:build e2e

package toolchain

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/engine/treetest"
)

func TestTheManualsVendorUpdate(t *testing.T) {
	_, recipe, _ := strings.Cut(readFile(t, "../../docs/adopting.md"), "## A vendor's update")
	recipe, _, _ = strings.Cut(recipe, "\n## ")
	blocks := fence.FindAllStringSubmatch(recipe, -1)
	if len(blocks) != 3 {
		t.Fatalf("the recipe has %d blocks of commands", len(blocks))
	}
	setUp, merge, finish := blocks[0][3], blocks[1][3], blocks[2][3]

	top := t.TempDir()
	folder := func(name string) shop {
		s := shop{t, filepath.Join(top, name)}
		s.put(flatTheme())
		s.put(treetest.Model{"snippets/price.liquid": "<s>\n1\n2\n3\n4\n5\n6\n7\n8\n</s>\n" + strings.Repeat("<br>\n", 40)})
		return s
	}
	s, next := folder("shop"), folder("new-release")
	folder("old-release")
	shell := func(script string) string {
		cmd := exec.CommandContext(t.Context(), "sh", "-ec", script)
		cmd.Dir = s.dir
		cmd.Env = append(cmd.Environ(), "LC_ALL=C", "GIT_AUTHOR_NAME=test", "GIT_AUTHOR_EMAIL=test@example.com", "GIT_COMMITTER_NAME=test", "GIT_COMMITTER_EMAIL=test@example.com")
		out, err := cmd.CombinedOutput()
		if err != nil && !strings.Contains(string(out), "CONFLICT") {
			t.Fatalf("%s: %v\n%s", script, err, out)
		}
		return string(out)
	}

	s.edit(teaFile, "<hr>", "<hr class=before>")
	shell("git init -q; smelt import --keep-names; git add --all; git commit -qm start")
	shell(setUp)
	s.edit("src/sections/tea/tea.css", "top: 0", "top: 1px")
	s.run(0, "move", "components/price", "components/product/cost")
	shell("git add --all; git commit -qm ours")

	next.edit(teaFile, "<p>tea", "<p>theirs", `"name": "Tea", "blocks"`, `"name": "Teas", "blocks"`)
	next.edit("snippets/price.liquid", "<s>", "<s class=theirs>")
	next.remove("blocks/text.liquid")
	next.put(treetest.Model{"snippets/pot.liquid": "pot"})
	shell(merge)
	// The move changed the banner, next to the vendor's line.
	if conflicts := shell("git diff --name-only --diff-filter=U"); conflicts != "snippets/price.liquid\n" {
		t.Errorf("conflicts in %q", conflicts)
	}
	s.lacks(shell(finish), "warning")
	s.has(s.read(teaFile), "<p>theirs", "<hr class=before>", "top: 1px", `"Teas"`)
	s.has(s.read("src/components/product/cost/cost.liquid"), "<s class=theirs>")
	s.has(s.read("snippets/pot.liquid"), "pot")
	s.holds("blocks/text.liquid", "")
	s.run(0, "build", "--check", "--strict")
}

//go:build e2e

package toolchain

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// TestNeovim gives the real Neovim the manual's lines as its whole config.
func TestNeovim(t *testing.T) {
	home, theme := t.TempDir(), t.TempDir()
	for _, block := range fence.FindAllStringSubmatch(readFile(t, "../../docs/editors.md"), -1) {
		if block[1] == "lua" {
			put(t, home, "nvim/init.lua", block[3])
		}
	}
	put(t, theme, "layout/theme.liquid", "{{ content_for_header }}{{ content_for_layout }}\n")
	put(t, theme, "src/components/card/card.liquid", "<p>A card</p>\n")
	put(t, theme, "src/sections/hero/hero.schema.ts", `export const schema = { name: "Hero", settings: [{ type: "text", id: "heading", label: "Heading" }] };`+"\n")
	put(t, theme, "src/sections/hero/hero.liquid", `é😀 {{ section.settings.heading }}
{% render '@/components/card' %}
{% render '@/components/button', label: 'Go' %}
`)
	driver, _ := filepath.Abs("../../testdata/neovim.lua")
	cmd := exec.CommandContext(t.Context(), "nvim", "--headless", "-n", "-i", "NONE", "-c", "lua dofile(vim.env.DRIVER)")
	cmd.Dir = theme
	cmd.Env = append(cmd.Environ(), "DRIVER="+driver) // TestMain has put smelt on the PATH
	for _, kind := range []string{"CONFIG", "DATA", "STATE", "CACHE"} {
		cmd.Env = append(cmd.Env, "XDG_"+kind+"_HOME="+home)
	}
	if out, err := cmd.CombinedOutput(); err != nil || strings.Contains(string(out), "Error") {
		t.Fatalf("%v\n%s", err, out)
	}
	for name, want := range map[string]string{"hero.liquid": "é😀 {{ section.settings.title }}\n", "hero.schema.ts": `id: "title"`} {
		if got := readFile(t, filepath.Join(theme, "src/sections/hero", name)); !strings.Contains(got, want) {
			t.Errorf("after the rename, %s is:\n%s", name, got)
		}
	}
}

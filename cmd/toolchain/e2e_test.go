//go:build e2e

package toolchain

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
)

// workshop returns a copy of the example that can use the packages in .ci/node.
func workshop(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	packages, err := filepath.Abs("../../.ci/node/node_modules")
	if err == nil {
		_, err = os.Stat(packages)
	}
	if err != nil {
		t.Fatalf("run `npm ci` in .ci/node: %v", err)
	}
	if err := os.Symlink(packages, filepath.Join(dir, "node_modules")); err != nil {
		t.Fatal(err)
	}
	theme := filepath.Join(dir, "theme")
	if err := os.CopyFS(theme, os.DirFS("../../example")); err != nil {
		t.Fatal(err)
	}
	return theme
}

func tool(theme, name string, args ...string) (string, error) {
	if name != "node" {
		name = filepath.Join(theme, "../node_modules/.bin", name)
	}
	cmd := exec.Command(name, args...)
	cmd.Dir = theme
	out, err := cmd.CombinedOutput()
	return string(out), err
}

// node runs a TypeScript program in the theme's folder.
func node(t *testing.T, theme, program string, args ...string) string {
	t.Helper()
	out, err := tool(theme, "esbuild", program, "--bundle", "--platform=node", "--packages=external", "--tsconfig-raw={}", "--format=esm", "--outfile=../main.mjs")
	if err == nil {
		out, err = tool(theme, "node", append([]string{"../main.mjs"}, args...)...)
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return out
}

func TestThemeCheck(t *testing.T) {
	theme := workshop(t)
	driver, _ := filepath.Abs("../../.ci/node/theme-check.ts")
	put(t, theme, "snippets/planted.liquid", "{% render 'nothing' %}")
	if out := strings.TrimSpace(node(t, theme, driver, theme)); !strings.Contains(out, "planted.liquid:1: MissingTemplate") || strings.Contains(out, "\n") {
		t.Errorf("want only the planted error, got:\n%s", out)
	}
}

func useChromium(t *testing.T) {
	t.Helper()
	browser, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatal(err)
	}
	t.Setenv("CHROMIUM", browser)
}

func TestExampleInABrowser(t *testing.T) {
	useChromium(t)
	theme := workshop(t)
	driver, _ := filepath.Abs("../../.ci/node/home-page.ts")
	for _, args := range [][]string{{"build"}, {"build", "--env", "deploy"}} {
		if code, _, stderr := smelt(t, append([]string{"-C", theme}, args...)...); code != console.ExitOK {
			t.Fatal(stderr)
		}
		if out := node(t, theme, driver); !strings.Contains(out, "pass 1") {
			t.Errorf("%v:\n%s", args, out)
		}
	}
}

func TestTypesRefuseWrongSchemas(t *testing.T) {
	theme := workshop(t)
	wrong := map[string]string{
		"key":     `{ title: "A" }`,
		"nested":  `{ settings: [{ type: "text", id: "a", label: "A", min: 1 }] }`,
		"label":   `{ settings: [{ type: "text", id: "a" }] }`,
		"type":    `{ settings: [{ type: "colour", id: "a", label: "A" }] }`,
		"default": `{ settings: [{ type: "checkbox", id: "a", label: "A", default: "yes" }] }`,
		"preset":  `{ presets: [{ name: "A", blocks: [{ type: "a", setings: {} }] }] }`,
	}
	const start = `import { defineSchemaSection } from "@augeo/smelt/schema"; export const schema = defineSchemaSection(`
	for name, schema := range wrong {
		put(t, theme, "src/wrong-"+name+".ts", start+schema+");")
	}
	put(t, theme, "src/literal.ts", start+`{ settings: [{ type: "text", id: "a", label: "A" }] }); export const id: "a" = schema.settings[0].id;`)
	out, _ := tool(theme, "tsc", "--strict", "--noEmit", "--types", "node")
	for name := range wrong {
		if !strings.Contains(out, "src/wrong-"+name+".ts(") {
			t.Errorf("tsc accepts %s", wrong[name])
		}
	}
	for line := range strings.Lines(out) {
		if strings.Contains(line, "error TS") && !strings.HasPrefix(line, "src/wrong-") {
			t.Errorf("tsc refuses what is right: %s", line)
		}
	}
}

func TestSassPlugin(t *testing.T) {
	theme := workshop(t)
	put(t, theme, "sass.json", `{"plugins": {"sass": {"type": "stylesheets", "extension": "scss", "command": ["sass", "--stdin", "--load-path={dir}"]}}}`)
	put(t, theme, "src/components/tag/tag.liquid", "")
	put(t, theme, "src/components/tag/_size.scss", "$gap: 4px;")
	put(t, theme, "src/components/tag/tag.scss", `@use "size"; .tag { &-name { gap: size.$gap * 2 } }`)
	if _, diff, stderr := smelt(t, "-C", theme, "build", "-c", "sass.json", "--dry-run"); !strings.Contains(diff, "+.tag-name {\n+  gap: 8px;") {
		t.Errorf("%s%s", diff, stderr)
	}
	put(t, theme, "src/components/tag/tag.scss", `a { gap: $nothing }`)
	if code, _, stderr := smelt(t, "-C", theme, "build", "-c", "sass.json"); code != console.ExitFailed || !strings.Contains(stderr, "Undefined variable") {
		t.Errorf("exit %d: %s", code, stderr)
	}
}

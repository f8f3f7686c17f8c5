//go:build e2e

package toolchain

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
)

// cachedSass is a config. Its command notes each run in the file "ran".
const cachedSass = `{"plugins": {"sass": {"type": "stylesheets", "extension": "scss", "cache": true, "inputs": ["src/**/_*.scss"],
	"command": ["sh", "-c", "echo >> ran; ../node_modules/.bin/sass --stdin --load-path=src"]}}}`

func TestSassIsCached(t *testing.T) {
	theme := workshop(t)
	put(t, theme, "sass.json", cachedSass)
	put(t, theme, "src/components/tag/tag.liquid", "")
	put(t, theme, "src/components/tag/tag.scss", `@use "size"; .tag { gap: size.$gap * 2 }`)
	for _, step := range []struct{ gap, runs int }{{4, 1}, {4, 1}, {3, 2}} {
		put(t, theme, "src/_size.scss", fmt.Sprintf("$gap: %dpx;", step.gap))
		_, _, stderr := smelt(t, "-C", theme, "build", "-c", "sass.json")
		built, _ := os.ReadFile(filepath.Join(theme, "snippets/built--components--tag.liquid"))
		ran, _ := os.ReadFile(filepath.Join(theme, "ran"))
		if !strings.Contains(string(built), fmt.Sprintf("gap: %dpx", step.gap*2)) || len(ran) != step.runs {
			t.Errorf("%+v: Sass ran %d times\n%s%s", step, len(ran), built, stderr)
		}
	}
}

// BenchmarkUnchanged builds a theme of 60 components again, with 21 more in CSS or in
// cached Sass. The second should take at most twice as long.
func BenchmarkUnchanged(b *testing.B) {
	sass, _ := filepath.Abs("../../.ci/node/node_modules/.bin/sass")
	for _, extension := range []string{"css", "scss"} {
		b.Run(extension, func(b *testing.B) {
			dir, css := writeTheme(b, 60), "a { gap: 4px }"
			if put(b, dir, "smelt.config.json", "{}"); extension == "scss" {
				css = `@use "size"; a { gap: size.$gap }`
				put(b, dir, "src/_size.scss", "$gap: 4px;")
				put(b, dir, "smelt.config.json", fmt.Sprintf(`{"plugins": [{"type": "stylesheets", "extension": "scss", "cache": true,
					"inputs": ["src/**/_*.scss"], "command": [%q, "--stdin", "--load-path=src"]}]}`, sass))
			}
			for i := range 21 {
				base := fmt.Sprintf("src/components/s%d/s%[1]d.", i)
				put(b, dir, base+"liquid", "")
				put(b, dir, base+extension, css)
			}
			build := func() {
				if code := Run(b.Context(), []string{"-C", dir, "build", "--no-baseline"}, io.Discard, io.Discard); code != console.ExitOK {
					b.Fatal("the build failed")
				}
			}
			for build(); b.Loop(); {
				build()
			}
		})
	}
}

//go:build e2e

package main

import (
	"path/filepath"
	"strings"
	"testing"
)

// newTheme runs `smelt init` in an empty folder that can use the packages in .ci/node.
func newTheme(t *testing.T, flags ...string) shop {
	t.Helper()
	s := shop{t, filepath.Join(workshop(t), "../new")}
	put(t, s.dir, ".keep", "")
	s.run(0, append([]string{"init"}, flags...)...)
	return s
}

func TestTheFirstTheme(t *testing.T) {
	useChromium(t)
	s := newTheme(t, "--add-tests")
	s.run(0, "build", "--strict")
	if out, err := tool(s.dir, "tsc"); err != nil {
		t.Errorf("tsc: %s", out)
	}
	if out, err := vitest(s.dir); err != nil || !strings.Contains(out, "11 passed") {
		t.Errorf("vitest: %s", out)
	}
	driver, _ := filepath.Abs("../../.ci/node/theme-check.ts")
	if out := strings.TrimSpace(node(t, s.dir, driver, s.dir)); out != "" {
		t.Errorf("Theme Check: %s", out)
	}
	put(t, s.dir, "store.ts", readFile(t, "../../testdata/helper/store.ts"))
	if out := node(t, s.dir, "store.ts"); !strings.Contains(out, "pass 9") {
		t.Error(out)
	}
}

func TestInitAddsSass(t *testing.T) {
	s := newTheme(t, "--add-sass")
	put(t, s.dir, "src/components/tag/tag.liquid", "")
	put(t, s.dir, "src/components/tag/_mark.scss", `$mark: "→";`)
	put(t, s.dir, "src/components/tag/tag.scss", `@use "mark"; @use "utilities/space"; .tag { gap: space.$gap * 2; content: mark.$mark }`)
	for gap, want := range map[string]string{"4px": "gap: 8px", "3px": "gap: 6px"} {
		put(t, s.dir, "src/utilities/_space.scss", "$gap: "+gap+";")
		s.run(0, "build", "--strict")
		if built := s.read("snippets/built--components--tag.liquid"); !strings.Contains(built, want) || !strings.Contains(built, "→") || strings.Contains(built, "@charset") {
			t.Errorf("want %s and no @charset in:\n%s", want, built)
		}
	}
}

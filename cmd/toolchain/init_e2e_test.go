//go:build e2e

package toolchain

import (
	"bufio"
	"context"
	"io"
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

func TestInitAddsTailwind(t *testing.T) {
	const css, page = "assets/built--tailwind.css", "src/sections/page/page.liquid"
	s := newTheme(t, "--add-tailwind", "--add-sass")
	s.has(s.read("layout/theme.liquid"), "'built--tailwind.css' | asset_url")
	put(t, s.dir, page, `<p class="text-accent"></p>`)
	s.run(0, "build", "--strict")
	s.has(s.read(css), ".text-accent", "var(--accent)")
	put(t, s.dir, "layout/plain.liquid", `{% render 'built--shared' %}{{ content_for_header }}<p class="mb-5">{{ content_for_layout }}</p>`)
	s.run(0, "build")
	s.has(s.read(css), ".mb-5")
	if s.run(0, "build", "--check"); t.Failed() {
		return // dev would wait for a build that never comes
	}
	s.run(0, "check", "--strict")

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stderr := io.Pipe()
	go func() {
		Run(ctx, []string{"-C", s.dir, "dev"}, io.Discard, stderr)
		_ = stderr.Close()
	}()
	lines := bufio.NewScanner(printed)
	await := func(text string) {
		for lines.Scan() {
			if strings.Contains(lines.Text(), text) {
				return
			} else if strings.Contains(lines.Text(), "error") {
				break
			}
		}
		t.Fatalf("dev did not print %q: %s", text, lines.Text())
	}
	await("Watching")
	for _, save := range [][2]string{{page, "mt-7"}, {"src/components/new/new.liquid", "pt-9"}, {"templates/page.wide.liquid", "gap-11"}} {
		put(t, s.dir, save[0], `<p class="`+save[1]+`"></p>`)
		for !strings.Contains(s.read(css), "."+save[1]) {
			await("uilt ")
		}
	}
	if strings.Contains(s.read(css), ".text-accent") {
		t.Error("a class that is no longer used stays")
	}
	stop()
	_, _ = io.Copy(io.Discard, printed) // until dev has ended
}

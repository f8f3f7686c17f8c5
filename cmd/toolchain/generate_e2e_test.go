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

func TestWhatGeneratorsMakePassesEveryCheck(t *testing.T) {
	theme := filepath.Join(workshop(t), "../new")
	put(t, theme, ".keep", "")
	for _, line := range []string{
		"init --add-tests --add-ci",
		"generate section 3dHero --script --test",
		"generate section plain --no-schema --no-stylesheet --test",
		"generate block slide --parent 3d-hero --script --test",
		"generate block inner --parent slide",
		"generate block _card --test",
		"generate component forms/input --script --test",
		"generate override button",
		"build --strict",
	} {
		if code, _, stderr := smelt(t, append([]string{"-C", theme}, strings.Fields(line)...)...); code != console.ExitOK {
			t.Fatalf("%s: %s", line, stderr)
		}
	}
	// The joined helper is checked too, which finds a name that two of its files use.
	put(t, theme, "test/smelt.ts", strings.Replace(readFile(t, filepath.Join(theme, "test/smelt.ts")), "// @ts-nocheck\n", "", 1))
	if out, err := tool(theme, "tsc", "--strict"); err != nil {
		t.Errorf("tsc: %s", out)
	}
	if out, err := vitest(theme); err != nil || !strings.Contains(out, "19 passed") {
		t.Errorf("vitest: %s", out)
	}
	driver, _ := filepath.Abs("../../.ci/node/theme-check.ts")
	if out := strings.TrimSpace(node(t, theme, driver, theme)); out != "" {
		t.Errorf("Theme Check: %s", out)
	}
}

func TestInitRunsProgramsWhenAsked(t *testing.T) {
	dir := t.TempDir()
	// Without the tsconfig there is no package to fetch.
	if code, _, stderr := smelt(t, "-C", dir, "init", "--git", "--install", "--exclude-tsconfig"); code != console.ExitOK {
		t.Fatal(stderr)
	}
	if _, err := os.Stat(filepath.Join(dir, "package-lock.json")); err != nil {
		t.Error(err)
	}
	if out, err := exec.Command("git", "-C", dir, "status", "--short").CombinedOutput(); err != nil || !strings.Contains(string(out), "?? layout/") {
		t.Errorf("%s%v", out, err)
	}
}

//go:build e2e

package toolchain

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/smelt/smelt/internal/diag/console"
)

// vitest runs a theme's tests, with no time limit for a busy machine to miss.
func vitest(theme string) (string, error) {
	return tool(theme, "vitest", "run", "--testTimeout=0", "--no-color")
}

func TestTheTestHelper(t *testing.T) {
	project := filepath.Join(workshop(t), "../new")
	for _, file := range txtar.Parse([]byte(readFile(t, "../../testdata/helper/theme.txtar"))).Files {
		put(t, project, file.Name, string(file.Data))
	}
	put(t, project, "helper.test.ts", readFile(t, "../../testdata/helper/helper.test.ts"))
	put(t, project, "reference.json", readFile(t, "../../internal/theme/shopify/reference/reference.json"))
	for _, args := range [][]string{{"init", "--add-tests"}, {"build"}} {
		if code, _, stderr := smelt(t, append([]string{"-C", project}, args...)...); code != console.ExitOK {
			t.Fatalf("%v: %s", args, stderr)
		}
	}
	if out, err := vitest(project); err != nil {
		t.Error(out)
	}
}

func TestTheExamplesOwnTests(t *testing.T) {
	if out, err := vitest(workshop(t)); err != nil || !strings.Contains(out, "2 passed") {
		t.Error(out)
	}
}

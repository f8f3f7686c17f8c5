//go:build e2e

package toolchain

import (
	"strings"
	"testing"

	"github.com/smelt/smelt/internal/diag/console"
)

func TestTheManualsRuleIsTyped(t *testing.T) {
	theme := workshop(t)
	_, rule, _ := strings.Cut(readFile(t, "../../docs/configuration.md"), "```ts tools/stamp.ts\n")
	rule, _, _ = strings.Cut(rule, "```")
	put(t, theme, "rules.json", `{"rules": [{"path": "./tools/stamp.ts", "after": "rewrite-renders", "options": {"text": "v7"}}]}`)
	put(t, theme, "tools/stamp.ts", rule)
	put(t, theme, "tools/wrong.ts", strings.Replace(rule, `"warning"`, `"loud"`, 1))
	put(t, theme, "tsconfig.rules.json", `{"extends": "./tsconfig.json", "include": ["tools", "src/*.d.ts"]}`)
	for _, command := range []string{"types", "build"} {
		if code, _, stderr := smelt(t, "-C", theme, command, "-c", "rules.json"); code != console.ExitOK {
			t.Fatal(stderr)
		}
	}
	if out, _ := tool(theme, "tsc", "--strict", "--noEmit", "-p", "tsconfig.rules.json"); strings.Count(out, "error TS") != 1 || !strings.HasPrefix(out, "tools/wrong.ts(") {
		t.Errorf("want only the planted error, got:\n%s", out)
	}
}

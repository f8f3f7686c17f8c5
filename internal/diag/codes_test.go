package diag

import (
	"os"
	"regexp"
	"slices"
	"testing"
)

// A check has a heading in the manual, which is generated. Any other code has a row.
func TestTheManualListsEveryCode(t *testing.T) {
	collect := func(pattern, file string) (codes []string) {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(data, -1) {
			codes = append(codes, string(match[1]))
		}
		slices.Sort(codes)
		return codes
	}

	const manual = "../../docs/diagnostics.md"
	checks := collect(`(?m)^### ([a-z-]+)$`, manual)
	others := slices.DeleteFunc(collect(`\sCode = "([a-z-]+)"`, "codes.go"), func(code string) bool { return slices.Contains(checks, code) })
	if rows := collect("(?m)^\\| `([a-z-]+)` \\|", manual); len(others) == 0 || !slices.Equal(others, rows) {
		t.Errorf("defined: %v\nlisted:  %v", others, rows)
	}
}

package diag

import (
	"os"
	"regexp"
	"slices"
	"testing"
)

func TestTheManualListsEveryCode(t *testing.T) {
	collect := func(pattern string, files ...string) (codes []string) {
		for _, file := range files {
			data, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			for _, match := range regexp.MustCompile(pattern).FindAllSubmatch(data, -1) {
				codes = append(codes, string(match[1]))
			}
		}
		slices.Sort(codes)
		return codes
	}

	defined, listed := collect(`\sCode = "([a-z-]+)"`, "codes.go"), collect("(?m)^\\| `([a-z-]+)` \\|", "../../docs/diagnostics.md")
	if len(defined) == 0 || !slices.Equal(defined, listed) {
		t.Errorf("defined: %v\nlisted:  %v", defined, listed)
	}
}

// Package npm finds installed packages as Node does.
package npm

import (
	"os"
	"path/filepath"
)

// Find returns the path of name in the nearest node_modules folder at or above
// dir that has it, or "".
func Find(dir, name string) string {
	found := above(dir, name)
	// pnpm keeps a package's dependencies beside its real folder. If that is the
	// same package, the shorter path is the one that people know.
	if resolved, err := filepath.EvalSymlinks(dir); err == nil {
		if beside := above(resolved, name); beside != "" && !same(beside, found) {
			return beside
		}
	}
	return found
}

func same(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func above(dir, name string) string {
	for {
		candidate := filepath.Join(dir, "node_modules", name)
		if _, err := os.Stat(candidate); err == nil {
			return candidate
		}
		if filepath.Dir(dir) == dir {
			return ""
		}
		dir = filepath.Dir(dir)
	}
}

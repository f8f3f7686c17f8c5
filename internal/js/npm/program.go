package npm

import (
	"os/exec"
	"path/filepath"
)

// Program returns the path of a program that npm installed at or above dir, or
// else name, for exec to look up.
func Program(dir, name string) string {
	if filepath.Base(name) == name {
		if installed, err := exec.LookPath(Find(dir, filepath.Join(".bin", name))); err == nil {
			return installed
		}
	}
	return name
}

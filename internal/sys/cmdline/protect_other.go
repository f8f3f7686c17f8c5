//go:build !windows

package cmdline

import "os/exec"

// Protect does nothing here: only Windows has batch files.
func Protect(*exec.Cmd) {}

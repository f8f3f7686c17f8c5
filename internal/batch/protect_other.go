//go:build !windows

package batch

import "os/exec"

// Protect does nothing here: only Windows has batch files.
func Protect(*exec.Cmd) {}

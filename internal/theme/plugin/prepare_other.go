//go:build !unix && !windows

package plugin

import "os/exec"

// prepare does nothing here: only the command itself can be stopped.
func prepare(*exec.Cmd) {}

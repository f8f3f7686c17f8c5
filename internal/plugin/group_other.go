//go:build !unix

package plugin

import "os/exec"

// killAsGroup does nothing here: only the command itself can be stopped.
func killAsGroup(*exec.Cmd) {}

//go:build unix

package plugin

import (
	"os/exec"
	"syscall"
)

// prepare makes stopping the command also stop the processes it started.
func prepare(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}

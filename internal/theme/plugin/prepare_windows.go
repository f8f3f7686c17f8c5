package plugin

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
)

// prepare makes stopping the command also stop the processes it started.
func prepare(cmd *exec.Cmd) {
	system := filepath.Join(os.Getenv("SystemRoot"), "System32")
	cmd.Cancel = func() error {
		if exec.Command(filepath.Join(system, "taskkill.exe"), "/t", "/f", "/pid", strconv.Itoa(cmd.Process.Pid)).Run() == nil {
			return nil
		}
		return cmd.Process.Kill()
	}
}

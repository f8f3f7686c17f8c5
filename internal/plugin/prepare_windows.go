package plugin

import (
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"syscall"

	"github.com/smelt/smelt/internal/plugin/batch"
)

// prepare makes stopping the command also stop the processes it started, and
// keeps the arguments of a batch file, such as npm's shims, from the shell.
func prepare(cmd *exec.Cmd) {
	system := filepath.Join(os.Getenv("SystemRoot"), "System32")
	cmd.Cancel = func() error {
		if exec.Command(filepath.Join(system, "taskkill.exe"), "/t", "/f", "/pid", strconv.Itoa(cmd.Process.Pid)).Run() == nil {
			return nil
		}
		return cmd.Process.Kill()
	}
	if cmd.Err != nil {
		return
	}
	program := cmd.Path
	if !filepath.IsAbs(program) {
		program = filepath.Join(cmd.Dir, program)
	}
	if program, err := exec.LookPath(program); err == nil && batch.Is(program) {
		cmd.Path, cmd.SysProcAttr = filepath.Join(system, "cmd.exe"), &syscall.SysProcAttr{}
		cmd.SysProcAttr.CmdLine, cmd.Err = batch.CommandLine(program, cmd.Args[1:])
	}
}

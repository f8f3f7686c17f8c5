package cmdline

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
)

// Protect keeps the arguments of a batch file, such as npm's shims, from the shell.
func Protect(cmd *exec.Cmd) {
	if cmd.Err != nil {
		return
	}
	program := cmd.Path
	if !filepath.IsAbs(program) {
		program = filepath.Join(cmd.Dir, program)
	}
	if program, err := exec.LookPath(program); err == nil && Is(program) {
		cmd.Path, cmd.SysProcAttr = filepath.Join(os.Getenv("SystemRoot"), "System32", "cmd.exe"), &syscall.SysProcAttr{}
		cmd.SysProcAttr.CmdLine, cmd.Err = CommandLine(program, cmd.Args[1:])
	}
}

package main

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/internal/sys/terminal"
	"github.com/smelt/smelt/rules/schematic"
)

// generatingFlags are the flags of init and generate.
type generatingFlags struct {
	Force bool `help:"Replace files that exist."`
	outputFlags
}

// engine returns an Engine that talks to the user.
func (s *session) engine(flags generatingFlags, host schematic.Host) *schematic.Engine {
	e := &schematic.Engine{Host: host, Force: flags.Force, DryRun: flags.DryRun, Logger: console.Logger(s.stderr), Output: s.stderr}
	if terminal.Is(os.Stdin) && terminal.Is(s.stderr) {
		e.Prompt = prompter{bufio.NewReader(os.Stdin), s.stderr}.ask
	}
	return e
}

// generated lists what an Engine's run did, or in a dry run would have run.
func (s *session) generated(flags outputFlags, root string, report schematic.Report, err error) *result {
	r := newResult(report.Report, err)
	for i, d := range r.Diagnostics {
		if inside, err := filepath.Rel(root, d.File); err == nil && filepath.IsAbs(d.File) {
			r.Diagnostics[i].File = filepath.ToSlash(inside)
		}
	}
	s.printActions(flags, r.Actions)
	for _, task := range report.Tasks {
		if r.Tasks = append(r.Tasks, task.String()); flags.DryRun && !flags.JSON {
			fmt.Fprintln(s.stderr, "Would run:", diag.Printable(task.String()))
		}
	}
	return r
}

package main

import (
	"fmt"
	"slices"
	"time"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/rules/theme"
	"github.com/smelt/smelt/tree"
)

// projectFlags are the flags of every command that opens a project.
type projectFlags struct {
	Layer      []string `sep:"none" placeholder:"DIR" help:"Inherit components from DIR/src. May be repeated; earlier layers win."`
	NoBaseline bool     `help:"Leave out the built-in layer, and its button."`
}

func (f projectFlags) flags(s *session) theme.Flags {
	return theme.Flags{Dir: s.dir, Layers: f.Layer, NoBaseline: f.NoBaseline, Log: s.stderr}
}

type buildCommand struct {
	outputFlags
	Check bool `help:"Write nothing, and fail if the built files are out of date."`
	projectFlags
}

func (*buildCommand) Help() string {
	return `Writes only files named built--* and _built--*, and nothing at all if there is an error.

Examples:
  smelt build
  smelt build --dry-run        read the diff first
  smelt build --check          in CI: is the committed output current?
  smelt build --layer ../base  inherit from a shared layer`
}

func (c *buildCommand) Run(s *session) error {
	start := time.Now()
	work, stop := s.working("Building")
	report, err := c.build(work)
	stop()

	result := newResult(report, err)
	if c.Check && result.OK {
		for _, a := range report.Actions {
			result.fail(stale(a))
		}
	}
	return s.finish(c.outputFlags, result, func() string {
		built := count(len(slices.Collect(report.Tree.Outputs())), "component")
		took := time.Since(start).Round(time.Millisecond)
		switch {
		case c.Check:
			return fmt.Sprintf("Checked %s in %v: the built files are up to date", built, took)
		case c.DryRun:
			return fmt.Sprintf("Dry run of %s: %s", built, result.changes(true))
		}
		return fmt.Sprintf("Built %s in %v: %s", built, took, result.changes(false))
	})
}

func (c *buildCommand) build(s *session) (tree.Report, error) {
	project, err := theme.Open(s.ctx, c.flags(s))
	if err != nil {
		return tree.Report{}, err
	}
	sink := s.sink(c.outputFlags, project.Root)
	if c.Check && !c.DryRun {
		sink = discard{}
	}
	return tree.Run(s.ctx, project.Source(), theme.Build(project.Options()...), sink)
}

func stale(a tree.Action) tree.Diagnostic {
	state := map[tree.Kind]string{tree.Create: "is missing", tree.Overwrite: "is out of date", tree.Delete: "has no component any more"}[a.Kind]
	return diag.Errorf(diag.Stale, "the built file %s", state).Fix("Run `smelt build`.").In(a.Path)
}

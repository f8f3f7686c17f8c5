package main

import (
	"path"

	"github.com/smelt/smelt/internal/typings"
	"github.com/smelt/smelt/internal/workspace"
	"github.com/smelt/smelt/tree"
)

type typesCommand struct {
	outputFlags
	configFlags
}

func (*typesCommand) Help() string {
	return `Writes src/smelt-env.d.ts, with which an editor completes and checks schemas and the config. Nothing needs installing. Run it again after updating Smelt.`
}

func (c *typesCommand) Run(s *session) error {
	project, report, err := s.change(c.flags(s), "Writing types", func(*workspace.Workspace) tree.Rule { return typings.Write() }, s.sink(c.outputFlags))
	summary := ""
	if err == nil {
		file := s.display(path.Join(project.Layers[0].Src, typings.FileName))
		switch {
		case len(report.Actions) == 0:
			summary = file + " is up to date"
		case c.DryRun:
			summary = "Dry run: " + file + " would be written"
		default:
			summary = "Wrote " + file
		}
	}
	return s.finish(c.outputFlags, newResult(report, err), summary)
}

package main

import (
	"fmt"

	"github.com/smelt/smelt/internal/adopt"
	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/workspace"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

type importCommand struct {
	Files []string `arg:"" optional:"" name:"file" predictor:"file" help:"Import only these files, or folders of them."`
	outputFlags
	configFlags
}

func (*importCommand) Help() string {
	return `Moves each file to a folder under src/, rewrites all that names it, and builds. A file whose name may be chosen at run time stays, and the report says why.

Examples:
  smelt import --dry-run             read the diff first
  smelt import
  smelt import sections/hero.liquid  one file at a time`
}

const liveStoreNote = `
A live store's templates and settings name these files too, and merchants change them in
the editor. Pull them first (shopify theme pull), and push to an unpublished theme
(shopify theme push --unpublished).`

func (c *importCommand) Run(s *session) error {
	flags := c.flags(s)
	w, err := s.open(flags)
	if err == nil {
		flags.NoBaseline, err = adopt.IsNew(s.ctx, w)
	}
	var report tree.Report
	var outcome adopt.Outcome
	if err == nil {
		_, report, err = s.change(flags, "Importing", func(w *workspace.Workspace) tree.Rule {
			if flags.NoBaseline {
				return rules.Chain(adopt.SetUp(), adopt.Import(w, c.Files, &outcome))
			}
			return adopt.Import(w, c.Files, &outcome)
		}, s.editingSink(c.outputFlags))
	}
	r := newResult(report, err)
	if r.OK {
		r.Outcome = &outcome
	}
	if !r.OK || c.JSON {
		return s.finish(c.outputFlags, r, "")
	}

	s.printDiagnostics(r.Diagnostics)
	for _, left := range outcome.Left {
		fmt.Fprintf(s.stderr, "Left in place: %s\n  %s", s.display(left.Path), diag.Printable(left.Reason))
		if left.File != "" {
			fmt.Fprintf(s.stderr, " (%s:%d)", s.display(left.File), left.Line)
		}
		fmt.Fprint(s.stderr, "\n\n")
	}
	s.printSummary(r, r.summary(c.outputFlags, "Imported", fmt.Sprintf("%s, with %d left in place", count(len(outcome.Imported), "file"), len(outcome.Left))))
	if len(outcome.Imported) > 0 {
		fmt.Fprintln(s.stderr, liveStoreNote)
	}
	if flags.NoBaseline && !c.DryRun {
		fmt.Fprintln(s.stderr, "\nNext, `smelt init --exclude-starter` sets up your editor, git and Theme Check for src/.")
	}
	return nil
}

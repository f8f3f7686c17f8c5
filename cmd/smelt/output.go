package main

import (
	"context"

	"github.com/smelt/smelt/internal/theme/output"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

// outputFlags are the flags of every command that changes files.
type outputFlags struct {
	DryRun bool `help:"Print the changes as a diff, and write nothing."`
	JSON   bool `name:"json" help:"Print one JSON object with the actions and diagnostics."`
}

// sink returns where a command's changes to a project go.
func (s *session) sink(flags outputFlags, w *project.Project) *output.Sink {
	sink := w.Sink()
	if flags.DryRun && flags.JSON {
		sink.Preview = discard{}
	} else if flags.DryRun {
		sink.Preview = sinks.NewDryRunSink(s.stdout)
	}
	return sink
}

type discard struct{}

func (discard) Commit(context.Context, *tree.Tree) error { return nil }

// editingSink is sink for a command that changes hand-written files, which no
// build could make again after a power cut.
func (s *session) editingSink(flags outputFlags, w *project.Project) *output.Sink {
	sink := s.sink(flags, w)
	sink.Durable = true
	return sink
}

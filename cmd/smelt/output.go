package main

import (
	"context"

	"github.com/smelt/smelt/sinks"
	"github.com/smelt/smelt/tree"
)

// outputFlags are the flags of every command that changes files.
type outputFlags struct {
	DryRun bool `help:"Print the changes as a diff, and write nothing."`
	JSON   bool `name:"json" help:"Print one JSON object with the actions and diagnostics."`
}

// sink returns where a command's changes to a folder go.
func (s *session) sink(flags outputFlags) func(dir string) tree.Sink {
	return func(dir string) tree.Sink {
		switch {
		case !flags.DryRun:
			return sinks.NewFileSystemSink(dir)
		case flags.JSON:
			return discard{}
		}
		return sinks.NewDryRunSink(s.stdout)
	}
}

type discard struct{}

func (discard) Commit(context.Context, *tree.Tree) error { return nil }

// editingSink is sink for a command that changes hand-written files, which no
// build could make again after a power cut.
func (s *session) editingSink(flags outputFlags) func(dir string) tree.Sink {
	return func(dir string) tree.Sink {
		sink := s.sink(flags)(dir)
		if disk, ok := sink.(*sinks.FileSystemSink); ok {
			disk.Durable = true
		}
		return sink
	}
}

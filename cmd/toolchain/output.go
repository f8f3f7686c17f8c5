package toolchain

import (
	"github.com/smelt/smelt/internal/diag/console"
	"github.com/smelt/smelt/internal/theme/output"
	"github.com/smelt/smelt/internal/theme/project"
)

// sink returns where a command's changes to a project go.
func (s *session) sink(flags console.OutputFlags, w *project.Project) *output.Sink {
	sink := w.Sink()
	sink.Preview = s.Preview(flags)
	return sink
}

// editingSink is sink for a command that changes hand-written files, which no
// build could make again after a power cut.
func (s *session) editingSink(flags console.OutputFlags, w *project.Project) *output.Sink {
	sink := s.sink(flags, w)
	sink.Durable = true
	return sink
}

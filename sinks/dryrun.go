package sinks

import (
	"bufio"
	"context"
	"fmt"
	"io"

	"github.com/smelt/smelt/internal/sys/terminal"
	"github.com/smelt/smelt/tree"
)

// A DryRunSink prints a Tree's actions and changes nothing. By default it
// prints them as a diff in git's format, which `git apply` accepts. Like git,
// the diff leaves out empty folders and all of a mode but the executable bit.
type DryRunSink struct {
	// Color colours the output. A coloured diff is for reading, so it names a
	// changed binary file without encoding its bytes.
	Color bool
	// Brief prints one line per action in place of the diff.
	Brief bool

	w io.Writer
}

// NewDryRunSink returns a sink that prints to w, with Color set if w is a
// terminal and NO_COLOR is not set.
func NewDryRunSink(w io.Writer) *DryRunSink {
	return &DryRunSink{w: w, Color: bool(terminal.PainterFor(w))}
}

// Commit prints the actions. With none, it prints nothing.
func (s *DryRunSink) Commit(ctx context.Context, t *tree.Tree) error {
	out, paint := bufio.NewWriter(s.w), terminal.Painter(s.Color)
	if s.Brief {
		for _, a := range t.Actions() {
			a.Path, a.From = quote(a.Path), quote(a.From)
			fmt.Fprintln(out, paint.Paint(actionStyle(a.Kind), a.String()))
		}
		return out.Flush()
	}
	for _, p := range patches(t.Actions()) {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := p.print(printer{out, paint}); err != nil {
			return err
		}
	}
	return out.Flush()
}

func actionStyle(kind tree.Kind) terminal.Style {
	switch kind {
	case tree.Create:
		return terminal.Green
	case tree.Delete:
		return terminal.Red
	}
	return terminal.Yellow
}

package console

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"regexp"
	"sync"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/sys/terminal"
)

// Logger returns one that prints what generators and rules log, except for debugging.
func Logger(w io.Writer) *slog.Logger { return slog.New(logHandler{w}) }

type logHandler struct{ w io.Writer }

func (logHandler) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelInfo }
func (h logHandler) WithAttrs([]slog.Attr) slog.Handler             { return h }
func (h logHandler) WithGroup(string) slog.Handler                  { return h }

func (h logHandler) Handle(_ context.Context, r slog.Record) error {
	label, paint := "", terminal.PainterFor(h.w)
	if r.Level >= slog.LevelError {
		label = paint.Paint(terminal.Red, "error: ")
	} else if r.Level >= slog.LevelWarn {
		label = paint.Paint(terminal.Yellow, "warning: ")
	}
	_, err := fmt.Fprintln(h.w, label+diag.Printable(colours().ReplaceAllString(r.Message, "")))
	return err
}

// colours matches the colour codes that generators like to log.
var colours = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\x1b\[[0-9;]*m`) })

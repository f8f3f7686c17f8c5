package main

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log/slog"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/terminal"
	"github.com/smelt/smelt/rules/schematic"
)

// generatingFlags are the flags of init and generate.
type generatingFlags struct {
	Force bool `help:"Replace files that exist."`
	outputFlags
}

// engine returns an Engine that talks to the user.
func (s *session) engine(flags generatingFlags, host schematic.Host) *schematic.Engine {
	e := &schematic.Engine{Host: host, Force: flags.Force, DryRun: flags.DryRun, Logger: slog.New(logHandler{s.stderr}), Output: s.stderr}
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

// A logHandler prints what generators log, except for debugging.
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

// A prompter asks for options, a line each.
type prompter struct {
	in  *bufio.Reader
	out io.Writer
}

func (p prompter) ask(ctx context.Context, o schematic.Option, refused string) (string, error) {
	yesNo := slices.Equal(o.Types, []string{"boolean"})
	question := o.Question
	switch {
	case yesNo:
		question += " (y/n)"
	case len(o.Choices) > 0 && slices.Contains(o.Types, "array"):
		question += " (any of " + strings.Join(o.Choices, ",") + ")"
	case slices.Contains(o.Types, "array"):
		question += " (separated by commas)"
	case len(o.Choices) > 0:
		question += " (" + strings.Join(o.Choices, ", ") + ")"
	}
	if o.Default != "" {
		question += " [" + strings.Trim(o.Default, `"`) + "]"
	}
	if refused != "" {
		question = refused + "\n" + question
	}
	fmt.Fprint(p.out, diag.Printable(question)+" ")

	lines := make(chan string, 1) // reading cannot be cancelled
	go func() {
		if line, err := p.in.ReadString('\n'); err == nil {
			lines <- strings.TrimSpace(line)
		}
		close(lines)
	}()
	select {
	case <-ctx.Done():
	case answer, answered := <-lines:
		if word, short := map[string]string{"y": "true", "yes": "true", "n": "false", "no": "false"}[strings.ToLower(answer)]; yesNo && short {
			answer = word
		}
		if answered {
			return answer, nil
		}
	}
	fmt.Fprintln(p.out)
	return "", context.Canceled
}

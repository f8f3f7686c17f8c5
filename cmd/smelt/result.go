package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/refactor/adopt"
	"github.com/smelt/smelt/internal/refactor/carry"
	"github.com/smelt/smelt/internal/sys/terminal"
	"github.com/smelt/smelt/rules"
	"github.com/smelt/smelt/tree"
)

// A result is the outcome of a command that changes files, as --json prints it.
type result struct {
	OK          bool              `json:"ok"`
	Actions     []tree.Action     `json:"actions"`
	Diagnostics []tree.Diagnostic `json:"diagnostics"`
	// Tasks are those of init and generate.
	Tasks []string `json:"tasks,omitempty"`
	// Outcome and Carried are those of import.
	*adopt.Outcome
	Carried []carry.Result `json:"carried,omitempty"`
}

func newResult(report tree.Report, err error) *result {
	r := &result{OK: true, Actions: append([]tree.Action{}, report.Actions...), Diagnostics: append([]tree.Diagnostic{}, report.Diagnostics...)}
	if err != nil {
		r.fail(diagnosticsOf(err)...)
	}
	return r
}

func (r *result) fail(diagnostics ...tree.Diagnostic) {
	r.OK, r.Diagnostics = false, append(r.Diagnostics, diagnostics...)
}

// diagnosticsOf puts any error in the one form that commands print.
func diagnosticsOf(err error) []tree.Diagnostic {
	diagnostics, err := diag.Split(err)
	switch {
	case err == nil || errors.Is(err, tree.ErrFailed):
		return diagnostics
	case errors.Is(err, context.Canceled):
		return []tree.Diagnostic{diag.Errorf(diag.IO, "interrupted").In("")}
	}
	// Which rule met the error means nothing to a theme's author.
	for {
		inRule, ok := errors.AsType[*rules.Error](err)
		if !ok {
			return []tree.Diagnostic{diag.Errorf(diag.IO, "%v", err).In("")}
		}
		err = inRule.Err
	}
}

// finish prints a result. On success, the last line is the summary.
func (s *session) finish(flags outputFlags, r *result, summary string) error {
	var err error
	if !r.OK {
		err = errReported
	}
	if flags.JSON {
		return errors.Join(s.printJSON(r), err)
	}
	s.printDiagnostics(r.Diagnostics)
	s.printSummary(r, summary)
	return err
}

func (s *session) printSummary(r *result, summary string) {
	paint := terminal.PainterFor(s.stderr)
	switch tally := tally(r.Diagnostics); {
	case !r.OK:
		fmt.Fprintln(s.stderr, paint.Paint(terminal.Red, "Failed with "+tally+"."))
	case tally != "":
		fmt.Fprintf(s.stderr, "%s; %s.\n", summary, paint.Paint(terminal.Yellow, tally))
	default:
		fmt.Fprintf(s.stderr, "%s.\n", summary)
	}
}

func (s *session) printJSON(value any) error {
	encoder := json.NewEncoder(s.stdout)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

func (s *session) printDiagnostics(diagnostics []tree.Diagnostic) {
	paint := terminal.PainterFor(s.stderr)
	for _, d := range diagnostics {
		var whole strings.Builder
		d.File = s.display(d.File)
		diag.Print(&whole, paint, d)
		fmt.Fprintln(s.stderr, whole.String())
	}
}

// printActions lists what was done to files, for a command that changes a few.
func (s *session) printActions(flags outputFlags, actions []tree.Action) {
	paint := terminal.PainterFor(s.stderr)
	for i := 0; i < len(actions) && !flags.JSON && !flags.DryRun; i++ {
		name := s.display(actions[i].Path)
		if actions[i].From != "" {
			name = s.display(actions[i].From) + " -> " + name
		}
		fmt.Fprintf(s.stderr, "  %s %s\n", paint.Paint(terminal.Green, verb(actions[i].Kind)+"d"), name)
	}
}

func verb(kind tree.Kind) string { return strings.Replace(string(kind), "overwrite", "update", 1) }

// summary ends a command that was about subject: done says what it did.
func (r *result) summary(flags outputFlags, done, subject string) string {
	if flags.DryRun {
		done = "Dry run of"
	}
	return fmt.Sprintf("%s %s: %s", done, subject, r.changes(flags.DryRun))
}

// changes counts the actions, as done or as planned.
func (r *result) changes(planned bool) string {
	counts := map[tree.Kind]int{}
	for _, a := range r.Actions {
		counts[a.Kind]++
	}
	var parts []string
	for _, kind := range []tree.Kind{tree.Create, tree.Overwrite, tree.Rename, tree.Delete} {
		if counts[kind] > 0 && planned {
			parts = append(parts, fmt.Sprintf("%d to %s", counts[kind], verb(kind)))
		} else if counts[kind] > 0 {
			parts = append(parts, fmt.Sprintf("%d %sd", counts[kind], verb(kind)))
		}
	}
	if len(parts) == 0 {
		return "no changes"
	}
	return strings.Join(parts, ", ")
}

// tally counts errors and warnings, and is "" if there are none.
func tally(diagnostics []tree.Diagnostic) string {
	counts := map[tree.Severity]int{}
	for _, d := range diagnostics {
		counts[d.Severity]++
	}
	var parts []string
	for _, severity := range []tree.Severity{tree.Error, tree.Warning} {
		if counts[severity] > 0 {
			parts = append(parts, count(counts[severity], string(severity)))
		}
	}
	return strings.Join(parts, " and ")
}

func count(n int, noun string) string {
	switch {
	case n == 1:
		return "1 " + noun
	case strings.HasSuffix(noun, "s"):
		noun += "e"
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

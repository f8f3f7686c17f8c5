package tmpl

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/dop251/goja"
	"github.com/dop251/goja/file"

	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/suggest"
)

// An Error is a mistake in a template.
type Error struct {
	// Path is the template's path, before its placeholders are filled.
	Path string
	// Line and Column count from 1, the column in characters. They are zero if
	// the mistake is in the path, or its place is unknown.
	Line, Column int
	Message      string
	// Err is the Go error behind the mistake, if there is one.
	Err error
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Path + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.Path, e.Line, e.Column, e.Message)
}

// Unwrap returns Err.
func (e *Error) Unwrap() error { return e.Err }

func (d *document) errorAt(offset int, message string) *Error {
	before := charset.LF(d.source[:offset])
	line := before[strings.LastIndexByte(before, '\n')+1:]
	return &Error{Path: d.name, Line: strings.Count(before, "\n") + 1, Column: utf8.RuneCountInString(line) + 1, Message: message}
}

// failure returns an Error at offset, which is negative if the place is unknown.
func (d *document) failure(offset int, message string, cause error) *Error {
	e := &Error{Path: d.name, Message: message}
	if offset >= 0 {
		e = d.errorAt(offset, message)
	}
	e.Err = cause
	return e
}

// place returns the offset of the template's innermost frame in stack, or -1.
func (d *document) place(stack []goja.StackFrame) int {
	i := slices.IndexFunc(stack, func(f goja.StackFrame) bool { return f.SrcName() == scriptName })
	if i < 0 || d.script == "" {
		return -1
	}
	return d.origin(d.offsetOf(stack[i].Position()))
}

// loop is place for a program that was interrupted. Goja records no position
// in a loop like `for (;;) {}`, and gives that of the text printed before it.
func (d *document) loop(stack []goja.StackFrame) int {
	at := d.place(stack)
	for i, p := range d.parts {
		if p.kind == code && i > 0 && d.parts[i-1].kind == literal && d.parts[i-1].at == at {
			for token := range jslex.Tokens(p.text) {
				if token.Is("for") || token.Is("while") {
					return p.at + token.Start
				}
			}
		}
	}
	return at
}

// offsetOf finds a position in the script, counting lines as goja does.
func (d *document) offsetOf(position file.Position) int {
	line := 1
	for at, r := range d.script {
		if line == position.Line {
			return at + position.Column - 1
		}
		if r == '\n' || r == '\u2028' || r == '\u2029' || r == '\r' && d.script[at+1] != '\n' {
			line++
		}
	}
	return len(d.script)
}

// run calls do in a new scope, and turns its failure into an Error in d.
func (r *Renderer) run(ctx context.Context, d *document, do func(*scope) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	// An exception is read inside, where the limits hold: that may run its code.
	err := r.options.enter(ctx, func(s *scope) error { return d.explain(s, do(s)) })
	if err == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	if e, ok := errors.AsType[*Error](err); ok {
		return e
	}
	if runaway, ok := errors.AsType[*jsvm.Runaway](err); ok {
		return d.failure(d.loop(runaway.Stack), runaway.Error()+"; look for a loop that never ends", runaway)
	}
	return d.failure(-1, err.Error(), err)
}

func (d *document) explain(s *scope, err error) error {
	switch e := err.(type) { //nolint:errorlint // unwrapping an exception runs JavaScript
	case *goja.InterruptedError:
		return d.failure(d.loop(e.Stack()), fmt.Sprint(e.Value()), e)
	case *goja.StackOverflowError:
		return d.failure(d.place(e.Stack()), "RangeError: too many nested calls; look for a function that calls itself without end", nil)
	case *goja.Exception:
		var cause error
		message := "an exception that cannot be shown"
		err := s.call(func() {
			if cause = e.Unwrap(); cause != nil {
				message = cause.Error()
			} else {
				message = jsvm.Show(s.vm, e.Value())
			}
		})
		if interrupted, ok := err.(*goja.InterruptedError); ok { //nolint:errorlint // as above
			cause = interrupted
		}
		if rest, ok := strings.CutPrefix(message, "ReferenceError: "); ok {
			if name, ok := strings.CutSuffix(rest, " is not defined"); ok {
				message += advice(name, s.options, "pass it as an option")
			}
		}
		return d.failure(d.place(e.Stack()), message, cause)
	}
	return err
}

// advice ends a message about an unknown name.
func advice(name string, o options, otherwise string) string {
	if near := suggest.Nearest(name, slices.Values(known(o))); near != "" && near != name {
		return "; did you mean " + near + "?"
	}
	return "; " + otherwise
}

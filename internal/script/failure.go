package script

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/parser"

	"github.com/smelt/smelt/internal/bundle"
	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsvm"
	"github.com/smelt/smelt/internal/source"
	"github.com/smelt/smelt/tree"
)

// A position is a line and a column of the wrapped bundle, both from 1.
type position struct{ line, column int }

func positions(frames []goja.StackFrame) (stack []position) {
	for _, frame := range frames[:min(len(frames), 50)] {
		if p := frame.Position(); p.Filename == programName {
			stack = append(stack, position{p.Line, p.Column})
		}
	}
	return stack
}

// describe turns what a run returned into a failure, while vm is still watched.
func describe(vm *goja.Runtime, err error) error {
	if overflow, ok := errors.AsType[*goja.StackOverflowError](err); ok {
		return &failure{diag.Errorf(diag.Runaway, "endless recursion: calls are nested too deeply").
			Fix("Give the function a case in which it does not call itself."), positions(overflow.Stack())}
	}
	if _, interrupted := errors.AsType[*goja.InterruptedError](err); interrupted {
		return err
	}
	if exception, ok := errors.AsType[*goja.Exception](err); ok {
		return thrown(vm, exception.Value(), positions(exception.Stack()))
	}
	return err
}

func thrown(vm *goja.Runtime, value goja.Value, stack []position) *failure {
	message := jsvm.Show(vm, value)
	f := &failure{diag.Errorf(diag.Exception, "%s", message), stack}
	if object, ok := value.(*goja.Object); !ok || object.ClassName() != "Error" {
		f.Message = "uncaught " + message
	} else if trace := object.Get("stack"); stack == nil && trace != nil {
		// A rejected promise has its stack only as text.
		for _, frame := range strings.Split(trace.String(), programName+":")[1:] {
			var p position
			if _, err := fmt.Sscanf(frame, "%d:%d", &p.line, &p.column); err == nil {
				f.stack = append(f.stack, p)
			}
		}
	}
	absent := strings.Fields("process require __dirname __filename Buffer fetch window document setTimeout Intl URL HTMLElement customElements")
	name, undefined := strings.CutSuffix(strings.TrimPrefix(message, "ReferenceError: "), " is not defined")
	if undefined && slices.Contains(absent, name) || strings.Contains(message, "Dynamic require of") {
		f.Hint = "This code runs inside Smelt, with no Node, browser, environment or network, so that every machine builds the same theme."
	}
	return f
}

// explain places the failure of an entry in its author's files. Only now is the
// entry bundled with a source map, which gives the same code.
func (e *Evaluator) explain(ctx context.Context, entry string, err error) (tree.Diagnostic, error) {
	f := failureOf(err)
	var places []place
	err = e.bundler.Bundle(ctx, []string{entry}, e.target(true), func(_ int, built bundle.Result) error {
		m := e.newMapper(built)
		for _, p := range f.stack {
			if at, ok := m.place(p); ok {
				places = append(places, at)
			}
		}
		return nil
	})
	if len(places) == 0 {
		return e.AtExport(entry, f.Problem), err
	}
	if entryName := source.Name(e.tree, entry); places[0].file.Name != entryName {
		from := entryName
		if i := slices.IndexFunc(places, func(p place) bool { return p.file.Name == entryName }); i >= 0 {
			d := places[i].at(f.Problem)
			from = fmt.Sprintf("%s:%d:%d", d.File, d.Line, d.Column)
		}
		f.Hint = strings.TrimSpace(f.Hint + "\nReached from " + from + ".")
	}
	return places[0].at(f.Problem), err
}

func failureOf(err error) failure {
	if f, ok := errors.AsType[*failure](err); ok {
		return *f
	}
	if runaway, ok := errors.AsType[*jsvm.Runaway](err); ok {
		return failure{diag.Errorf(diag.Runaway, "%v", runaway).Fix("Look for a loop that never ends."), positions(runaway.Stack)}
	}
	f := failure{Problem: diag.Errorf(diag.Exception, "Smelt's JavaScript engine cannot run this: %v", err).Fix("Write it in a plainer way.")}
	if syntax, ok := errors.AsType[parser.ErrorList](err); ok && len(syntax) > 0 {
		at := syntax[0].File.Position(syntax[0].Offset)
		f.Message, f.stack = "Smelt's JavaScript engine cannot run this: "+syntax[0].Message, []position{{at.Line, at.Column}}
	}
	if syntax, ok := errors.AsType[*goja.CompilerSyntaxError](err); ok && syntax.File != nil {
		at := syntax.File.Position(syntax.Offset)
		f.Message, f.stack = "SyntaxError: "+syntax.Message, []position{{at.Line, at.Column}}
	}
	return f
}

package eval

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/tree"
)

// describe turns an exception into a failure, while vm is still watched.
func describe(vm *goja.Runtime, err error) error {
	if _, interrupted := errors.AsType[*goja.InterruptedError](err); interrupted {
		return err
	}
	if exception, ok := errors.AsType[*goja.Exception](err); ok {
		return thrown(vm, exception.Value(), exception.Stack())
	}
	return err
}

func thrown(vm *goja.Runtime, value goja.Value, frames []goja.StackFrame) *failure {
	f := new(failure(jsvm.Thrown(vm, programName, value, frames)))
	absent := strings.Fields("process require __dirname __filename Buffer fetch window document setTimeout Intl URL HTMLElement customElements")
	name, undefined := strings.CutSuffix(strings.TrimPrefix(f.Message, "ReferenceError: "), " is not defined")
	if undefined && slices.Contains(absent, name) || strings.Contains(f.Message, "Dynamic require of") {
		f.Hint = "This code runs inside Smelt, with no Node, browser, environment or network, so that every machine builds the same theme."
	}
	if strings.Contains(f.Message, "Invalid flags supplied to RegExp") {
		f.Hint = "Regular expressions here can have the flags g, i, m, s, u and y, but not d or v."
	}
	for _, module := range []string{"smelt/schema", "smelt/config"} {
		if undefined && slices.Contains(helpersByModule[module], name) {
			f.Hint = fmt.Sprintf("Add: import { %s } from %q;", name, module)
		}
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
		for _, p := range f.Stack {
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
	return failure(jsvm.Halted(programName, err))
}

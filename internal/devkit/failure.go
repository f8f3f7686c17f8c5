package devkit

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dop251/goja"
	"github.com/go-sourcemap/sourcemap"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsvm"
	"github.com/smelt/smelt/internal/tmpl"
	"github.com/smelt/smelt/tree"
)

// A rejection is what an async rule threw.
type rejection struct{ value goja.Value }

func (rejection) Error() string { return "a promise was rejected" }

const noNode = "Generators run inside Smelt, without Node. docs/generators.md lists what they can use."

// explain places a failure in the author's files, while the runtime is still watched.
func (f *Factory) explain(h *host, p *program, err error) error {
	if overflow, ok := errors.AsType[*goja.StackOverflowError](err); ok {
		return f.place(p, trace(overflow.Stack()), diag.Errorf(diag.Runaway, "endless recursion: calls are nested too deeply").
			Fix("Give the function a case in which it does not call itself."))
	}
	thrown, rejected := errors.AsType[rejection](err)
	if exception, ok := errors.AsType[*goja.Exception](err); ok {
		thrown.value = exception.Value()
	} else if !rejected {
		return err
	}
	object, isObject := thrown.value.(*goja.Object)
	if !isObject || object.Get("stack") == nil {
		return f.place(p, "", diag.Errorf(diag.Exception, "uncaught %s", jsvm.Show(h.vm, thrown.value)))
	}
	stack := object.Get("stack").String()
	if wrapped := object.Get("value"); wrapped != nil {
		if cause, ok := wrapped.Export().(error); ok {
			return f.explainGo(h, p, stack, cause)
		}
	}
	message := strings.TrimPrefix(jsvm.Show(h.vm, object), "Error: ")
	problem := diag.Errorf(diag.Exception, "%s", message)
	if object.Get("missingImport") != nil {
		problem = diag.Errorf(diag.MissingImport, "%s", message).Fix(noNode)
	} else if slices.ContainsFunc([]string{"process", "fetch", "URL", "Intl"}, func(name string) bool { return strings.HasSuffix(message, ": "+name+" is not defined") }) {
		problem = problem.Fix(noNode)
	}
	return f.place(p, stack, problem)
}

// explainGo is explain for an error that Go raised.
func (f *Factory) explainGo(h *host, p *program, stack string, cause error) error {
	if mistakes, _ := diag.Split(cause); mistakes != nil || errors.Is(cause, context.Canceled) {
		return cause
	}
	if bad, ok := errors.AsType[*tmpl.Error](cause); ok {
		name := bad.Path
		for _, dir := range h.loaded {
			if _, err := os.Stat(filepath.Join(dir, bad.Path)); err == nil {
				name = filepath.Join(dir, bad.Path)
			}
		}
		problem, file := diag.Errorf(diag.Template, "%s", bad.Message), open(name)
		if bad.Line == 0 {
			return diag.Fail(problem.In(name))
		}
		d := file.At(diag.Offset(file.Text, bad.Line), problem)
		d.Line, d.Column = bad.Line, bad.Column
		return diag.Fail(d)
	}
	if conflict, ok := errors.AsType[*tree.ConflictError](cause); ok && errors.Is(cause, fs.ErrExist) {
		return diag.Fail(diag.FileExists(conflict.Path))
	}
	if failed, ok := errors.AsType[*fs.PathError](cause); ok && failed.Op == "create" && errors.Is(cause, fs.ErrExist) {
		return diag.Fail(diag.FileExists(failed.Path))
	}
	return f.place(p, stack, diag.Errorf(diag.Exception, "%v", cause))
}

func (f *Factory) explainRunaway(p *program, err error) error {
	if runaway, ok := err.(*jsvm.Runaway); ok { //nolint:errorlint // a nested one is explained already
		return f.place(p, trace(runaway.Stack), diag.Errorf(diag.Runaway, "%v", runaway).Fix("Look for a loop that never ends."))
	}
	return err
}

// trace writes frames as an error's `stack` has them.
func trace(frames []goja.StackFrame) (text string) {
	for _, frame := range frames[:min(len(frames), 50)] {
		text += frame.Position().String() + "\n"
	}
	return text
}

// place fails with a problem at the innermost frame that is in an author's file.
func (f *Factory) place(p *program, stack string, problem diag.Problem) error {
	consumer, err := sourcemap.Parse("", []byte(p.sourceMap))
	for _, frame := range strings.Split(stack, programName+":")[1:] {
		var line, column int
		if _, scanErr := fmt.Sscanf(frame, "%d:%d", &line, &column); err != nil || scanErr != nil {
			continue
		}
		name, _, line, units, ok := consumer.Source(line-1, column-1)
		name, _ = url.PathUnescape(name)
		if file := open(filepath.Join(f.dir, name)); ok && file.Text != "" {
			start := diag.Offset(file.Text, line)
			offset, _ := byteOffset(file.Text[start:], units)
			return diag.Fail(file.At(start+offset, problem))
		}
	}
	return diag.Fail(problem.In(p.entry))
}

package jsvm

import (
	"errors"
	"fmt"
	"strings"

	"github.com/dop251/goja"
	"github.com/dop251/goja/parser"

	"github.com/smelt/smelt/internal/diag"
)

// A Position is a line and a column of a program, both from 1.
type Position struct{ Line, Column int }

// A Failure is a mistake in a program. Stack holds that program's frames only,
// innermost first.
type Failure struct {
	diag.Problem
	Stack []Position
}

// Thrown describes a value that the named program threw, while vm is still
// watched. frames is nil for a rejected promise.
func Thrown(vm *goja.Runtime, program string, value goja.Value, frames []goja.StackFrame) Failure {
	f := Failure{diag.Errorf(diag.Exception, "%s", Show(vm, value)), positions(program, frames)}
	if object, ok := value.(*goja.Object); !ok || object.ClassName() != "Error" {
		f.Message = "uncaught " + f.Message
	} else if trace := object.Get("stack"); f.Stack == nil && trace != nil {
		for _, frame := range strings.Split(trace.String(), program+":")[1:] {
			var p Position
			if _, err := fmt.Sscanf(frame, "%d:%d", &p.Line, &p.Column); err == nil {
				f.Stack = append(f.Stack, p)
			}
		}
	}
	return f
}

// Halted describes an error that is no exception: the named program passed a
// limit, or the engine cannot run it.
func Halted(program string, err error) Failure {
	if overflow, ok := errors.AsType[*goja.StackOverflowError](err); ok {
		return Failure{diag.Errorf(diag.Runaway, "endless recursion: calls are nested too deeply").
			Fix("Add a base case in which the function does not call itself."), positions(program, overflow.Stack())}
	}
	if runaway, ok := errors.AsType[*Runaway](err); ok {
		return Failure{diag.Errorf(diag.Runaway, "%v", runaway).Fix("Look for a loop that never ends."), positions(program, runaway.Stack)}
	}
	if stopped, ok := errors.AsType[*goja.InterruptedError](err); ok && errors.Is(err, errLongString) {
		return Failure{diag.Errorf(diag.Runaway, "%v", errLongString).Fix("Look for a loop that adds a string to itself."), positions(program, stopped.Stack())}
	}
	const cannot = "Smelt's JavaScript engine cannot run this: "
	f := Failure{Problem: diag.Errorf(diag.Exception, cannot+"%v", err).Fix("Rewrite it with simpler syntax.")}
	if syntax, ok := errors.AsType[parser.ErrorList](err); ok && len(syntax) > 0 {
		at := syntax[0].File.Position(syntax[0].Offset)
		f.Message, f.Stack = cannot+syntax[0].Message, []Position{{at.Line, at.Column}}
	}
	if syntax, ok := errors.AsType[*goja.CompilerSyntaxError](err); ok && syntax.File != nil {
		at := syntax.File.Position(syntax.Offset)
		f.Message, f.Stack = "SyntaxError: "+syntax.Message, []Position{{at.Line, at.Column}}
	}
	return f
}

func positions(program string, frames []goja.StackFrame) (stack []Position) {
	for _, frame := range frames[:min(len(frames), 50)] {
		if p := frame.Position(); p.Filename == program {
			stack = append(stack, Position{p.Line, p.Column})
		}
	}
	return stack
}

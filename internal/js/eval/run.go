package eval

import (
	"context"
	"errors"
	"strings"
	"sync"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/js/jsvm"
	"github.com/smelt/smelt/internal/syntax/jsonc"
)

const (
	// host is the global through which a bundle talks to Go.
	host = "__smelt"
	// programName is the bundle's name in stack traces.
	programName = "bundle"
	maxLog      = 64 << 10
)

type outcome struct {
	value  *jsonc.Value
	helper string
	log    string
}

// A failure is a mistake in a program, with the stack of the bundle's positions
// at which it happened.
type failure jsvm.Failure

func (f *failure) Error() string { return f.Message }

// wrap makes a module's bundle a script. The code starts on line 2.
func wrap(code string) string {
	if strings.Contains(code, "await") {
		return "(async function () { \"use strict\";\n" + code + "\n})()"
	}
	return "(function () { \"use strict\";\n" + code + "\n})()"
}

// run runs a bundle in a fresh runtime. With a tracker, the values get offsets.
func (e *Evaluator) run(ctx context.Context, code string, track *tracker) (outcome, error) {
	return e.execute(ctx, execution{limits: e.limits, code: []string{code}, track: track})
}

// An execution is what one runtime is to do.
type execution struct {
	limits jsvm.Limits
	// code is the bundle, and then any other source that runs.
	code  []string
	track *tracker
	// program is the bundle, if it is compiled already.
	program *goja.Program
	// then, if set, is a function that makes the value of the bundle's export.
	then *goja.Program
	// part is set if the value holds parts of a larger one; see [jsvm.ExportPart].
	part bool
}

func (e *Evaluator) execute(ctx context.Context, x execution) (outcome, error) {
	log := new(boundedLog)
	vm := jsvm.New(log)
	unhandled := jsvm.TrackRejections(vm)
	var out outcome
	var refused error
	var then goja.Callable
	helpers := map[goja.Value]string{}

	bridge := vm.NewObject()
	_ = bridge.Set("helper", func(call goja.FunctionCall) goja.Value { // a plain object takes any property
		if object, ok := call.Argument(0).(*goja.Object); ok {
			helpers[object] = call.Argument(1).String()
		}
		return call.Argument(0)
	})
	_ = bridge.Set("done", func(call goja.FunctionCall) goja.Value {
		exported := call.Argument(0)
		if then != nil {
			if exported, refused = then(goja.Undefined(), exported); refused != nil {
				return goja.Undefined()
			}
		}
		if out.value, refused = e.convert(vm, exported, x); refused == nil {
			out.helper = helpers[exported]
		}
		return goja.Undefined()
	})
	_ = vm.Set(host, bridge)

	err := jsvm.Watch(ctx, vm, x.limits, func() (err error) {
		if err := Prepare(vm, x.code...); err != nil {
			return err
		}
		if x.then != nil {
			function, err := vm.RunProgram(x.then)
			if err != nil {
				return err
			}
			then, _ = goja.AssertFunction(function)
		}
		program := x.program
		if program == nil {
			script := wrap(x.code[0])
			if x.track != nil {
				script = x.track.instrument(bridge, script)
			}
			if program, err = Compile(programName, script); err != nil {
				return err
			}
		}
		result, err := vm.RunProgram(program)
		if err != nil {
			return describe(vm, err)
		}
		if promise, ok := result.Export().(*goja.Promise); ok && promise.State() == goja.PromiseStateRejected {
			return thrown(vm, promise.Result(), nil)
		} else if reason := unhandled(); reason != nil {
			return thrown(vm, reason, nil)
		} else if ok && promise.State() == goja.PromiseStatePending {
			return &failure{Problem: diag.Errorf(diag.Runaway, "it awaits a promise that never settles").Fix("There are no timers, files or network here; compute the value directly.")}
		}
		return refused
	})
	if err != nil {
		return outcome{log: log.String()}, err
	}
	out.log = log.String()
	return out, nil
}

func (e *Evaluator) convert(vm *goja.Runtime, exported goja.Value, x execution) (*jsonc.Value, error) {
	name := "`" + e.export + "`"
	if e.export == "default" {
		name = "the default export"
	}
	found := ""
	object, isObject := exported.(*goja.Object)
	if _, callable := goja.AssertFunction(exported); callable {
		found = "a function"
	} else if isObject {
		if tag := object.GetSymbol(goja.SymToStringTag); tag != nil && goja.IsString(tag) && tag.String() != "Module" {
			found = "a " + tag.String()
		}
	}
	if x.part && found == "" {
		return jsvm.ExportPart(vm, exported)
	}
	value, err := jsvm.Export(vm, exported, x.track.visitor())
	bad, isBad := errors.AsType[*jsvm.ExportError](err)
	switch {
	case isBad:
		return nil, &failure{Problem: diag.Errorf(diag.BadExport, "`%s%s` %s", e.export, bad.Path, bad.Reason).Fix("Export plain data: objects, lists, strings, numbers and booleans.")}
	case found == "" && value == nil:
		return nil, &failure{Problem: diag.Errorf(diag.BadExport, "%s is undefined", name).Fix("%s", bundle.MissingExport(e.export).Hint)}
	case found == "" && value.Kind != jsonc.Object:
		found = value.Kind.String()
	case found == "":
		return value, nil
	}
	return nil, &failure{Problem: diag.Errorf(diag.BadExport, "%s is %s, not an object", name, found).Fix("%s", bundle.MissingExport(e.export).Hint)}
}

// A boundedLog keeps the start of what a program prints. It may be read while a
// runaway program still writes.
type boundedLog struct {
	mu   sync.Mutex
	text strings.Builder
}

func (l *boundedLog) Write(p []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if room := maxLog - l.text.Len(); room > len(p) {
		l.text.Write(p)
	} else if room > 0 {
		l.text.Write(p[:room])
		l.text.WriteString("\n(further output is left out)\n")
	}
	return len(p), nil
}

func (l *boundedLog) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

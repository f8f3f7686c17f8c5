// Package jsvm makes JavaScript runtimes, and keeps the programs in them from
// running or growing without end.
package jsvm

import (
	"fmt"
	"io"
	"strings"

	"github.com/dop251/goja"
)

const (
	maxCallDepth = 5000
	// maxAllocation bounds what one call of a built-in may ask for. The watchdog
	// cannot stop a built-in part-way.
	maxAllocation = 1 << 25
)

// New returns a runtime with no access to the outside but a console that
// writes to log, which may be nil.
func New(log io.Writer) *goja.Runtime {
	vm := goja.New()
	vm.SetMaxCallStackSize(maxCallDepth)
	lazily(vm, "console", func() goja.Value { return newConsole(vm, log) })

	text := vm.Get("String").ToObject(vm).Get("prototype").ToObject(vm)
	bound(vm, text, "repeat", func(c goja.FunctionCall) float64 {
		return length(vm, c.This) * c.Argument(0).ToFloat()
	})
	for _, name := range []string{"padStart", "padEnd"} {
		bound(vm, text, name, func(c goja.FunctionCall) float64 { return c.Argument(0).ToFloat() })
	}
	array := vm.Get("Array").ToObject(vm)
	bound(vm, array, "from", func(c goja.FunctionCall) float64 { return length(vm, c.Argument(0)) })
	for _, name := range []string{"fill", "join", "keys"} {
		bound(vm, array.Get("prototype").ToObject(vm), name, func(c goja.FunctionCall) float64 { return length(vm, c.This) })
	}
	boundFlat(vm, array.Get("prototype").ToObject(vm))
	_ = text.Set("localeCompare", localeCompare(vm))
	return vm
}

// boundFlat makes flat throw on a list that is too deep, such as one that holds
// itself. It recurses in Go, where a stack overflow ends the process.
func boundFlat(vm *goja.Runtime, prototype *goja.Object) {
	bound(vm, prototype, "flat", func(c goja.FunctionCall) float64 {
		size := 0.0
		var measure func(list *goja.Object, depth float64)
		measure = func(list *goja.Object, depth float64) {
			if depth > maxCallDepth {
				Throw(vm, "RangeError", "flat() on a list that contains itself, or is nested too deeply")
			}
			n := length(vm, list)
			size += n
			for i := int64(0); float64(i) < n && size <= maxAllocation && depth < c.Argument(0).ToFloat(); i++ {
				if item, ok := list.GetIdx(i).(*goja.Object); ok && isArray(item) {
					measure(item, depth+1)
				}
			}
		}
		measure(c.This.ToObject(vm), 0)
		return size
	})
}

func length(vm *goja.Runtime, v goja.Value) float64 {
	if goja.IsUndefined(v) || goja.IsNull(v) {
		return 0
	}
	if n := v.ToObject(vm).Get("length"); n != nil {
		return n.ToFloat()
	}
	return 0
}

// bound makes a built-in throw when size says that its result would be huge.
func bound(vm *goja.Runtime, owner *goja.Object, name string, size func(goja.FunctionCall) float64) {
	original, _ := goja.AssertFunction(owner.Get(name))
	_ = owner.Set(name, func(call goja.FunctionCall) goja.Value { // the built-ins are writable
		if n := size(call); n > maxAllocation {
			Throw(vm, "RangeError", fmt.Sprintf("%s() on a length of %.0f would take too much memory", name, n))
		}
		result, err := original(call.This, call.Arguments...)
		if err != nil {
			panic(err) // how goja passes an exception on
		}
		return result
	})
}

// lazily defines a global whose value is made when it is first used.
func lazily(vm *goja.Runtime, name string, create func() goja.Value) {
	var value goja.Value
	get := func(goja.FunctionCall) goja.Value {
		if value == nil {
			value = create()
		}
		return value
	}
	set := func(call goja.FunctionCall) goja.Value {
		value = call.Argument(0)
		return value
	}
	_ = vm.GlobalObject().DefineAccessorProperty(name, vm.ToValue(get), vm.ToValue(set), goja.FLAG_TRUE, goja.FLAG_FALSE)
}

// Throw raises a JavaScript error of the named class, from a Go function that
// JavaScript called.
func Throw(vm *goja.Runtime, class, message string) {
	thrown, err := vm.New(vm.Get(class), vm.ToValue(message))
	if err != nil {
		panic(vm.NewTypeError("%s", message))
	}
	panic(thrown)
}

func newConsole(vm *goja.Runtime, log io.Writer) goja.Value {
	if log == nil {
		log = io.Discard
	}
	write := func(call goja.FunctionCall) goja.Value {
		fmt.Fprintln(log, format(vm, call.Arguments))
		return goja.Undefined()
	}
	console := vm.NewObject()
	for _, name := range []string{"log", "info", "warn", "error", "debug", "trace", "dir", "table", "group", "groupCollapsed"} {
		_ = console.Set(name, write)
	}
	for _, name := range []string{"groupEnd", "time", "timeEnd", "timeLog", "count", "countReset", "clear"} {
		_ = console.Set(name, func(goja.FunctionCall) goja.Value { return goja.Undefined() })
	}
	_ = console.Set("assert", func(call goja.FunctionCall) goja.Value {
		if !call.Argument(0).ToBoolean() {
			fmt.Fprintln(log, strings.TrimSpace("Assertion failed "+format(vm, call.Arguments[min(1, len(call.Arguments)):])))
		}
		return goja.Undefined()
	})
	return console
}

// format joins values as console.log does, filling %s and its like in the first.
func format(vm *goja.Runtime, values []goja.Value) string {
	var out strings.Builder
	for first := true; len(values) > 0; first = false {
		if !first {
			out.WriteByte(' ')
		}
		text, fills := Show(vm, values[0]), first && len(values) > 1 && goja.IsString(values[0])
		values = values[1:]
		for i := 0; i < len(text); i++ {
			switch verb := fills && text[i] == '%' && i+1 < len(text); {
			case verb && text[i+1] == '%':
				out.WriteByte('%')
				i++
			case verb && len(values) > 0 && strings.IndexByte("sdifoOjc", text[i+1]) >= 0:
				if i++; text[i] != 'c' { // %c takes a style, which only a browser shows
					out.WriteString(Show(vm, values[0]))
				}
				values = values[1:]
			default:
				out.WriteByte(text[i])
			}
		}
	}
	return out.String()
}

// Show returns a value as text for a person: data as JSON, the rest as
// JavaScript would make it a string.
func Show(vm *goja.Runtime, v goja.Value) (text string) {
	text = "[object]"
	vm.Try(func() { //nolint:errcheck // what cannot be shown keeps the placeholder
		if object, ok := v.(*goja.Object); ok && (object.ClassName() == "Object" || object.ClassName() == "Array") {
			if data, err := Export(vm, v, nil); err == nil {
				text = data.Compact()
				return
			}
		}
		text = v.String()
	})
	return text
}

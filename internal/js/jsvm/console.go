package jsvm

import (
	"fmt"
	"io"
	"strings"

	"github.com/dop251/goja"
)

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

package tmpl

import (
	"encoding/json"
	"reflect"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/js/jsvm"
)

// function makes f callable from JavaScript. Arguments and results are copied,
// and a last result of type error is thrown.
func (c *converter) function(f reflect.Value) goja.Value {
	t := f.Type()
	return c.vm.ToValue(func(call goja.FunctionCall) goja.Value {
		// What an earlier call returned may have changed since.
		c := converter{vm: c.vm, option: c.option}
		fixed, count := t.NumIn(), t.NumIn()
		if t.IsVariadic() {
			fixed--
			count = max(fixed, len(call.Arguments))
		}
		in := make([]reflect.Value, count)
		for i := range in {
			if i < fixed {
				in[i] = c.argument(i, call.Argument(i), t.In(i))
			} else {
				in[i] = c.argument(i, call.Argument(i), t.In(fixed).Elem())
			}
		}
		out := c.invoke(f, in)
		if last := len(out) - 1; last >= 0 && t.Out(last) == reflect.TypeFor[error]() {
			if !out[last].IsNil() {
				c.throw("%w", out[last].Interface().(error))
			}
			out = out[:last]
		}
		switch len(out) {
		case 0:
			return goja.Undefined()
		case 1:
			return c.convert(out[0], 0)
		}
		results := make([]any, len(out))
		for i, result := range out {
			results[i] = c.convert(result, 0)
		}
		return c.vm.NewArray(results...)
	})
}

// invoke turns a panic into an exception, which tells where the call was.
func (c *converter) invoke(f reflect.Value, in []reflect.Value) []reflect.Value {
	defer func() {
		if cause := recover(); cause != nil {
			c.throw("panic: %v", cause)
		}
	}()
	return f.Call(in)
}

// argument decodes a value as encoding/json would, except that any number or
// boolean may stand for a string, and that a missing value is no empty string or zero.
func (c *converter) argument(i int, value goja.Value, t reflect.Type) reflect.Value {
	target := reflect.New(t)
	_, isObject := value.(*goja.Object)
	switch kind := t.Kind(); {
	case goja.IsUndefined(value) || goja.IsNull(value):
		if kind != reflect.Pointer && kind != reflect.Interface && kind != reflect.Slice && kind != reflect.Map && kind != reflect.Bool {
			c.throw("argument %d is %s, but must be of type %s", i+1, value, t)
		}
	case kind == reflect.String && !isObject:
		target.Elem().SetString(value.String())
	default:
		text := ""
		if goja.IsBigInt(value) {
			text = value.String()
		} else if data, err := jsvm.Export(c.vm, value, nil); err != nil {
			c.throw("argument %d%w", i+1, err)
		} else if data == nil {
			c.throw("argument %d is not plain data, and cannot be passed to Go", i+1)
		} else {
			text = data.Compact()
		}
		if err := json.Unmarshal([]byte(text), target.Interface()); err != nil {
			c.throw("argument %d: %w", i+1, err)
		}
	}
	return target.Elem()
}

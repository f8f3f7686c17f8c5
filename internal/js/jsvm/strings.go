package jsvm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dop251/goja"
)

// maxString is the length of the longest string that joining or replacing may make.
const maxString = 1 << 26

// stringCheck is the global that [Compile] has programs call. No source can spell it.
const stringCheck = "<string check>"

var errLongString = fmt.Errorf("a string has grown past %d characters", maxString)

// checkString stops the program at a string that is too long. An exception would not
// do: after +=, the string is in its variable already.
func checkString(vm *goja.Runtime) goja.Value {
	return vm.ToValue(func(c goja.FunctionCall) goja.Value {
		if s, ok := c.Argument(0).(goja.String); ok && s.Length() > maxString {
			vm.Interrupt(errLongString)
		}
		return c.Argument(0)
	})
}

// A tally adds up the parts of the string that a built-in makes.
type tally struct {
	vm     *goja.Runtime
	length int64
}

func (t *tally) add(length int64) {
	if t.length += length; t.length > maxString {
		Throw(t.vm, "RangeError", fmt.Sprintf("a string of more than %d characters would take too much memory", maxString))
	}
}

// text converts a value to a string, once, and counts it.
func (t *tally) text(v goja.Value) goja.String {
	s := toString(t.vm, v)
	t.add(int64(s.Length()))
	return s
}

func toString(vm *goja.Runtime, v goja.Value) goja.String {
	switch v := v.ToString().(type) {
	case goja.String:
		return v
	case *goja.Symbol:
		panic(vm.NewTypeError("Cannot convert a Symbol value to a string"))
	default:
		return toString(vm, vm.ToValue(v.String()))
	}
}

// boundStrings guards the built-ins that make one string of many.
func boundStrings(vm *goja.Runtime, text, list *goja.Object) {
	bound(vm, text, "concat", func(c goja.FunctionCall) float64 {
		total := tally{vm: vm}
		for i, part := range c.Arguments {
			c.Arguments[i] = total.text(part)
		}
		if s, ok := c.This.(goja.String); ok {
			total.text(s)
		}
		return 0
	})
	boundReplace(vm, text, "replace")
	boundReplace(vm, text, "replaceAll")
	_ = list.Set("join", join(vm)) // the built-ins are writable
}

// join is Array.prototype.join. The length of an item is known only once it is converted,
// which may run code and so must not happen twice.
func join(vm *goja.Runtime) func(goja.FunctionCall) goja.Value {
	var open []*goja.Object
	return func(c goja.FunctionCall) goja.Value {
		list, separator := c.This.ToObject(vm), c.Argument(0)
		if slices.Contains(open, list) {
			return vm.ToValue("")
		} else if len(open) > maxCallDepth {
			Throw(vm, "RangeError", "join() on a list that is nested too deeply")
		}
		open = append(open, list)
		defer func() { open = open[:len(open)-1] }()

		n := length(vm, list)
		checkSize(vm, "join", n)
		if goja.IsUndefined(separator) {
			separator = vm.ToValue(",")
		}
		separator = toString(vm, separator)
		var out goja.StringBuilder
		total := tally{vm: vm}
		for i := int64(0); float64(i+1) <= n; i++ {
			if i > 0 {
				out.WriteString(total.text(separator))
			}
			if item := list.GetIdx(i); item != nil && !goja.IsUndefined(item) && !goja.IsNull(item) {
				out.WriteString(total.text(item))
			}
		}
		return out.String()
	}
}

// boundReplace limits how much a replacement adds to a string.
func boundReplace(vm *goja.Runtime, text *goja.Object, name string) {
	original, _ := goja.AssertFunction(text.Get(name))
	_ = text.Set(name, func(c goja.FunctionCall) goja.Value { // the built-ins are writable
		pattern, replacement, total := c.Argument(0), c.Argument(1), tally{vm: vm}
		if replacer, ok := goja.AssertFunction(replacement); ok {
			replacement = vm.ToValue(func(match goja.FunctionCall) goja.Value {
				return total.text(must(replacer(goja.Undefined(), match.Arguments...)))
			})
		} else if with, ok := replacement.(goja.String); ok && goja.IsString(c.This) {
			// $` and $' stand for up to the whole string, and any other $ for up to the match.
			whole, size, spelled := int64(toString(vm, c.This).Length()), int64(with.Length()), with.String()
			dollars, wide := int64(strings.Count(spelled, "$")), int64(strings.Count(spelled, "$`")+strings.Count(spelled, "$'"))
			if float64(whole+1)*float64(size+dollars+wide*whole) > maxString {
				rehearse(vm, original, c, func(match int64) { total.add(size + (dollars-wide)*match + wide*whole) })
			}
		}
		return must(original(c.This, pattern, replacement))
	})
}

// rehearse shows the length of each match that a call of replace would find.
func rehearse(vm *goja.Runtime, replace goja.Callable, c goja.FunctionCall, found func(length int64)) {
	if pattern, ok := c.Argument(0).(*goja.Object); ok && pattern.ClassName() == "RegExp" {
		defer func(was goja.Value) { _ = pattern.Set("lastIndex", was) }(pattern.Get("lastIndex")) // a frozen one has not changed
	}
	empty := vm.ToValue("")
	must(replace(c.This, c.Argument(0), vm.ToValue(func(match goja.FunctionCall) goja.Value {
		found(int64(toString(vm, match.Argument(0)).Length()))
		return empty
	})))
}

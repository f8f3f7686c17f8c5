package jsvm

import (
	"fmt"

	"github.com/dop251/goja"
)

// maxAllocation bounds what one call of a built-in may ask for. The watchdog
// cannot stop a built-in part-way, and a failed allocation ends the process.
const maxAllocation = 1 << 25

// boundBuiltins guards the built-ins that allocate by a length they are given.
func boundBuiltins(vm *goja.Runtime) {
	ofThis := func(c goja.FunctionCall) float64 { return length(vm, c.This) }
	text, list := prototypeOf(vm, "String"), prototypeOf(vm, "Array")
	bound(vm, text, "repeat", func(c goja.FunctionCall) float64 { return ofThis(c) * firstNumber(c) })
	for _, name := range []string{"padStart", "padEnd"} {
		bound(vm, text, name, firstNumber)
	}
	bound(vm, vm.Get("Array").ToObject(vm), "from", func(c goja.FunctionCall) float64 { return length(vm, c.Argument(0)) })
	for _, name := range []string{"fill", "keys", "map", "sort", "toReversed", "toSorted", "toSpliced", "with"} {
		bound(vm, list, name, ofThis)
	}
	bound(vm, list, "concat", func(c goja.FunctionCall) (size float64) {
		for _, part := range append([]goja.Value{c.This}, c.Arguments...) {
			if items, ok := part.(*goja.Object); ok && isArray(items) {
				size += length(vm, items)
			}
		}
		return size
	})
	boundFlat(vm, list)
	boundStrings(vm, text, list)
	bound(vm, prototypeOf(vm, "Function"), "apply", func(c goja.FunctionCall) float64 { return length(vm, c.Argument(1)) })
}

func firstNumber(c goja.FunctionCall) float64 { return c.Argument(0).ToFloat() }

func boundBuffer(vm *goja.Runtime, class *goja.Object) *goja.ProxyTrapConfig {
	for _, name := range []string{"transfer", "transferToFixedLength"} {
		bound(vm, class.Get("prototype").ToObject(vm), name, firstNumber)
	}
	return boundConstructor(vm, class)
}

// boundConstructor guards a class whose first argument is a length, or has one.
func boundConstructor(vm *goja.Runtime, class *goja.Object) *goja.ProxyTrapConfig {
	return &goja.ProxyTrapConfig{Construct: func(_ *goja.Object, args []goja.Value, newTarget *goja.Object) *goja.Object {
		name := "new " + class.Get("name").String()
		if len(args) > 0 {
			if items, ok := args[0].(*goja.Object); ok {
				checkSize(vm, name, length(vm, items))
			} else {
				checkSize(vm, name, args[0].ToFloat())
			}
		}
		return construct(class, args, newTarget)
	}}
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
		checkSize(vm, name, size(call))
		return must(original(call.This, call.Arguments...))
	})
}

func checkSize(vm *goja.Runtime, name string, size float64) {
	if size > maxAllocation {
		Throw(vm, "RangeError", fmt.Sprintf("%s() on a length of %.0f would take too much memory", name, size))
	}
}

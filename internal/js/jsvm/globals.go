package jsvm

import (
	"io"

	"github.com/dop251/goja"
)

// globals holds what Smelt adds to goja's globals or amends in them, and makes
// each when it is first used: there is a runtime for every schema, and few use any.
type globals struct {
	vm       *goja.Runtime
	builtins *goja.Object
	log      io.Writer
	made     map[string]goja.Value
}

// addGlobals gives vm a global object that inherits from a [globals], and that
// from goja's own. A program's assignments land on the first, though strict code
// must write globalThis.NAME to replace a built-in.
func addGlobals(vm *goja.Runtime, log io.Writer) {
	g := &globals{vm: vm, builtins: vm.GlobalObject(), log: log, made: map[string]goja.Value{}}
	layer := vm.NewDynamicObject(g)
	_ = layer.SetPrototype(g.builtins) // which a new object cannot refuse
	vm.SetGlobalObject(vm.CreateObject(layer))
}

func (g *globals) Get(name string) goja.Value {
	if value, ok := g.made[name]; ok {
		return value
	}
	switch name {
	case "console":
		g.made[name] = newConsole(g.vm, g.log)
	case stringCheck:
		g.made[name] = checkString(g.vm)
	case "Date":
		g.amend(name, inUTC)
	case "ArrayBuffer":
		g.amend(name, boundBuffer)
	case "Int8Array", "Uint8Array", "Uint8ClampedArray", "Int16Array", "Uint16Array",
		"Int32Array", "Uint32Array", "Float32Array", "Float64Array", "BigInt64Array", "BigUint64Array":
		g.Get("ArrayBuffer") // an array's buffer leads to that class, so its guards are due too
		g.amend(name, boundConstructor)
	}
	return g.made[name]
}

func (g *globals) Has(name string) bool      { return g.Get(name) != nil }
func (*globals) Set(string, goja.Value) bool { return false }
func (*globals) Delete(string) bool          { return false }
func (*globals) Keys() []string              { return nil }

// amend replaces a built-in class by a proxy with the traps that change returns.
func (g *globals) amend(name string, change func(vm *goja.Runtime, class *goja.Object) *goja.ProxyTrapConfig) {
	vm, class := g.vm, g.builtins.Get(name).ToObject(g.vm)
	g.made[name] = vm.ToValue(vm.NewProxy(class, change(vm, class)))
	_ = class.Get("prototype").ToObject(vm).Set("constructor", g.made[name]) // the built-ins are writable

	// goja's own instanceof does not see through a proxy.
	isPrototypeOf, _ := goja.AssertFunction(class.Get("isPrototypeOf"))
	_ = class.DefineDataPropertySymbol(goja.SymHasInstance, vm.ToValue(func(call goja.FunctionCall) goja.Value {
		return must(isPrototypeOf(call.This.ToObject(vm).Get("prototype"), call.Argument(0)))
	}), goja.FLAG_FALSE, goja.FLAG_TRUE, goja.FLAG_FALSE)
}

// construct is new, for a proxy's trap.
func construct(class *goja.Object, args []goja.Value, newTarget *goja.Object) *goja.Object {
	constructor, _ := goja.AssertConstructor(class)
	return must(constructor(newTarget, args...))
}

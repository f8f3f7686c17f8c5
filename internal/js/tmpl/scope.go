package tmpl

import (
	"slices"

	"github.com/dop251/goja"
)

// A scope holds the names that one template sees: the options, then the string
// helpers. Each is copied when first used, so a large option costs nothing in
// the files that ignore it. It is a [goja.DynamicObject].
type scope struct {
	vm      *goja.Runtime
	options options
	used    map[string]goja.Value
	// varies is set once the template has met something that may answer
	// differently next time: the clock, chance, or a function of the caller's.
	varies bool
}

func newScope(vm *goja.Runtime, o options) *scope {
	return &scope{vm: vm, options: o, used: map[string]goja.Value{}}
}

func (s *scope) Has(name string) bool {
	return s.used[name] != nil || s.options.has(name) || Helper(name) != nil
}

func (s *scope) Get(name string) goja.Value {
	switch {
	case s.used[name] != nil:
	case s.options.has(name):
		s.used[name] = s.options.value(s, name)
	case Helper(name) != nil:
		s.used[name], _ = fromGo(s.vm, name, Helper(name))
	}
	return s.used[name]
}

func (s *scope) Set(name string, value goja.Value) bool {
	s.used[name] = value
	return true
}

func (*scope) Delete(string) bool { return false }

func (s *scope) Keys() []string { return s.options.names() }

// call runs f, which may throw. Unlike [goja.Runtime.Try] it also returns an
// interruption or a stack overflow as an error.
func (s *scope) call(f func()) error {
	run, _ := goja.AssertFunction(s.vm.ToValue(func(goja.FunctionCall) goja.Value {
		f()
		return goja.Undefined()
	}))
	_, err := run(goja.Undefined())
	return err
}

// known returns the names that a misspelt one may have meant.
func known(o options) []string {
	return slices.Concat(o.names(), []string{"camelize", "capitalize", "classify", "dasherize", "decamelize", "underscore"})
}

// define sets a property of a new object, even one named __proto__.
func define(object *goja.Object, key string, value goja.Value) {
	_ = object.DefineDataProperty(key, value, goja.FLAG_TRUE, goja.FLAG_TRUE, goja.FLAG_TRUE) // a new object refuses nothing
}

// must passes an exception on in the way that goja expects of a Go function.
func must[T goja.Value](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

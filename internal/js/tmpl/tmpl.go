// Package tmpl renders content templates and path templates, with Go values or
// a JavaScript object as their options. Package rules/template describes the
// language.
package tmpl

import (
	"context"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/js/jsvm"
)

// A Renderer renders any number of templates with one set of options. Those
// whose tags are the same share a compiled program. Its methods fail with an
// [*Error], or with the context's error.
type Renderer struct {
	options  options
	programs programs
}

// options are the values that templates see, and the place where they run.
type options interface {
	// enter calls run on a runtime, in a scope that no other template shares.
	enter(ctx context.Context, run func(*scope) error) error
	// value returns a copy of an existing option, or throws.
	value(s *scope, name string) goja.Value
	has(name string) bool
	names() []string
	// text returns an option that is known to be a string without running anything.
	text(name string) (string, bool)
}

// New returns a Renderer for Go values. Each template gets a runtime of its
// own and is stopped at the limits, so it is safe for concurrent use. The
// values must not change while it is in use.
func New(values map[string]any, limits jsvm.Limits) *Renderer {
	return &Renderer{options: goOptions{values, limits}}
}

// On returns a Renderer that runs templates on vm, with the properties of
// object as options. Call its methods wherever vm itself may be used, also from
// a function that JavaScript called. Stopping an endless template is the job of
// the caller's [jsvm.Watch]; the Error then wraps the [*goja.InterruptedError].
//
// A template gets its own globals, and its own copy of arrays, plain objects,
// maps, sets and dates. Functions, instances of other classes and the built-in
// objects are shared with the caller.
func On(vm *goja.Runtime, object *goja.Object) *Renderer {
	return &Renderer{options: jsOptions{vm, object}}
}

type goOptions struct {
	values map[string]any
	limits jsvm.Limits
}

func (o goOptions) enter(ctx context.Context, run func(*scope) error) error {
	vm := jsvm.New(nil)
	s := newScope(vm, o)
	vm.SetRandSource(func() float64 { s.varies = true; return rand.Float64() })
	vm.SetTimeSource(func() time.Time { s.varies = true; return time.Now() })
	return jsvm.Watch(ctx, vm, o.limits, func() error { return run(s) })
}

func (o goOptions) value(s *scope, name string) goja.Value {
	value, callable := fromGo(s.vm, name, o.values[name])
	s.varies = s.varies || callable
	return value
}

func (o goOptions) has(name string) bool {
	_, ok := o.values[name]
	return ok
}

func (o goOptions) names() []string { return slices.Sorted(maps.Keys(o.values)) }

func (o goOptions) text(name string) (string, bool) {
	text, ok := o.values[name].(string)
	return text, ok
}

type jsOptions struct {
	vm     *goja.Runtime
	object *goja.Object
}

func (o jsOptions) enter(_ context.Context, run func(*scope) error) error {
	// Assigning to an undeclared name makes a global, which must not outlast the template.
	shared := o.vm.GlobalObject()
	own := o.vm.CreateObject(shared)
	define(own, "globalThis", own)
	o.vm.SetGlobalObject(own)
	defer o.vm.SetGlobalObject(shared)
	s := newScope(o.vm, o)
	s.varies = true
	return run(s)
}

func (o jsOptions) value(s *scope, name string) goja.Value {
	return copier{s.vm, map[*goja.Object]*goja.Object{}}.copy(o.object.Get(name), 0)
}

// has counts what the object inherits from a class, but not from Object.
func (o jsOptions) has(name string) (found bool) {
	o.vm.Try(func() { //nolint:errcheck // a proxy that throws has no such option
		root := o.vm.NewObject().Prototype()
		for object := o.object; object != nil && object != root && !found; object = object.Prototype() {
			found = slices.Contains(object.GetOwnPropertyNames(), name)
		}
	})
	return found
}

func (o jsOptions) names() (names []string) {
	o.vm.Try(func() { names = o.object.Keys() }) //nolint:errcheck // as in has
	return names
}

func (jsOptions) text(string) (string, bool) { return "", false }

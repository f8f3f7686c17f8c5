package jsvm

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// maxExport bounds the bytes of an exported value. Shared parts count each
// time, so a small program can describe an enormous one.
const maxExport = 16 << 20

// An ExportError says which part of a value is no data.
type ExportError struct {
	// Path leads from the value to the part, as in ".settings[2]".
	Path   string
	Reason string
}

func (e *ExportError) Error() string { return e.Path + " " + e.Reason }

// Export converts v as JSON.stringify would, or fails with an [*ExportError] on
// a cycle, a BigInt, or a value past the limits. It returns nil for what
// JSON.stringify leaves out. If visit is set, it is told which object each
// converted object came from.
//
// Getters and toJSON methods run, so call it where exceptions are caught.
func Export(vm *goja.Runtime, v goja.Value, visit func(*goja.Object, *jsonc.Value)) (*jsonc.Value, error) {
	return exporter{vm: vm, visit: visit, room: maxExport, depth: jsonc.MaxDepth}.run(v)
}

// ExportPart is Export for what will be put into a literal of at most 1 MiB and half the
// greatest depth. It fails wherever exporting the whole might fail or differ: at much
// lower limits, and at a toJSON method, which is told its value's place.
func ExportPart(vm *goja.Runtime, v goja.Value) (*jsonc.Value, error) {
	return exporter{vm: vm, room: maxExport / 8, depth: jsonc.MaxDepth / 2, plain: true}.run(v)
}

func (e exporter) run(v goja.Value) (*jsonc.Value, error) {
	result, err := e.export(v, "")
	if err != nil {
		return nil, err
	}
	return result, nil
}

type exporter struct {
	vm    *goja.Runtime
	visit func(*goja.Object, *jsonc.Value)
	open  []*goja.Object
	room  int
	depth int
	plain bool
}

func (e *exporter) spend(size int) *ExportError {
	if e.room -= size; e.room < 0 || size < 0 {
		return &ExportError{Reason: fmt.Sprintf("takes the JSON past %d MiB", maxExport>>20)}
	}
	return nil
}

func (e *exporter) export(v goja.Value, key string) (*jsonc.Value, *ExportError) {
	if object, ok := v.(*goja.Object); ok {
		if toJSON, ok := goja.AssertFunction(object.Get("toJSON")); ok && e.plain {
			return nil, &ExportError{Reason: "has a toJSON method"}
		} else if ok {
			v = must(toJSON(object, e.vm.ToValue(key)))
		}
	}
	if err := e.spend(len(key) + 16); err != nil {
		return nil, err
	}
	switch v := v.(type) {
	case nil, *goja.Symbol:
		return nil, nil
	case goja.String:
		if err := e.spend(v.Length()); err != nil {
			return nil, err
		}
		return jsonc.NewString(v.String()), nil
	case *goja.Object:
		return e.object(v)
	}
	switch {
	case goja.IsUndefined(v):
		return nil, nil
	case goja.IsNull(v) || goja.IsNaN(v) || goja.IsInfinity(v):
		return new(jsonc.Value), nil
	case goja.IsBigInt(v):
		return nil, &ExportError{Reason: "is a BigInt, which JSON cannot hold"}
	case goja.IsNumber(v):
		return &jsonc.Value{Kind: jsonc.Number, Text: v.String()}, nil
	}
	return &jsonc.Value{Kind: jsonc.Bool, Text: v.String()}, nil
}

func (e *exporter) object(object *goja.Object) (*jsonc.Value, *ExportError) {
	class := object.ClassName()
	if _, callable := goja.AssertFunction(object); callable {
		return nil, nil
	}
	switch {
	case class == "String":
		return e.export(e.vm.ToValue(object.String()), "")
	case class == "Number" || class == "Boolean":
		return e.export(e.vm.ToValue(object.Export()), "")
	case slices.Contains(e.open, object):
		return nil, &ExportError{Reason: "is circular: it refers to a value that contains it"}
	case len(e.open) >= e.depth:
		return nil, &ExportError{Reason: fmt.Sprintf("is nested more than %d deep", e.depth)}
	}
	e.open = append(e.open, object)
	defer func() { e.open = e.open[:len(e.open)-1] }()

	result := jsonc.NewObject()
	if isArray(object) {
		result.Kind = jsonc.Array
		for i := range object.Get("length").ToInteger() {
			index := strconv.FormatInt(i, 10)
			item, err := e.export(object.GetIdx(i), index)
			if err != nil {
				return nil, err.within("[" + index + "]")
			}
			if item == nil {
				item = new(jsonc.Value)
			}
			result.Items = append(result.Items, item)
		}
		return result, nil
	}
	keys := object.Keys()
	result.Items = make([]*jsonc.Value, 0, len(keys))
	for _, key := range keys {
		member, err := e.export(object.Get(key), key)
		if err != nil {
			return nil, err.within("." + key)
		}
		if member != nil {
			member.Key, result.Items = key, append(result.Items, member)
		}
	}
	if e.visit != nil {
		e.visit(object, result)
	}
	return result, nil
}

// isArray sees through proxies, as Array.isArray does.
func isArray(object *goja.Object) bool {
	for object != nil && object.ExportType() == reflect.TypeFor[goja.Proxy]() {
		proxy, _ := object.Export().(goja.Proxy)
		object = proxy.Target()
	}
	return object != nil && object.ClassName() == "Array"
}

func (e *ExportError) within(step string) *ExportError {
	const longest = 80
	if e.Path = step + e.Path; len(e.Path) > longest {
		e.Path = strings.ToValidUTF8(e.Path[:longest], "") + "…"
	}
	return e
}

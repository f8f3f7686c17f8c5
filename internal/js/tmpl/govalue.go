package tmpl

import (
	"encoding"
	"encoding/json"
	"fmt"
	"maps"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/dop251/goja"
)

// fromGo copies a Go value into vm, or throws. Unlike [goja.Runtime.ToValue] it
// leaves JavaScript no way to the original, and orders the keys of maps. It also
// reports whether the value holds a function.
func fromGo(vm *goja.Runtime, option string, value any) (result goja.Value, callable bool) {
	c := converter{vm: vm, option: option}
	result = c.convert(reflect.ValueOf(value), 0)
	return result, c.callable
}

type converter struct {
	vm       *goja.Runtime
	option   string // for messages
	made     map[identity]*goja.Object
	callable bool
}

// An identity tells when a cycle comes back to a value.
type identity struct {
	reflect.Type
	address uintptr
	length  int
}

func (c *converter) throw(format string, args ...any) {
	panic(c.vm.NewGoError(fmt.Errorf("option %s: %w", c.option, fmt.Errorf(format, args...))))
}

func (c *converter) convert(v reflect.Value, depth int) goja.Value {
	if depth > maxDepth {
		c.throw("it is nested more than %d deep", maxDepth)
	}
	switch v.Kind() {
	case reflect.Invalid:
		return goja.Null()
	case reflect.Interface:
		return c.convert(v.Elem(), depth)
	case reflect.Pointer, reflect.Func:
		if v.IsNil() {
			return goja.Null()
		}
	}
	if marshaled := c.marshaled(v); marshaled != nil {
		return marshaled
	}
	switch kind := v.Kind(); {
	case kind == reflect.String:
		return c.vm.ToValue(v.String())
	case kind == reflect.Bool:
		return c.vm.ToValue(v.Bool())
	case v.CanInt():
		return c.integer(big.NewInt(v.Int()))
	case v.CanUint():
		return c.integer(new(big.Int).SetUint64(v.Uint()))
	case v.CanFloat():
		// Through text, so that a float32 of 0.1 does not gain digits.
		n, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits()), 64)
		return c.vm.ToValue(n)
	case kind == reflect.Pointer:
		return c.convert(v.Elem(), depth+1)
	case kind == reflect.Func:
		c.callable = true
		return c.function(v)
	case kind == reflect.Slice && v.Type().Elem().Kind() == reflect.Uint8:
		return c.vm.ToValue(string(v.Bytes()))
	case kind != reflect.Slice && kind != reflect.Array && kind != reflect.Map && kind != reflect.Struct:
		c.throw("a template cannot use a %s", v.Type())
	}
	return c.container(v, depth+1)
}

// integer returns a BigInt where a number would lose digits.
func (c *converter) integer(n *big.Int) goja.Value {
	if n.BitLen() > 53 {
		return c.vm.ToValue(n)
	}
	return c.vm.ToValue(n.Int64())
}

// marshaled converts a value that has a JSON form of its own, or returns nil.
func (c *converter) marshaled(v reflect.Value) goja.Value {
	if v.CanAddr() {
		v = v.Addr()
	}
	if v.NumMethod() == 0 || !v.CanInterface() {
		return nil
	}
	switch value := v.Interface().(type) {
	case json.Marshaler, encoding.TextMarshaler, json.Number, *json.Number:
		data, err := json.Marshal(value)
		if err != nil {
			c.throw("%w", err)
		}
		parse, _ := goja.AssertFunction(c.vm.Get("JSON").ToObject(c.vm).Get("parse"))
		return must(parse(goja.Undefined(), c.vm.ToValue(string(data))))
	}
	return nil
}

func (c *converter) container(v reflect.Value, depth int) goja.Value {
	id := identity{Type: v.Type()}
	if kind := v.Kind(); kind == reflect.Map || kind == reflect.Slice && v.Len() > 0 {
		id.address, id.length = v.Pointer(), v.Len()
	} else if v.CanAddr() && v.Type().Size() > 0 {
		id.address = v.Addr().Pointer()
	}
	if made := c.made[id]; made != nil {
		return made
	}
	object := c.vm.NewObject()
	if v.Kind() == reflect.Slice || v.Kind() == reflect.Array {
		object = c.vm.NewArray()
	}
	if id.address != 0 {
		if c.made == nil {
			c.made = map[identity]*goja.Object{}
		}
		c.made[id] = object
	}
	switch v.Kind() {
	case reflect.Struct:
		c.fields(object, v, depth)
	case reflect.Map:
		members := make(map[string]reflect.Value, v.Len())
		for key, member := range v.Seq2() {
			members[c.convert(key, depth).String()] = member
		}
		if len(members) < v.Len() {
			c.throw("the keys of a %s are not distinct as text", v.Type())
		}
		for _, key := range slices.Sorted(maps.Keys(members)) {
			define(object, key, c.convert(members[key], depth))
		}
	default:
		for i := range v.Len() {
			define(object, strconv.Itoa(i), c.convert(v.Index(i), depth))
		}
	}
	return object
}

// fields sets the fields of a struct under the names that encoding/json gives them.
func (c *converter) fields(object *goja.Object, v reflect.Value, depth int) {
	var closed []int // the last field whose own fields are not promoted
	levels := map[string]int{}
	for _, field := range reflect.VisibleFields(v.Type()) {
		if closed != nil && len(field.Index) > len(closed) && slices.Equal(field.Index[:len(closed)], closed) {
			continue
		}
		tag := field.Tag.Get("json")
		name, flags, _ := strings.Cut(tag, ",")
		inner := field.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		embedded := field.Anonymous && inner.Kind() == reflect.Struct
		if embedded && name == "" {
			continue
		}
		closed = field.Index
		member, err := v.FieldByIndexErr(field.Index) // fails below a nil pointer
		if err != nil || tag == "-" || !field.IsExported() && !embedded || omitted(member, flags) {
			continue
		}
		if name == "" {
			name = field.Name
		}
		if level, taken := levels[name]; !taken || len(field.Index) < level {
			levels[name] = len(field.Index)
			define(object, name, c.convert(member, depth))
		}
	}
}

func omitted(v reflect.Value, flags string) bool {
	empty := v.IsZero()
	switch v.Kind() {
	case reflect.Slice, reflect.Map, reflect.Array:
		empty = v.Len() == 0
	case reflect.Struct:
		empty = false
	}
	return empty && strings.Contains(flags, "omitempty") || v.IsZero() && strings.Contains(flags, "omitzero")
}

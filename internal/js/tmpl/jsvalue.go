package tmpl

import (
	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/js/jsvm"
)

// maxDepth bounds the nesting of an option.
const maxDepth = 1000

// A copier copies JavaScript data, keeping shared parts shared and cycles closed.
type copier struct {
	vm     *goja.Runtime
	copies map[*goja.Object]*goja.Object
}

func (c copier) copy(value goja.Value, depth int) goja.Value {
	object, ok := value.(*goja.Object)
	if !ok {
		return value
	}
	if done := c.copies[object]; done != nil {
		return done
	}
	if depth > maxDepth {
		jsvm.Throw(c.vm, "RangeError", "an option is nested too deeply")
	}
	result, class := c.empty(object)
	if result == nil {
		return object
	}
	c.copies[object] = result
	for _, key := range object.Keys() {
		define(result, key, c.copy(object.Get(key), depth+1))
	}
	if method := map[string]string{"Map": "set", "Set": "add"}[class]; method != "" {
		insert, _ := goja.AssertFunction(result.Get(method))
		c.vm.ForOf(object, func(item goja.Value) bool {
			if pair, ok := item.(*goja.Object); ok && class == "Map" {
				must(insert(result, c.copy(pair.Get("0"), depth+1), c.copy(pair.Get("1"), depth+1)))
			} else {
				must(insert(result, c.copy(item, depth+1)))
			}
			return true
		})
	}
	return result
}

// empty returns an object like the given one but with no members, and its
// class. It returns nil for what cannot be copied.
func (c copier) empty(like *goja.Object) (*goja.Object, string) {
	prototype := like.Prototype()
	if prototype == nil {
		return c.vm.CreateObject(nil), "Object"
	}
	for _, class := range []string{"Object", "Array", "Map", "Set", "Date"} {
		constructor := c.vm.Get(class).ToObject(c.vm)
		if !prototype.SameAs(constructor.Get("prototype")) {
			continue
		}
		var arguments []goja.Value
		switch class {
		case "Array":
			arguments = append(arguments, like.Get("length"))
		case "Date":
			arguments = append(arguments, like)
		}
		return must(c.vm.New(constructor, arguments...)), class
	}
	return nil, ""
}

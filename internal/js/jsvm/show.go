package jsvm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dop251/goja"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// maxShown is the length after which further parts of a value are left out.
const maxShown = 64 << 10

// Show returns a value as text for a person: data as JSON, a Map or Set with its
// entries, and the rest as JavaScript would make it a string.
func Show(vm *goja.Runtime, v goja.Value) (text string) {
	text = "[object]"
	vm.Try(func() { //nolint:errcheck // what cannot be shown keeps the placeholder
		if object, ok := v.(*goja.Object); ok {
			p := printer{vm: vm}
			p.object(object)
			text = p.String()
		} else {
			text = v.String()
		}
	})
	return text
}

type printer struct {
	strings.Builder
	vm   *goja.Runtime
	open []*goja.Object
}

func (p *printer) value(v goja.Value) {
	switch v := v.(type) {
	case nil:
		p.WriteString("undefined")
	case *goja.Object:
		p.object(v)
	case goja.String:
		p.WriteString(jsonc.Quote(v.String()))
	default:
		p.WriteString(v.String())
	}
}

func (p *printer) object(object *goja.Object) {
	if slices.Contains(p.open, object) {
		p.WriteString("[circular]")
		return
	}
	if len(p.open) > jsonc.MaxDepth {
		p.WriteString("…")
		return
	}
	p.open = append(p.open, object)
	defer func() { p.open = p.open[:len(p.open)-1] }()

	tag := object.GetSymbol(goja.SymToStringTag)
	toJSON, converts := goja.AssertFunction(object.Get("toJSON"))
	switch _, callable := goja.AssertFunction(object); {
	case callable:
		p.WriteString("[function]")
	case converts:
		p.value(must(toJSON(object)))
	case isArray(object):
		p.WriteByte('[')
		for i := int64(0); float64(i) < length(p.vm, object) && p.next(i == 0); i++ {
			p.value(object.GetIdx(i))
		}
		p.WriteByte(']')
	case tag != nil && (tag.String() == "Map" || tag.String() == "Set"):
		p.collection(object, tag.String())
	case object.ClassName() == "Object":
		p.WriteByte('{')
		for i, key := range object.Keys() {
			if !p.next(i == 0) {
				break
			}
			p.WriteString(jsonc.Quote(key) + ":")
			p.value(object.Get(key))
		}
		p.WriteByte('}')
	default:
		p.WriteString(object.String())
	}
}

func (p *printer) collection(object *goja.Object, class string) {
	fmt.Fprintf(p, "%s(%v) {", class, object.Get("size"))
	first := true
	p.vm.ForOf(object, func(item goja.Value) bool {
		if !p.next(first) {
			return false
		}
		if first = false; class == "Map" {
			entry := item.ToObject(p.vm)
			p.value(entry.GetIdx(0))
			p.WriteString(" => ")
			item = entry.GetIdx(1)
		}
		p.value(item)
		return true
	})
	p.WriteByte('}')
}

// next starts a part of a value, and reports whether there is room for it.
func (p *printer) next(first bool) bool {
	if !first {
		p.WriteByte(',')
	}
	if p.Len() > maxShown {
		p.WriteString("…")
		return false
	}
	return true
}

package preset

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
)

// A part is what one Block sent for one place in another's Addons.
type part struct {
	from  string
	value reflect.Value
}

// A merger merges Addons, and keeps the first conflict. There the earlier Block wins.
type merger struct{ conflict error }

func clone(v reflect.Value) reflect.Value { return new(merger).merge(v, nil, "") }

// merge returns a new value of fallback's type, made of the parts and, where they
// say nothing, of fallback. at names the place.
func (m *merger) merge(fallback reflect.Value, parts []part, at string) reflect.Value {
	out := reflect.New(fallback.Type()).Elem()
	switch kind := fallback.Kind(); {
	case kind == reflect.Struct && transparent(fallback.Type()):
		for i := range fallback.NumField() {
			fields := within(parts, func(v reflect.Value) (reflect.Value, bool) { return v.Field(i), !v.Field(i).IsZero() })
			out.Field(i).Set(m.merge(fallback.Field(i), fields, at+"."+fallback.Type().Field(i).Name))
		}
	case kind == reflect.Map:
		m.mergeMaps(out, fallback, parts, at)
	case kind == reflect.Pointer || kind == reflect.Interface:
		m.mergeIndirect(out, fallback, parts, at)
	case kind == reflect.Slice && fallback.Type().Elem().Kind() != reflect.Uint8:
		joinSlices(out, fallback, parts)
	case len(parts) == 0:
		out.Set(fallback)
	default:
		out.Set(parts[0].value)
		for _, p := range parts[1:] {
			if !reflect.DeepEqual(p.value.Interface(), out.Interface()) {
				m.disagree(parts[0], p, at)
			}
		}
	}
	return out
}

func (m *merger) disagree(a, b part, at string) {
	if m.conflict == nil {
		m.conflict = &ConflictError{[2]string{a.from, b.from}, fmt.Sprintf("the addon %s: %s or %s", at, show(a.value), show(b.value))}
	}
}

func show(v reflect.Value) string {
	data, _ := json.Marshal(v.Interface()) // Addon.size has shown that it works
	return string(data)
}

// transparent reports whether a struct can be merged field by field. Others, such
// as a time, are single values.
func transparent(t reflect.Type) bool {
	for field := range t.Fields() {
		if !field.IsExported() {
			return false
		}
	}
	return true
}

// within takes one step into each part, and leaves out those with nothing there.
func within(parts []part, step func(reflect.Value) (reflect.Value, bool)) (inner []part) {
	for _, p := range parts {
		if value, ok := step(p.value); ok {
			inner = append(inner, part{p.from, value})
		}
	}
	return inner
}

func (m *merger) mergeMaps(out, fallback reflect.Value, parts []part, at string) {
	keys := fallback.MapKeys()
	for _, p := range parts {
		keys = append(keys, p.value.MapKeys()...)
	}
	if len(keys) == 0 && fallback.IsNil() {
		return
	}
	slices.SortFunc(keys, func(a, b reflect.Value) int { return cmp.Compare(fmt.Sprint(a), fmt.Sprint(b)) })
	out.Set(reflect.MakeMap(out.Type()))
	for _, key := range slices.CompactFunc(keys, reflect.Value.Equal) {
		values := within(parts, func(v reflect.Value) (reflect.Value, bool) { return v.MapIndex(key), v.MapIndex(key).IsValid() })
		below := fallback.MapIndex(key)
		if !below.IsValid() {
			below = reflect.Zero(out.Type().Elem())
		}
		out.SetMapIndex(key, m.merge(below, values, fmt.Sprintf("%s.%v", at, key)))
	}
}

func (m *merger) mergeIndirect(out, fallback reflect.Value, parts []part, at string) {
	parts = within(parts, func(v reflect.Value) (reflect.Value, bool) { return v.Elem(), !v.IsNil() })
	below := fallback.Elem()
	if len(parts) > 0 {
		first := parts[0]
		parts = slices.DeleteFunc(parts, func(p part) bool {
			differs := p.value.Type() != first.value.Type()
			if differs {
				m.disagree(first, p, at)
			}
			return differs
		})
		if !below.IsValid() || below.Type() != first.value.Type() {
			below = reflect.Zero(first.value.Type())
		}
	}
	if !below.IsValid() {
		return
	}
	merged := m.merge(below, parts, at)
	if out.Kind() == reflect.Pointer {
		merged = merged.Addr()
	}
	out.Set(merged)
}

func joinSlices(out, fallback reflect.Value, parts []part) {
	if len(parts) == 0 {
		if !fallback.IsNil() {
			out.Set(reflect.MakeSlice(out.Type(), 0, fallback.Len()))
		}
		for _, item := range fallback.Seq2() {
			out.Set(reflect.Append(out, clone(item)))
		}
		return
	}
	seen := map[string][]reflect.Value{}
	for _, p := range parts {
		for _, item := range p.value.Seq2() {
			key := show(item)
			if !slices.ContainsFunc(seen[key], func(old reflect.Value) bool { return reflect.DeepEqual(old.Interface(), item.Interface()) }) {
				seen[key] = append(seen[key], item)
				out.Set(reflect.Append(out, clone(item)))
			}
		}
	}
}

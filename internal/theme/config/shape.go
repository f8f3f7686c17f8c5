package config

import (
	"maps"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/suggest"
)

// A shape says what a value of the config may be.
type shape struct {
	kind jsonc.Kind
	// or is the shape that a value of another kind may have.
	or *shape
	// keys are an object's keys. Without them, every key has the shape of item.
	keys     map[string]*shape
	required []string
	item     *shape
	// open lets an object hold anything.
	open bool
	// wrong returns what the value should be, or "" if it is fine.
	wrong func(*jsonc.Value) string
	// hint replaces the usual advice.
	hint string
}

func listOf(item *shape) *shape { return &shape{kind: jsonc.Array, item: item} }

func stringThat(should string, holds func(string) bool) *shape {
	return &shape{kind: jsonc.String, wrong: func(v *jsonc.Value) string {
		if holds(v.Text) {
			return ""
		}
		return should
	}}
}

func numberThat(should string, holds func(float64) bool) *shape {
	return &shape{kind: jsonc.Number, wrong: func(v *jsonc.Value) string {
		if n, ok := v.Float(); ok && holds(n) {
			return ""
		}
		return should
	}}
}

func oneOf(words ...string) *shape {
	return &shape{kind: jsonc.String, wrong: func(v *jsonc.Value) string {
		if slices.Contains(words, v.Text) {
			return ""
		}
		if near := suggest.Nearest(v.Text, slices.Values(words)); near != "" {
			return jsonc.Quote(near)
		}
		var quoted []string
		for _, word := range words {
			quoted = append(quoted, jsonc.Quote(word))
		}
		return suggest.Either(quoted)
	}}
}

// check reports every way in which a value, called what, departs from its shape.
func (f *file) check(v *jsonc.Value, s *shape, what string) (ok bool) {
	should := s.kind.String()
	if s.or != nil {
		if should += " or " + s.or.kind.String(); v.Kind == s.or.kind {
			s = s.or
		}
	}
	if v.Kind == s.kind {
		if should = ""; s.wrong != nil {
			should = s.wrong(v)
		}
	}
	if should != "" {
		found, hint := v.Kind.String(), s.hint
		if v.Kind < jsonc.Array {
			found = v.Compact()
		}
		if near := suggest.Nearest(v.Str(), slices.Values([]string{"true", "false"})); s.kind == jsonc.Bool && near != "" {
			hint = "Write " + near + ", without quotes."
		} else if hint == "" {
			hint = "docs/configuration.md describes each key."
		}
		f.refuse(v, hint, "%s should be %s, but is %s", what, should, found)
		return false
	}

	ok = true
	for _, item := range v.Items {
		switch inner := s.keys[item.Key]; {
		case s.open:
		case v.Kind == jsonc.Array:
			ok = f.check(item, s.item, "each entry of "+what) && ok
		case v.Get(item.Key) != item:
			f.refuse(item, "Keep one of them.", "`%s` is set twice", item.Key)
			ok = false
		case s.keys == nil:
			ok = f.check(item, s.item, "`"+item.Key+"`") && ok
		case inner != nil:
			ok = f.check(item, inner, "`"+item.Key+"`") && ok
		default:
			f.refuse(item, keyHint(item.Key, s), "%s has no key `%s`", what, item.Key)
			ok = false
		}
	}
	for _, key := range s.required {
		if ok && v.Get(key) == nil {
			f.refuse(v, "Add it.", "%s needs `%s`", what, key)
			return false
		}
	}
	return ok
}

func keyHint(key string, s *shape) string {
	if near := suggest.Nearest(key, maps.Keys(s.keys)); near != "" {
		return "Did you mean `" + near + "`?"
	}
	keys := slices.DeleteFunc(slices.Sorted(maps.Keys(s.keys)), func(key string) bool { return key[0] == '$' })
	return "Its keys are " + strings.Join(keys, ", ") + "."
}

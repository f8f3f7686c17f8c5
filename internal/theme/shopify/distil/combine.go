package main

import (
	"cmp"
	"maps"
	"reflect"
	"slices"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/shopify/shape"
)

func same(a, b *shape.Shape) bool { return reflect.DeepEqual(a, b) }

// merge returns the shape of what fits both a and b, and changes neither.
func (r *reader) merge(n node, a, b *shape.Shape) *shape.Shape {
	switch {
	case a == nil || same(a, &shape.Shape{}) || b != nil && b.Kind == shape.Never:
		return cmp.Or(b, a)
	case b == nil || same(b, &shape.Shape{}) || same(a, b) || a.Kind == shape.Never:
		return a
	}
	both := &shape.Shape{Kind: shape.Object, Fields: map[string]*shape.Shape{}, Closed: a.Closed || b.Closed}
	for _, s := range []*shape.Shape{b, a} {
		if !same(s, &shape.Shape{Kind: shape.Object, Fields: s.Fields, Required: s.Required, Closed: s.Closed}) {
			return r.fail(n, "two schemas for one value, unless both just list keys")
		}
		for key, field := range s.Fields {
			both.Fields[key] = r.merge(n, both.Fields[key], field)
		}
		for _, key := range s.Required {
			if !slices.Contains(both.Required, key) {
				both.Required = append(both.Required, key)
			}
		}
	}
	return both
}

// conditions applies if/then pairs, which may test one key in one of three ways:
// for being true, for being a given type, or for being none of the given types.
func (r *reader) conditions(s *shape.Shape, conditions []node) *shape.Shape {
	union := &shape.Shape{Kind: shape.Object, ByType: map[string]*shape.Shape{}}
	var excluded []string
	for _, n := range conditions {
		when, then := n.Get("if"), n.with(n.Get("then"))
		tests, required := when.Get("properties").Children(), when.Get("required").Children()
		if len(when.Items) != 2 || len(tests) != 1 || len(required) != 1 || required[0].Str() != tests[0].Key {
			return r.fail(n, "a condition on other than one required key")
		}
		switch test, value := tests[0], tests[0].Get("const"); {
		case value.True() && len(test.Items) == 1:
			needs := r.read(then)
			if len(needs.Required) != 1 || !same(needs, &shape.Shape{Kind: shape.Object, Required: needs.Required}) || s.RequiredIf != nil {
				return r.fail(n, "a condition that does more than require one key")
			}
			s.RequiredIf = map[string]string{test.Key: needs.Required[0]}
		case test.Key == "type" && value.Is(jsonc.String) && len(test.Items) == 1:
			union.ByType[value.Text] = r.variant(s, then)
		case test.Key == "type" && test.Get("not").Get("enum") != nil:
			excluded = r.strings(n, test.Get("not").Get("enum").Items)
			union.OtherType = r.variant(s, then)
		default:
			return r.fail(n, "the condition "+when.Compact())
		}
	}
	if len(union.ByType) == 0 && union.OtherType == nil {
		return s
	}
	if listed := s.Fields["type"]; union.OtherType == nil && listed != nil {
		excluded = listed.Enum
	}
	if !slices.Equal(slices.Sorted(slices.Values(excluded)), slices.Sorted(maps.Keys(union.ByType))) || s.RequiredIf != nil {
		return r.fail(conditions[0], "conditions that do not give each type one schema")
	}
	return union
}

// variant returns the shape for one type, given what all types have in common.
func (r *reader) variant(common *shape.Shape, then node) *shape.Shape {
	others := maps.Clone(common.Fields)
	delete(others, "type")
	required := slices.DeleteFunc(slices.Clone(common.Required), func(key string) bool { return key == "type" })
	if len(others) == 0 && len(required) == 0 {
		return r.read(then)
	}
	return r.merge(then, r.inline(then), &shape.Shape{Kind: shape.Object, Fields: others, Required: required})
}

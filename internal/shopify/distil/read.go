package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/shopify/facts"
)

// A reader turns JSON Schemas into shapes, and fails on what it does not know.
type reader struct {
	dir string
	err error
}

// shape returns what the schemas at the references say together.
func (r *reader) shape(refs ...string) *facts.Shape {
	s := new(facts.Shape)
	for _, ref := range refs {
		r.follow(s, "", ref)
	}
	return s
}

func (r *reader) follow(s *facts.Shape, file, ref string) {
	name, pointer, _ := strings.Cut(ref, "#/")
	file = path.Clean(cmp.Or(name, file))
	data, readErr := os.ReadFile(filepath.Join(r.dir, file))
	node, err := jsonc.Parse(string(data))
	for step := range strings.FieldsFuncSeq(pointer, func(c rune) bool { return c == '/' }) {
		node = node.Get(step)
	}
	if node == nil {
		r.err = errors.Join(r.err, fmt.Errorf("cannot follow %s", ref), cmp.Or(readErr, err))
	}
	r.add(s, file, node)
}

func (r *reader) add(s *facts.Shape, file string, node *jsonc.Value) {
	inner := func(s *facts.Shape, node *jsonc.Value) *facts.Shape {
		s = cmp.Or(s, new(facts.Shape))
		r.add(s, file, node)
		return s
	}
	for _, v := range node.Children() {
		number, _ := v.Float()
		switch v.Key {
		case "$ref":
			r.follow(s, file, v.Text)
		case "allOf", "anyOf", "oneOf": // the alternatives differ in type, so they can be joined
			for _, part := range v.Items {
				r.add(s, file, part)
			}
		case "type":
			s.Types = union(s.Types, v)
		case "enum", "const":
			s.Enum = union(s.Enum, v)
		case "required":
			s.Required = union(s.Required, v)
		case "properties":
			r.addKeys(s, file, v)
		case "additionalProperties", "items":
			if v.Is(jsonc.Bool) {
				s.Closed = !v.True()
			} else {
				s.Items = inner(s.Items, v)
			}
		case "not":
			s.Forbidden = true
		case "uniqueItems":
			s.Unique = v.True()
		case "minimum":
			s.Minimum = &number
		case "maximum":
			s.Maximum = &number
		case "multipleOf":
			s.Multiple = number
		case "minProperties", "minItems":
			s.Least = int(number)
		case "maxProperties", "maxLength":
			s.Most = int(number)
		case "propertyNames":
			s.KeyPattern = v.Get("pattern").Str()
		case "if", "then": // these choose by a setting's type or by `static`, as the checks do
		case "$schema", "$comment", "title", "default", "examples", "definitions", "errorMessage", "defaultSnippets":
		default:
			if !strings.Contains(strings.ToLower(v.Key), "description") {
				r.err = errors.Join(r.err, fmt.Errorf("%s: the keyword %q is not understood", file, v.Key))
			}
		}
	}
}

func (r *reader) addKeys(s *facts.Shape, file string, properties *jsonc.Value) {
	for _, property := range properties.Items {
		if property.Key == "additionalProperties" {
			continue // a keyword that preset.json has one level too deep
		}
		if s.Keys == nil {
			s.Keys = map[string]*facts.Shape{}
		}
		key := cmp.Or(s.Keys[property.Key], new(facts.Shape))
		s.Keys[property.Key] = key
		switch {
		case property.Key == "blocks" && strings.HasPrefix(file, "preset"):
			key.Types = []string{"array", "object"}
		case property.Key == "blocks" || property.Key == "presets" || strings.HasSuffix(property.Get("$ref").Str(), "/settings.json"):
			key.Types = []string{"array"}
		default:
			r.add(key, file, property)
		}
	}
}

func union(list []string, v *jsonc.Value) []string {
	for item := range v.All() {
		if item.Is(jsonc.String) && !slices.Contains(list, item.Text) {
			list = append(list, item.Text)
		}
	}
	return list
}

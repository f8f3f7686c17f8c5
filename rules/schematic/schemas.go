package schematic

import (
	"cmp"
	"encoding/json"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// parts appends a schema and those that it includes whole.
func parts(s *jsonschema.Schema, found []*jsonschema.Schema) []*jsonschema.Schema {
	if s == nil || slices.Contains(found, s) {
		return found
	}
	found = parts(s.Ref, append(found, s))
	for _, part := range s.AllOf {
		found = parts(part, found)
	}
	return found
}

// A schemaLoader reads schemas from files, never from the network. It keeps them
// by URL, for the order of their keys and for Angular's own keywords.
type schemaLoader map[string]*jsonc.Value

func (l schemaLoader) Load(location string) (any, error) {
	if l[location] == nil {
		name, err := jsonschema.FileLoader{}.ToFile(location)
		if err == nil {
			_, l[location], err = readJSON(name)
		}
		if err != nil {
			return nil, err
		}
	}
	// Collections name a draft and themselves loosely, and Angular reads all as
	// draft 7. Without its $id, a schema's references start from its file.
	root := *l[location]
	id := cmp.Or(root.Get("$id").Str(), root.Get("id").Str())
	root.Items = slices.DeleteFunc(slices.Clone(root.Items), func(member *jsonc.Value) bool {
		return member.Key == "$id" || member.Key == "$schema" && !strings.Contains(member.Text, "json-schema.org/draft/20")
	})
	document, err := jsonschema.UnmarshalJSON(strings.NewReader(root.Compact()))
	standardize(document, strings.TrimSuffix(id, "#"))
	return document, err
}

// standardize rewrites what Angular's validator allows beyond draft 7, in a schema or a
// list of them. No subschema moves, so [schemaLoader.text] still finds each.
func standardize(schema any, id string) {
	if list, ok := schema.([]any); ok {
		for _, item := range list {
			standardize(item, id)
		}
	}
	s, _ := schema.(map[string]any)
	for keyword, value := range s {
		switch keyword {
		case "properties", "patternProperties", "definitions", "$defs", "dependencies", "dependentSchemas":
			named, _ := value.(map[string]any)
			standardize(slices.Collect(maps.Values(named)), id)
		case "items", "prefixItems", "additionalItems", "contains", "additionalProperties", "propertyNames", "allOf", "anyOf", "oneOf", "not", "if", "then", "else":
			standardize(value, id)
		}
	}
	if s["nullable"] == true {
		switch kind := s["type"].(type) {
		case string:
			s["type"] = slices.Compact([]any{kind, "null"})
		case []any:
			s["type"] = append(slices.DeleteFunc(kind, func(k any) bool { return k == "null" }), "null")
		}
	}
	if ref, ok := s["$ref"].(string); ok {
		if file, pointer, _ := strings.Cut(ref, "#"); file == id {
			ref = "#" + pointer
		}
		// Draft 7 ignores all that stands beside a $ref.
		all, _ := s["allOf"].([]any)
		s["allOf"] = append(all, map[string]any{"$ref": ref})
		delete(s, "$ref")
	}
}

// itemsOf returns the schema of a list's items, or nil.
func itemsOf(s *jsonschema.Schema) *jsonschema.Schema {
	items, _ := s.Items.(*jsonschema.Schema)
	return cmp.Or(items, s.Items2020)
}

// text returns a compiled schema as it was written.
func (l schemaLoader) text(s *jsonschema.Schema) *jsonc.Value {
	location, pointer, _ := strings.Cut(s.Location, "#")
	v := l[location]
	for _, step := range strings.Split(pointer, "/")[1:] {
		step, _ = url.PathUnescape(step)
		var index int
		if v.Is(jsonc.Array) && json.Unmarshal([]byte(step), &index) == nil && index < len(v.Items) {
			v = v.Items[index]
		} else {
			v = v.Get(strings.NewReplacer("~1", "/", "~0", "~").Replace(step))
		}
	}
	return v
}

// keyword returns a keyword of a schema, or of one that it includes.
func (l schemaLoader) keyword(s *jsonschema.Schema, name string) *jsonc.Value {
	for _, part := range parts(s, nil) {
		if v := l.text(part).Get(name); v != nil {
			return v
		}
	}
	return nil
}

func (l schemaLoader) option(name string, s *jsonschema.Schema) Option {
	get := func(keyword string) *jsonc.Value { return l.keyword(s, keyword) }
	o := Option{
		Name: name, Description: get("description").Str(), Types: typesOf(s), Position: -1,
		Aliases:  slices.Concat(texts(get("alias")), texts(get("aliases"))),
		Question: cmp.Or(get("x-prompt").Str(), get("x-prompt").Get("message").Str()),
		Hidden:   get("hidden").True() || get("visible").Is(jsonc.Bool) && !get("visible").True(),
		Choices:  texts(get("enum")), Deprecated: get("x-deprecated").Str(),
	}
	if get("x-deprecated").True() {
		o.Deprecated = "It may go away."
	}
	for _, part := range parts(s, nil) {
		if items := itemsOf(part); items != nil {
			o.itemTypes, o.Choices = typesOf(items), texts(l.keyword(items, "enum"))
		}
	}
	if o.Choices == nil {
		o.Choices = texts(get("x-prompt").Get("items"))
	}
	if fallback := get("default"); fallback != nil {
		o.Default = fallback.Compact()
	}
	if from := get("$default"); from.Get("$source").Str() == "argv" {
		index, one := from.Get("index").Float()
		o.Position, o.Rest = max(int(index), 0), !one
	}
	return o
}

// texts returns a scalar, or those of a list. An object stands for its `value`.
func texts(v *jsonc.Value) (list []string) {
	if v != nil && v.Kind < jsonc.Array {
		return []string{v.Text}
	}
	for _, item := range v.Children() {
		list = append(list, cmp.Or(item.Get("value"), item).Text)
	}
	return list
}

func typesOf(s *jsonschema.Schema) (types []string) {
	all := parts(s, nil)
	for _, part := range all {
		for _, choice := range slices.Concat(part.OneOf, part.AnyOf) {
			all = parts(choice, all)
		}
	}
	for _, part := range all {
		if part.Types != nil {
			types = append(types, part.Types.ToStrings()...)
		} else if part.Enum != nil {
			for _, value := range part.Enum.Values {
				switch value.(type) {
				case string:
					types = append(types, "string")
				case bool:
					types = append(types, "boolean")
				case json.Number:
					types = append(types, "number")
				}
			}
		}
	}
	slices.Sort(types)
	return slices.Compact(types)
}

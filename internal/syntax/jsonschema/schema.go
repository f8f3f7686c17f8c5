// Package jsonschema checks JSON against a JSON Schema, as Angular's tooling reads one.
//
// A schema is of draft 7 unless its $schema names 2019-09 or 2020-12. In every draft
// formats are checked, `nullable` allows null, and keywords beside a $ref apply.
//
// The Go libraries for this either compile their meta-schemas when the program starts,
// which every command would pay for, or lack formats and JavaScript's patterns.
package jsonschema

import (
	"slices"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// A Schema is a loaded schema or subschema. It is safe for concurrent use.
type Schema struct {
	text     *jsonc.Value
	resource *resource
	// refs holds the targets of $ref, $recursiveRef and $dynamicRef, by keyword.
	refs map[string]*Schema
	// meta means that the value must itself be a schema.
	meta bool
}

// Get returns a keyword as it was written, or nil. It may be one that no draft has.
func (s *Schema) Get(keyword string) *jsonc.Value { return s.text.Get(keyword) }

// known is Get for a keyword that only some drafts have.
func (s *Schema) known(keyword string) *jsonc.Value {
	if shapeOf(keyword, s.resource.draft) == ignored {
		return nil
	}
	return s.Get(keyword)
}

// sub returns the subschema that is written at v, or nil.
func (s *Schema) sub(v *jsonc.Value) *Schema { return s.resource.file.schemas[v] }

// Property returns the schema that `properties` has for a name, or nil.
func (s *Schema) Property(name string) *Schema { return s.sub(s.Get("properties").Get(name)) }

// Items returns the schema that `items` has for every item, or nil.
func (s *Schema) Items() *Schema { return s.sub(s.Get("items")) }

// Parts returns the schema and those that it includes whole, by $ref and allOf. It
// accepts nil.
func (s *Schema) Parts() []*Schema { return s.appendParts(nil) }

func (s *Schema) appendParts(found []*Schema) []*Schema {
	if s == nil || slices.Contains(found, s) {
		return found
	}
	found = s.refs["$ref"].appendParts(append(found, s))
	for _, part := range s.Get("allOf").Children() {
		found = s.sub(part).appendParts(found)
	}
	return found
}

// Find returns a keyword of the first of the schema's Parts that has it, or nil.
func (s *Schema) Find(keyword string) *jsonc.Value {
	for _, part := range s.Parts() {
		if v := part.Get(keyword); v != nil {
			return v
		}
	}
	return nil
}

// Types returns, sorted, the JSON types that the schema's parts and their alternatives
// name, or that their enums hold. It is empty if they name none.
func (s *Schema) Types() (types []string) {
	all := s.Parts()
	for _, part := range all {
		for _, choice := range slices.Concat(part.Get("oneOf").Children(), part.Get("anyOf").Children()) {
			all = part.sub(choice).appendParts(all)
		}
	}
	for _, part := range all {
		types = append(types, part.ownTypes()...)
		for _, value := range part.Get("enum").Children() {
			if part.Get("type") == nil && (value.Is(jsonc.String) || value.Is(jsonc.Bool) || value.Is(jsonc.Number)) {
				types = append(types, typeNames[value.Kind])
			}
		}
	}
	slices.Sort(types)
	return slices.Compact(types)
}

var typeNames = [...]string{
	jsonc.Null: "null", jsonc.Bool: "boolean", jsonc.Number: "number", jsonc.String: "string", jsonc.Array: "array", jsonc.Object: "object",
}

// ownTypes returns what `type` and `nullable` allow.
func (s *Schema) ownTypes() (types []string) {
	for _, name := range oneOrMany(s.Get("type")) {
		types = append(types, name.Text)
	}
	if types != nil && s.Get("nullable").True() && !slices.Contains(types, "null") {
		types = append(types, "null")
	}
	return types
}

// oneOrMany returns the items of an array, or else the value itself if it is present.
func oneOrMany(v *jsonc.Value) []*jsonc.Value {
	if v == nil || v.Is(jsonc.Array) {
		return v.Children()
	}
	return []*jsonc.Value{v}
}

// members returns an object's members. Of those with one key, only the last counts.
func members(v *jsonc.Value) []*jsonc.Value {
	if !v.Is(jsonc.Object) {
		return nil
	}
	last := map[string]*jsonc.Value{}
	for _, member := range v.Items {
		last[member.Key] = member
	}
	return slices.DeleteFunc(slices.Clone(v.Items), func(member *jsonc.Value) bool { return last[member.Key] != member })
}

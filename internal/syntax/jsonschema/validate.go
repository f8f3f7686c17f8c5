package jsonschema

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/suggest"
)

// A Violation is one way in which a value breaks a schema.
type Violation struct {
	// Path leads to Value, by keys and indexes.
	Path  []string
	Value *jsonc.Value
	// Want completes a sentence about Value, such as "must be a string".
	Want string
	// Missing is a property that Value lacks, and Unknown one that it may not have, if
	// that is what is wrong.
	Missing, Unknown string
}

// Validate returns every violation of the schema by v.
func (s *Schema) Validate(v *jsonc.Value) []Violation {
	return (&visit{schema: s, value: v}).run().violations
}

// A visit applies one schema to one value.
type visit struct {
	schema *Schema
	value  *jsonc.Value
	path   []string
	parent *visit

	violations []Violation
	// evaluated holds the members and items that some keyword has covered.
	evaluated map[*jsonc.Value]bool
}

func (v *visit) ok() bool { return len(v.violations) == 0 }

func (v *visit) refuse(format string, args ...any) *Violation {
	v.violations = append(v.violations, Violation{Path: v.path, Value: v.value, Want: fmt.Sprintf(format, args...)})
	return &v.violations[len(v.violations)-1]
}

// try applies another schema to the value, and leaves the verdict to the caller.
func (v *visit) try(s *Schema) *visit {
	other := (&visit{schema: s, value: v.value, path: v.path, parent: v}).run()
	if other.ok() {
		maps.Copy(v.evaluated, other.evaluated)
	}
	return other
}

// also applies another schema that the value must fit, if there is one.
func (v *visit) also(s *Schema) {
	if s != nil {
		other := v.try(s)
		v.violations = append(v.violations, other.violations...)
		maps.Copy(v.evaluated, other.evaluated) // a wrong property is not an unknown one too
	}
}

// tryChild applies a subschema to a member or an item.
func (v *visit) tryChild(schema, child *jsonc.Value, step string) *visit {
	return (&visit{schema: v.schema.sub(schema), value: child, path: append(slices.Clip(v.path), step), parent: v}).run()
}

// child applies a subschema that a member or an item must fit, if there is one.
func (v *visit) child(schema, child *jsonc.Value, step string) {
	if schema != nil {
		v.violations = append(v.violations, v.tryChild(schema, child, step).violations...)
		v.evaluated[child] = true
	}
}

func (v *visit) run() *visit {
	v.evaluated = map[*jsonc.Value]bool{}
	if !v.admitted() {
		return v
	}
	switch v.value.Kind {
	case jsonc.Number:
		v.number()
	case jsonc.String:
		v.string()
	case jsonc.Array:
		v.array()
	case jsonc.Object:
		v.object()
	}
	v.references()
	v.combinations()
	v.unevaluated()
	return v
}

// admitted checks the keywords after whose failure the others would only add noise.
func (v *visit) admitted() bool {
	s := v.schema
	for outer := v.parent; outer != nil && outer.value == v.value; outer = outer.parent {
		if outer.schema == s {
			v.refuse("must fit a schema that refers to itself without end")
			return false
		}
	}
	types, only, choices := s.ownTypes(), s.Get("const"), s.Get("enum")
	equals := func(other *jsonc.Value) bool { return equal(v.value, other) }
	switch {
	case s.text.Is(jsonc.Bool) && !s.text.True():
		v.refuse("must be left out")
	case types != nil && !slices.ContainsFunc(types, v.hasType):
		for i, name := range types {
			types[i] = withArticle(name)
		}
		v.refuse("must be %s", either(types))
	case only != nil && !equals(only):
		v.refuse("must be %s", only.Compact())
	case choices != nil && !slices.ContainsFunc(choices.Items, equals):
		var texts []string
		for _, choice := range choices.Items {
			texts = append(texts, choice.Compact())
		}
		v.refuse("must be %s", either(texts))
	case s.meta:
		if _, err := newFile("", s.resource.url, v.value, s.resource.draft); err != nil {
			v.refuse("must be a JSON Schema (%v)", err)
		}
	case v.value.Is(jsonc.String):
		if want, valid := checkFormat(s.Get("format").Str(), v.value.Text); !valid {
			v.refuse("must be %s", want)
		}
	}
	return v.ok()
}

func (v *visit) hasType(name string) bool {
	if name == "integer" {
		n := number(v.value)
		return n != nil && n.IsInt()
	}
	return name == typeNames[v.value.Kind]
}

// references applies the schemas that this one refers to. For a dynamic reference, the
// outermost resource on the way here that has the same anchor replaces the target.
func (v *visit) references() {
	s := v.schema
	v.also(s.refs["$ref"])
	if target := s.refs["$recursiveRef"]; target != nil {
		v.also(v.outermost(target, func(r *resource) *Schema { return r.root }, func(s *Schema) bool { return s.known("$recursiveAnchor").True() }))
	}
	if target := s.refs["$dynamicRef"]; target != nil {
		_, name, _ := strings.Cut(s.Get("$dynamicRef").Text, "#")
		v.also(v.outermost(target, func(r *resource) *Schema { return r.anchors[name] }, func(s *Schema) bool { return name != "" && s.known("$dynamicAnchor").Str() == name }))
	}
}

func (v *visit) outermost(target *Schema, candidate func(*resource) *Schema, dynamic func(*Schema) bool) *Schema {
	for outer := v; outer != nil && dynamic(target); outer = outer.parent {
		if s := candidate(outer.schema.resource); s != nil && dynamic(s) {
			target = s
		}
	}
	return target
}

func (v *visit) combinations() {
	s := v.schema
	for _, part := range s.Get("allOf").Children() {
		v.also(s.sub(part))
	}
	for _, keyword := range []string{"anyOf", "oneOf"} {
		choices := s.Get(keyword).Children()
		var wants []string
		for _, choice := range choices {
			if tried := v.try(s.sub(choice)); !tried.ok() {
				wrong := tried.violations[0]
				if inside := wrong.Path[len(v.path):]; len(inside) > 0 {
					wrong.Want = fmt.Sprintf("must have a %q that %s", strings.Join(inside, "."), wrong.Want)
				}
				wants = append(wants, wrong.Want)
			}
		}
		if fitting := len(choices) - len(wants); choices != nil && fitting == 0 {
			v.refuse("%s", strings.Join(slices.Compact(wants), ", or "))
		} else if keyword == "oneOf" && fitting > 1 {
			v.refuse("must fit only one of the schemas in `oneOf`, and not %d", fitting)
		}
	}
	if not := s.Get("not"); not != nil && v.try(s.sub(not)).ok() {
		v.refuse("must not fit %s", not.Compact())
	}
	if condition := s.sub(s.Get("if")); condition != nil {
		if v.try(condition).ok() {
			v.also(s.sub(s.Get("then")))
		} else {
			v.also(s.sub(s.Get("else")))
		}
	}
}

// equal compares as JSON does: 1 is 1.0, and the order of keys does not matter.
func equal(a, b *jsonc.Value) bool {
	switch {
	case !b.Is(a.Kind):
		return false
	case a.Is(jsonc.Array):
		return slices.EqualFunc(a.Items, b.Items, equal)
	case a.Is(jsonc.Object):
		return len(members(a)) == len(members(b)) && every(members(a), func(m *jsonc.Value) bool { return equal(m, b.Get(m.Key)) })
	case a.Is(jsonc.Null) || a.Text == b.Text:
		return true
	}
	x, y := number(a), number(b)
	return x != nil && y != nil && x.Cmp(y) == 0
}

func withArticle(typeName string) string {
	switch typeName {
	case "null":
		return typeName
	case "boolean":
		return "true or false"
	case "array", "integer", "object":
		return "an " + typeName
	}
	return "a " + typeName
}

// either lists what a value may be, which may be nothing.
func either(choices []string) string { return cmp.Or(suggest.Either(choices), "left out") }

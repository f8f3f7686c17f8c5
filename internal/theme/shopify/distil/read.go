package main

import (
	"cmp"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/shopify/shape"
)

// A reader turns JSON Schemas into shapes. After its first error it goes on
// with empty shapes, so that only distil has to look.
type reader struct {
	dir     fs.FS
	facts   *shape.Facts
	targets map[string]string // by the name of their shape
	depth   int
	err     error
}

// A node is a schema, or a keyword's value, with the file that it is in.
type node struct {
	*jsonc.Value
	file string
}

func (n node) with(v *jsonc.Value) node { return node{v, n.file} }

func distil(dir fs.FS) (*shape.Facts, error) {
	r := reader{dir: dir, facts: &shape.Facts{Shapes: map[string]*shape.Shape{}}, targets: map[string]string{}}
	r.named("section.json", "")
	r.named("theme_block.json", "")
	if r.err == nil && r.facts.Shapes[shape.Setting] == nil {
		r.err = fmt.Errorf("no schema refers to setting.json")
	}
	return r.facts, r.err
}

func (r *reader) fail(n node, what string) *shape.Shape {
	if r.err == nil {
		text, _ := fs.ReadFile(r.dir, n.file)
		line := 1
		if n.Value != nil {
			line += strings.Count(string(text[:n.KeyStart]), "\n")
		}
		r.err = fmt.Errorf("%s:%d: cannot understand %s; teach it to internal/theme/shopify/distil", n.file, line, what)
	}
	return &shape.Shape{}
}

func (r *reader) load(file, pointer string) node {
	text, err := fs.ReadFile(r.dir, file)
	var v *jsonc.Value
	if err == nil {
		v, err = jsonc.Parse(string(text))
	}
	if err != nil {
		r.err = cmp.Or(r.err, fmt.Errorf("%s: %w", file, err))
	}
	for _, key := range strings.Split(pointer, "/")[1:] {
		v = v.Get(key)
	}
	return node{v, file}
}

func target(ref node) (file, pointer string) {
	file, pointer, _ = strings.Cut(ref.Str(), "#")
	return path.Clean(cmp.Or(file, ref.file)), pointer
}

// named returns a reference to a schema, or the shape itself if it is too plain
// to deserve a name.
func (r *reader) named(file, pointer string) *shape.Shape {
	n, name := r.load(file, pointer), typeName(file, pointer)
	if n.Get("type").Str() == "string" && n.Get("enum") == nil {
		return r.read(n)
	}
	if r.targets[name] == "" {
		r.targets[name] = file + pointer
		r.facts.Shapes[name] = r.read(n)
	} else if r.targets[name] != file+pointer {
		return r.fail(n, "a second schema that would be named "+name)
	}
	return &shape.Shape{Ref: name}
}

// inline reads a schema that will be merged with others, and so needs no name.
func (r *reader) inline(n node) *shape.Shape {
	if r.depth++; r.depth > jsonc.MaxDepth {
		return r.fail(n, "a schema that includes itself")
	}
	defer func() { r.depth-- }()
	if ref := n.Get("$ref"); ref != nil && len(n.Items) == 1 {
		return r.inline(r.load(target(n.with(ref))))
	}
	return r.read(n)
}

func (r *reader) read(n node) *shape.Shape {
	if n.True() || r.err != nil {
		return &shape.Shape{}
	}
	if !n.Is(jsonc.Object) {
		return r.fail(n, "a schema that is missing or no object")
	}
	s := &shape.Shape{}
	var parts []*shape.Shape
	var conditions []node
	for _, member := range n.Items {
		switch k := n.with(member); member.Key {
		case "$ref":
			parts = append(parts, r.named(target(k)))
		case "if":
			conditions = append(conditions, n)
		case "then":
			if n.Get("if") == nil {
				r.fail(k, "then without if")
			}
		case "allOf":
			for _, part := range member.Items {
				if part.Get("if") != nil && len(part.Items) == 2 {
					conditions = append(conditions, n.with(part))
				} else {
					parts = append(parts, r.inline(n.with(part)))
				}
			}
		default:
			r.keyword(s, k)
		}
	}
	if s.Kind == shape.Array {
		s.Fields = nil // properties say nothing about an array
	} else if s.Fields != nil || s.Required != nil {
		s.Kind = cmp.Or(s.Kind, shape.Object)
	}
	for _, part := range parts {
		s = r.merge(n, s, part)
	}
	return r.conditions(s, conditions)
}

func (r *reader) keyword(s *shape.Shape, k node) {
	number, _ := k.Float()
	switch k.Key {
	case "$schema", "$comment", "definitions", "title", "description", "markdownDescription", "errorMessage", "patternErrorMessage":
	case "type":
		s.Kind = shape.Kind(k.Str())
		if !slices.Contains([]shape.Kind{shape.Null, shape.Boolean, shape.Integer, shape.Number, shape.String, shape.Array, shape.Object}, s.Kind) {
			r.fail(k, "the type "+k.Compact())
		}
	case "const":
		s.Kind, s.Enum = shape.String, r.strings(k, []*jsonc.Value{k.Value})
	case "enum":
		s.Kind, s.Enum = shape.String, r.strings(k, k.Items)
	case "pattern":
		if _, err := regexp.Compile(k.Str()); err != nil {
			r.fail(k, "the pattern "+k.Compact())
		}
		s.Pattern = k.Str()
	case "minimum", "minProperties":
		s.Min = &number
	case "maximum", "maxProperties", "maxLength":
		s.Max = &number
	case "multipleOf":
		s.MultipleOf = number
	case "minItems":
		if number != 0 {
			r.fail(k, "minItems above 0")
		}
	case "items":
		s.Items = r.read(k)
	case "uniqueItems":
		s.Unique = k.True()
	case "required":
		s.Required = r.strings(k, k.Items)
	case "properties":
		s.Fields = map[string]*shape.Shape{}
		for _, field := range k.Items {
			if field.Key == "additionalProperties" && field.Compact() == "false" {
				s.Closed = true // preset.json has the keyword one level too deep
			} else {
				s.Fields[field.Key] = r.read(k.with(field))
			}
		}
	case "additionalProperties":
		if k.Is(jsonc.Bool) {
			s.Closed = !k.True()
		} else {
			s.Rest = r.read(k)
		}
	case "propertyNames":
		names := r.read(k)
		if s.KeyPattern = names.Pattern; !same(names, &shape.Shape{Pattern: names.Pattern}) {
			r.fail(k, "propertyNames with more than a pattern")
		}
	case "oneOf", "anyOf":
		if s.Either != nil {
			r.fail(k, "two lists of alternatives")
		}
		for _, alternative := range k.Items {
			s.Either = append(s.Either, r.read(k.with(alternative)))
		}
	case "not":
		// "Not a string" is how setting.json refuses a key that only takes one.
		if refused := r.read(k); !same(refused, &shape.Shape{}) && !same(refused, &shape.Shape{Kind: shape.String}) {
			r.fail(k, "this use of not")
		}
		s.Kind = shape.Never
	default:
		r.fail(k, "the keyword "+k.Key)
	}
	if s.Either != nil && !same(s, &shape.Shape{Either: s.Either}) {
		r.fail(k, "alternatives beside other keywords")
	}
}

func (r *reader) strings(k node, values []*jsonc.Value) (texts []string) {
	for _, v := range values {
		if !v.Is(jsonc.String) {
			r.fail(k, k.Key+" with a value that is no string")
		}
		texts = append(texts, v.Text)
	}
	return texts
}

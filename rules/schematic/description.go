package schematic

import (
	"cmp"
	"encoding/json"
	"errors"
	"io/fs"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/jsonc"
	"github.com/smelt/smelt/internal/source"
	"github.com/smelt/smelt/internal/tmpl"
)

// A Description is a schematic's options, as its schema gives them.
type Description struct {
	Name, Description string
	// Options is in the order of the schema.
	Options []Option

	schema *jsonschema.Schema
}

// An Option is one property of a schematic's schema.
type Option struct {
	Name, Description string
	// Types are its JSON types. It is empty if any will do.
	Types []string
	// Aliases are further names for its flag.
	Aliases []string
	// Choices are the values that it, or each of its items, may have.
	Choices []string
	// Default is JSON, or "" if there is none.
	Default string
	// Position is the index of the positional argument that fills it, or -1. With
	// Rest set, it takes all of them.
	Position int
	Rest     bool
	Required bool
	// Hidden keeps it out of help.
	Hidden bool
	// Question is its `x-prompt`, and Deprecated its `x-deprecated`.
	Question, Deprecated string

	itemTypes []string
}

// Flag returns the option's flag, such as "--skip-tests".
func (o Option) Flag() string { return "--" + tmpl.Dasherize(o.Name) }

// label is what messages call the option.
func (o Option) label() string {
	if o.Position >= 0 {
		return strings.ToUpper(tmpl.Underscore(o.Name))
	}
	return o.Flag()
}

func describe(s Schematic) (*Description, error) {
	file := source.File{Name: s.SchemaFile, Text: cmp.Or(s.Schema, "{}")}
	root, err := file.JSON(diag.BadCollection)
	if s.Schema == "" && s.SchemaFile != "" {
		file, root, err = readJSON(s.SchemaFile)
	}
	if errors.Is(err, fs.ErrNotExist) {
		err = diag.Fail(diag.Errorf(diag.BadCollection, "the schema of %s does not exist", s.Name).Fix("Correct `schema` in collection.json.").In(file.Name))
	}
	if err != nil {
		return nil, err
	}

	location := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(cmp.Or(file.Name, "schema.json")), "/")}
	documents := schemaLoader{location.String(): root}
	compiler := jsonschema.NewCompiler()
	compiler.DefaultDraft(jsonschema.Draft7)
	compiler.UseLoader(documents)
	compiler.UseRegexpEngine(compilePattern)
	addFormats(compiler)
	d := &Description{Name: s.Name, Description: s.Description}
	if d.schema, err = compiler.Compile(location.String()); err != nil {
		reason := strings.ReplaceAll(err.Error(), location.String(), filepath.Base(file.Name))
		return nil, diag.Fail(diag.Errorf(diag.BadCollection, "the schema of %s is no valid JSON Schema", s.Name).Fix("%s", reason).In(file.Name))
	}
	for _, part := range parts(d.schema, nil) {
		for _, property := range documents.text(part).Get("properties").Children() {
			if d.option(property.Key) == nil && part.Properties[property.Key] != nil {
				d.Options = append(d.Options, documents.option(property.Key, part.Properties[property.Key]))
			}
		}
	}
	for _, part := range parts(d.schema, nil) {
		for _, name := range part.Required {
			if o := d.option(name); o != nil {
				o.Required = true
			}
		}
	}
	return d, nil
}

func (d *Description) option(name string) *Option {
	if i := slices.IndexFunc(d.Options, func(o Option) bool { return o.Name == name }); i >= 0 {
		return &d.Options[i]
	}
	return nil
}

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
	root.Items = slices.DeleteFunc(slices.Clone(root.Items), func(member *jsonc.Value) bool {
		return member.Key == "$id" || member.Key == "$schema" && !strings.Contains(member.Text, "json-schema.org/draft/20")
	})
	return jsonschema.UnmarshalJSON(strings.NewReader(root.Compact()))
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
		if items, _ := part.Items.(*jsonschema.Schema); cmp.Or(items, part.Items2020) != nil {
			items = cmp.Or(items, part.Items2020)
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

package schematic

import (
	"cmp"
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/tmpl"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/jsonschema"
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
	schema, err := loadSchema(s)
	if err != nil {
		return nil, err
	}
	d := &Description{Name: s.Name, Description: s.Description, schema: schema}
	for _, part := range schema.Parts() {
		for _, property := range part.Get("properties").Children() {
			if d.option(property.Key) == nil {
				d.Options = append(d.Options, describeOption(property.Key, part.Property(property.Key)))
			}
		}
	}
	for _, part := range schema.Parts() {
		for _, name := range part.Get("required").Children() {
			if o := d.option(name.Text); o != nil {
				o.Required = true
			}
		}
	}
	return d, nil
}

func loadSchema(s Schematic) (*jsonschema.Schema, error) {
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
	name := cmp.Or(file.Name, "schema.json")
	files := map[string]source.File{name: file}
	schema, err := jsonschema.Load(name, root, func(name string) (root *jsonc.Value, err error) {
		files[name], root, err = readJSON(name)
		return root, err
	})
	if wrong, ok := errors.AsType[*jsonschema.Error](err); ok {
		err = diag.Fail(files[wrong.File].At(wrong.Offset, diag.Errorf(diag.BadCollection, "the schema of %s is not a valid JSON Schema: %v", s.Name, wrong).Fix("Correct the schema.")))
	}
	return schema, err
}

func describeOption(name string, s *jsonschema.Schema) Option {
	get := s.Find
	o := Option{
		Name: name, Description: get("description").Str(), Types: s.Types(), Position: -1,
		Aliases:  slices.Concat(texts(get("alias")), texts(get("aliases"))),
		Question: cmp.Or(get("x-prompt").Str(), get("x-prompt").Get("message").Str()),
		Hidden:   get("hidden").True() || get("visible").Is(jsonc.Bool) && !get("visible").True(),
		Choices:  texts(get("enum")), Deprecated: get("x-deprecated").Str(),
	}
	if get("x-deprecated").True() {
		o.Deprecated = "It may go away."
	}
	for _, part := range s.Parts() {
		if items := part.Items(); items != nil {
			o.itemTypes, o.Choices = items.Types(), texts(items.Find("enum"))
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

func (d *Description) option(name string) *Option {
	if i := slices.IndexFunc(d.Options, func(o Option) bool { return o.Name == name }); i >= 0 {
		return &d.Options[i]
	}
	return nil
}

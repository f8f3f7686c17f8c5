package schematic

import (
	"cmp"
	"errors"
	"io/fs"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/tmpl"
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
		return nil, diag.Fail(diag.Errorf(diag.BadCollection, "the schema of %s is not a valid JSON Schema", s.Name).Fix("%s", reason).In(file.Name))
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

package schematic

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"github.com/santhosh-tekuri/jsonschema/v6/kind"
	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/smelt/smelt/internal/syntax/suggest"
)

// An OptionsError lists all that is wrong with a schematic's options.
type OptionsError struct {
	Schematic string
	Problems  []string
}

func (e *OptionsError) Error() string {
	return "the options of " + e.Schematic + ": " + strings.Join(e.Problems, "; ")
}

func (e *OptionsError) add(format string, args ...any) {
	e.Problems = append(e.Problems, fmt.Sprintf(format, args...))
}

// complete returns a checked copy of the options, with answers and defaults added.
func (d *Description) complete(ctx context.Context, c *Context, given Options, ask bool) (Options, error) {
	var options Options
	if err := given.Decode(&options); err != nil {
		return nil, fmt.Errorf("the options of %s: %w", d.Name, err)
	}
	if options == nil {
		options = Options{}
	}
	for _, o := range d.Options {
		_, set := options[o.Name]
		if set && o.Deprecated != "" {
			c.Logger().Warn(fmt.Sprintf("%s is deprecated. %s", o.label(), o.Deprecated))
		}
		if !set && ask && o.Question != "" {
			if err := d.ask(ctx, c.engine, o, options); err != nil {
				return nil, err
			}
		}
	}
	fillDefaults(d.schema, map[string]any(options), nil)
	if problems := d.check(options, ""); len(problems) > 0 {
		return nil, &OptionsError{d.Name, problems}
	}
	// A schematic often passes all its options on to another, so only a user's are doubted.
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if c.depth == 1 && len(d.Options) > 0 && d.option(name) == nil {
			c.Logger().Warn(d.unknown(name))
		}
	}
	return options, nil
}

func (d *Description) ask(ctx context.Context, e *Engine, o Option, options Options) error {
	for refused := ""; ; delete(options, o.Name) {
		answer, err := e.Prompt(ctx, o, refused)
		if err != nil || answer == "" && (o.Default != "" || !o.Required) {
			return err
		}
		items := []string{answer}
		if o.is("array") && !json.Valid([]byte(answer)) && !slices.Contains(o.Choices, answer) {
			items = splitList(answer)
		}
		for _, item := range items {
			o.set(options, item)
		}
		switch refused = strings.Join(d.check(options, o.Name), "; "); {
		case answer == "":
			refused = o.label() + " is required"
		case refused != "":
		case !o.is("array") && len(o.Choices) > 0 && !slices.Contains(o.Choices, answer): // the prompt's own items
			refused = o.label() + ": choose one of " + strings.Join(o.Choices, ", ")
		default:
			return nil
		}
	}
}

// fillDefaults adds what the schema gives for absent properties, at any depth. As
// in Angular, an absent list or object becomes an empty one.
func fillDefaults(s *jsonschema.Schema, value any, around []*jsonschema.Schema) {
	list, _ := value.([]any)
	object, isObject := value.(map[string]any)
	for _, part := range parts(s, nil) {
		for _, item := range list {
			fillDefaults(itemsOf(part), item, around)
		}
		if !isObject {
			continue
		}
		for name, property := range part.Properties {
			all := parts(property, nil)
			if _, set := object[name]; !set {
				types := typesOf(property)
				switch i := slices.IndexFunc(all, func(p *jsonschema.Schema) bool { return p.Default != nil }); {
				case slices.Contains(around, property): // a schema that contains itself
				case i >= 0:
					data, _ := json.Marshal(*all[i].Default) // it was read as JSON
					var value any
					_ = json.Unmarshal(data, &value)
					object[name] = value
				case slices.Equal(types, []string{"array"}):
					object[name] = []any{}
				case slices.Equal(types, []string{"object"}):
					object[name] = map[string]any{}
				}
			}
			fillDefaults(property, object[name], append(slices.Clip(around), property))
		}
	}
}

// check returns every violation of the schema, or those of only one option.
func (d *Description) check(options Options, only string) (problems []string) {
	failure, _ := errors.AsType[*jsonschema.ValidationError](d.schema.Validate(map[string]any(options)))
	var visit func(e *jsonschema.ValidationError)
	visit = func(e *jsonschema.ValidationError) {
		switch e.ErrorKind.(type) {
		case *kind.Schema, *kind.Group, *kind.Reference, *kind.AllOf:
			for _, cause := range e.Causes {
				visit(cause)
			}
		default:
			if only == "" || len(e.InstanceLocation) > 0 && e.InstanceLocation[0] == only {
				problems = append(problems, d.word(e, options)...)
			}
		}
	}
	if failure != nil {
		visit(failure)
	}
	slices.Sort(problems)
	return slices.Compact(problems)
}

// word says one violation in the terms of the command line.
func (d *Description) word(e *jsonschema.ValidationError, options Options) (problems []string) {
	text := e.ErrorKind.LocalizedString(message.NewPrinter(language.English))
	if len(e.InstanceLocation) > 0 {
		name := e.InstanceLocation[0]
		if wrong, ok := e.ErrorKind.(*kind.Type); ok && len(e.InstanceLocation) == 1 {
			value, _ := json.Marshal(options[name]) // it was read as JSON
			text = fmt.Sprintf("%s is no %s", value, strings.Join(wrong.Want, " or "))
		}
		return []string{strings.Join(append([]string{d.label(name)}, e.InstanceLocation[1:]...), ".") + ": " + text}
	}
	switch k := e.ErrorKind.(type) {
	case *kind.Required:
		for _, name := range k.Missing {
			problems = append(problems, fmt.Sprintf("the option %q is required: give %s", name, d.label(name)))
		}
	case *kind.AdditionalProperties:
		for _, name := range k.Properties {
			problems = append(problems, d.unknown(name))
		}
	default:
		problems = []string{text}
	}
	return problems
}

func (d *Description) label(name string) string {
	if o := d.option(name); o != nil {
		return o.label()
	}
	return Option{Name: name}.Flag()
}

func (d *Description) unknown(name string) string {
	var flags []string
	for _, o := range d.Options {
		flags = append(flags, o.Flag())
	}
	text := fmt.Sprintf("%s has no option %s", d.Name, d.label(name))
	if near := suggest.Nearest(d.label(name), slices.Values(flags)); near != "" {
		text += " (did you mean " + near + "?)"
	}
	return text
}

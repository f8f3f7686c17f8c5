package schematic

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/jsonschema"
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
	for _, part := range s.Parts() {
		for _, item := range list {
			fillDefaults(part.Items(), item, around)
		}
		if !isObject {
			continue
		}
		for _, member := range part.Get("properties").Children() {
			name, property := member.Key, part.Property(member.Key)
			if _, set := object[name]; !set {
				switch fallback, types := property.Find("default"), property.Types(); {
				case slices.Contains(around, property): // a schema that contains itself
				case fallback != nil:
					var value any
					_ = json.Unmarshal([]byte(fallback.Compact()), &value) // it was read as JSON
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
	data, _ := json.Marshal(options) // they were read as JSON
	value, err := jsonc.Parse(string(data))
	if err != nil {
		return []string{err.Error()}
	}
	for _, v := range d.schema.Validate(value) {
		if only == "" || len(v.Path) > 0 && v.Path[0] == only {
			problems = append(problems, d.word(v))
		}
	}
	slices.Sort(problems)
	return slices.Compact(problems)
}

// word says one violation in the terms of the command line.
func (d *Description) word(v jsonschema.Violation) string {
	switch {
	case len(v.Path) > 0:
		label := strings.Join(append([]string{d.label(v.Path[0])}, v.Path[1:]...), ".")
		return fmt.Sprintf("%s is %s, but %s", label, v.Value.Compact(), v.Want)
	case v.Missing != "":
		return fmt.Sprintf("the option %q is required: give %s", v.Missing, d.label(v.Missing))
	case v.Unknown != "":
		return d.unknown(v.Unknown)
	}
	return "the options " + v.Want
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

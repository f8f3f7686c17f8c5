package schematic

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/js/tmpl"
)

// Lookup returns the option that a flag such as "--skip-tests", "--skipTests",
// "--no-skip-tests" or "-s" sets, and whether the flag negates it.
func (d *Description) Lookup(flag string) (option Option, negated, found bool) {
	name := tmpl.Dasherize(strings.TrimLeft(flag, "-"))
	positive, negative := strings.CutPrefix(name, "no-")
	for _, wanted := range []string{name, positive} {
		for _, o := range d.Options {
			named := slices.ContainsFunc(append([]string{o.Name}, o.Aliases...), func(s string) bool { return tmpl.Dasherize(s) == wanted })
			if negated = negative && wanted == positive; named && (!negated || o.is("boolean")) {
				return o, negated, true
			}
		}
	}
	return Option{}, false, false
}

func (o Option) is(kind string) bool { return slices.Contains(o.Types, kind) }

// Parse turns a command line into options, each value converted to its option's
// type. A value that cannot be is left as text, for [Engine.Run] to report with
// all else that is wrong. A list takes its flag again for each item.
func (d *Description) Parse(args []string) (Options, error) {
	options, wrong := Options{}, &OptionsError{Schematic: d.Name}
	var positionals []string
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		if arg == "--" {
			positionals, args = append(positionals, args...), nil
			continue
		} else if !isFlag(arg) {
			positionals = append(positionals, arg)
			continue
		}
		flag, value, hasValue := strings.Cut(arg, "=")
		o, negated, known := d.Lookup(flag)
		if !known {
			name := strings.TrimLeft(flag, "-")
			if !hasValue && len(d.Options) == 0 { // with a schema, messages name the flag as it was typed
				name, negated = strings.CutPrefix(name, "no-")
			}
			o = Option{Name: tmpl.Camelize(name), Types: []string{"boolean", "string"}}
		}
		follows := !hasValue && len(args) > 0 && !isFlag(args[0])
		switch {
		case negated && hasValue:
			wrong.add("%s takes no value", flag)
		case negated:
			options[o.Name] = false
		case hasValue:
			o.set(options, value)
		case follows && (!o.is("boolean") || o.is("string") || args[0] == "true" || args[0] == "false"):
			o.set(options, args[0])
			args = args[1:]
		case o.is("boolean") || o.Types == nil:
			options[o.Name] = true
		default:
			wrong.add("%s needs a value", flag)
		}
	}

	used := 0
	for _, o := range d.Options {
		if o.Position < 0 || o.Position >= len(positionals) {
			continue
		}
		values := positionals[o.Position : o.Position+1]
		if o.Rest && o.is("array") {
			values = positionals
		}
		used = max(used, o.Position+len(values))
		if _, explicit := options[o.Name]; !explicit {
			for _, value := range values {
				o.set(options, value)
			}
		}
	}
	for _, extra := range positionals[used:] {
		wrong.add("there is no option for the argument %q", extra)
	}
	if len(wrong.Problems) == 0 {
		return options, nil
	}
	fillDefaults(d.schema, options, nil)
	wrong.Problems = append(wrong.Problems, d.check(options, "")...)
	return nil, wrong
}

// isFlag tells a flag from a value, such as a negative number.
func isFlag(arg string) bool { return len(arg) > 1 && arg[0] == '-' && !json.Valid([]byte(arg)) }

// set stores a value from the command line.
func (o Option) set(options Options, text string) {
	value := convert(text, o.Types)
	if _, whole := value.([]any); whole || !o.is("array") {
		options[o.Name] = value
		return
	}
	items := []string{text}
	if len(o.Choices) > 0 && !slices.Contains(o.Choices, text) {
		items = splitList(text)
	}
	list, _ := options[o.Name].([]any)
	for _, item := range items {
		list = append(list, convert(item, o.itemTypes))
	}
	options[o.Name] = list
}

func splitList(text string) (items []string) {
	for item := range strings.SplitSeq(text, ",") {
		items = append(items, strings.TrimSpace(item))
	}
	return items
}

// convert reads text as JSON if that gives one of the types, and else keeps it.
func convert(text string, types []string) any {
	var value any
	if json.Unmarshal([]byte(text), &value) != nil {
		return text
	}
	var fits bool
	switch value.(type) {
	case nil:
		fits = slices.Contains(types, "null") && !slices.Contains(types, "string")
	case bool:
		fits = slices.Contains(types, "boolean")
	case float64:
		fits = slices.Contains(types, "number") || slices.Contains(types, "integer")
	case []any:
		fits = slices.Contains(types, "array")
	case map[string]any:
		fits = slices.Contains(types, "object")
	}
	if !fits {
		return text
	}
	return value
}

package scaffold

import (
	"fmt"
	"strings"

	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/project"
	"github.com/smelt/smelt/rules/schematic"
	"github.com/smelt/smelt/tree"
)

// CollectionName is the name of the built-in collection.
const CollectionName = "smelt"

// slotOptions are the flags that choose a component's files.
type slotOptions struct{ Liquid, Script, Stylesheet, Schema, Test bool }

func (o slotOptions) chosen() (slots []component.Slot) {
	for slot, wanted := range []bool{o.Liquid, o.Script, o.Stylesheet, o.Schema, o.Test} {
		if wanted {
			slots = append(slots, component.Slot(slot))
		}
	}
	return slots
}

// Collection returns the built-in generators for a project.
func Collection(w *project.Project) *schematic.Collection {
	const (
		name = `"name": {"type": "string", "$default": {"$source": "argv", "index": 0}, "x-prompt": "What is it called?",
			"description": "A name such as hero-banner or heroBanner. To group components, add a folder: forms/input."}`
		slots = `"stylesheet": {"type": "boolean", "default": true, "alias": "css", "description": "Add a stylesheet."},
			"script": {"type": "boolean", "aliases": ["ts", "js"], "description": "Add a script, with a custom element."},
			"test": {"type": "boolean", "description": "Add a test."}`
		schema = `"schema": {"type": "boolean", "default": true, "description": "Add a schema."}`
		parent = `"parent": {"type": "string", "description": "Put it inside this component, such as sections/hero."}`
	)
	generator := func(kind component.Kind, name, description string, properties ...string) schematic.Schematic {
		return schematic.Schematic{
			Name: name, Description: description, Schema: object("name", properties...),
			Factory: schematic.Typed(func(c *schematic.Context, o componentOptions) tree.Rule { return newComponent(c, w, kind, o) }),
		}
	}
	snippet := generator(component.Snippet, "component", "A snippet, for other components to render.", name, parent, slots)
	snippet.Aliases = []string{"snippet"}
	return &schematic.Collection{Name: CollectionName, Schematics: []schematic.Schematic{
		generator(component.Section, "section", "A section, which merchants add to pages.", name, schema, slots),
		generator(component.Block, "block", "A theme block. It is private if you pass --parent or start its name with _.", name, parent, slots),
		snippet,
		{
			Name: "override", Description: "Copies an inherited component's files into the project. Without flags, it copies all of them.",
			Schema: object("component", `"component": {"type": "string", "$default": {"$source": "argv", "index": 0},
					"x-prompt": "Which component?", "description": "Such as components/button."}`,
				`"liquid": {"type": "boolean", "description": "Copy the markup."}`,
				`"stylesheet": {"type": "boolean", "alias": "css", "description": "Copy the stylesheet."}`,
				`"script": {"type": "boolean", "aliases": ["ts", "js"], "description": "Copy the script."}`,
				`"schema": {"type": "boolean", "description": "Copy the schema."}`,
				`"test": {"type": "boolean", "description": "Copy the test."}`),
			Factory: schematic.Typed(func(c *schematic.Context, o overrideOptions) tree.Rule { return override(c, w, o) }),
		},
	}}
}

func object(required string, properties ...string) string {
	return fmt.Sprintf(`{"type": "object", "additionalProperties": false, "required": [%q], "properties": {%s}}`, required, strings.Join(properties, ","))
}

package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/smelt/smelt/internal/shopify/facts"
)

// helpers is the part of the module that does not come from Shopify.
const helpers = `
  /** Makes an error of each key, at any depth, that Shape does not have. */
  type Exact<T, Shape> = unknown extends Shape ? T
    : T extends readonly unknown[] ? { [I in keyof T]: Exact<T[I], Shape extends readonly (infer Item)[] ? Item : never> }
    : T extends object ? Members<T, Matching<T, Exclude<Extract<Shape, object>, readonly unknown[]>>>
    : T;
  type Matching<T, Shape> = Shape extends { type: infer Type } ? (T extends { type: Type } ? Shape : never) : Shape;
  type Member<Shape, Key> = Shape extends unknown ? (Key extends keyof Shape ? Shape[Key] : never) : never;
  type Members<T, Shape> = { [Key in keyof T]: [Member<Shape, Key>] extends [never] ? never : Exact<T[Key], Member<Shape, Key>> };

  export function defineSchemaSection<const T extends SectionSchema>(schema: T & NoInfer<Exact<T, SectionSchema>>): T;
  export function defineSchemaBlock<const T extends BlockSchema>(schema: T & NoInfer<Exact<T, BlockSchema>>): T;
  /** Checks a list of settings that schemas share. */
  export function defineSettings<const T extends readonly Setting[]>(settings: T & NoInfer<Exact<T, readonly Setting[]>>): T;
}

declare module "@augeo/smelt/schema" {
  export * from "smelt/schema";
}

declare module "*.css" {}

declare module "*.txt" {
  const text: string;
  export default text;
}
`

func declarations(all facts.Facts) string {
	var out strings.Builder
	fmt.Fprintf(&out, "// %s\ndeclare module \"smelt/schema\" {\n  export type Setting =", credit)
	for _, name := range slices.Sorted(maps.Keys(all.Settings)) {
		fmt.Fprintf(&out, "\n    | %s", object(all.Settings[name], nil))
	}
	out.WriteString(";\n")
	const settings, presets, named = "readonly Setting[]", "readonly Preset[]", "{ type: string }"
	inPreset := map[string]string{"blocks": "readonly PresetBlock[] | { readonly [id: string]: PresetBlock }"}
	for _, t := range []struct {
		name, object string
		lists        map[string]string
	}{
		{"SectionSchema", "Section", map[string]string{
			"settings": settings, "presets": presets, "blocks": "readonly (" + named + " | LocalBlock)[]", "default": `Pick<Preset, "settings" | "blocks">`,
		}},
		{"BlockSchema", "Block", map[string]string{"settings": settings, "presets": presets, "blocks": "readonly " + named + "[]"}},
		{"LocalBlock", "LocalBlock", map[string]string{"settings": settings}},
		{"Preset", "Preset", inPreset},
		{"PresetBlock", "PresetBlock", inPreset},
	} {
		fmt.Fprintf(&out, "\n  export interface %s %s\n", t.name, object(all.Objects[t.object], t.lists))
	}
	return out.String() + helpers
}

// object writes an object type. given overrides the types of some keys.
func object(s *facts.Shape, given map[string]string) string {
	var members []string
	for _, key := range slices.Sorted(maps.Keys(s.Keys)) {
		optional := "?"
		if slices.Contains(s.Required, key) {
			optional = ""
		}
		members = append(members, key+optional+": "+cmp.Or(given[key], typeOf(s.Keys[key])))
	}
	if s.Items != nil {
		members = append(members, "readonly [key: string]: "+typeOf(s.Items))
	}
	return "{ " + strings.Join(members, "; ") + " }"
}

func typeOf(s *facts.Shape) string {
	var choices []string
	switch {
	case s == nil || len(s.Types)+len(s.Enum)+len(s.Keys) == 0 && !s.Forbidden:
		return "unknown"
	case s.Forbidden:
		return "never"
	case len(s.Enum) > 0:
		for _, value := range s.Enum {
			choices = append(choices, strconv.Quote(value))
		}
		return strings.Join(choices, " | ")
	case s.Keys["type"] != nil && len(s.Keys["type"].Enum) > 1:
		return "Extract<Setting, { type: " + typeOf(s.Keys["type"]) + " }>"
	}
	for _, name := range s.Types {
		switch name {
		case "integer":
			name = "number"
		case "array":
			name = "readonly (" + typeOf(s.Items) + ")[]"
		case "object":
			name = object(s, nil)
		}
		choices = append(choices, name)
	}
	return strings.Join(choices, " | ")
}

package main

import (
	_ "embed"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/shopify/shape"
)

//go:embed types.d.ts.tmpl
var frame string

// typeName names the schema at a JSON pointer. Authors import these names.
func typeName(file, pointer string) string {
	key := strings.TrimSuffix(file, ".json")
	if pointer != "" {
		key = path.Base(pointer)
	}
	if name := map[string]string{
		"section":                shape.Section,
		"theme_block":            shape.Block,
		"targetted_block_entry":  "NamedBlockEntry", //nolint:misspell // the file's name
		"default_setting_values": "SettingValues",
		"blocksArray":            "PresetBlocks",
		"blocksHash":             "PresetBlocksById",
		"presetWithBlocksArray":  "PresetWithBlocks",
		"presetWithBlocksHash":   "PresetWithBlocksById",
		"sectionToggle":          "SectionPlacement",
		"gradient":               "GradientRole",
	}[key]; name != "" {
		return name
	}
	var name string
	for word := range strings.FieldsFuncSeq(key, func(r rune) bool { return strings.ContainsRune("_.-", r) }) {
		name += strings.ToUpper(word[:1]) + word[1:]
	}
	// In setting.json the types are in snake case and their parts in camel case.
	if file == "setting.json" && pointer != "" && key == strings.ToLower(key) {
		name += "Setting"
	}
	return name
}

func declarations(facts *shape.Facts) string {
	var types strings.Builder
	for _, name := range slices.Sorted(maps.Keys(facts.Shapes)) {
		s := facts.Shapes[name]
		switch members := union(s, "  "); {
		case len(members) == 1 && s.Kind == shape.Object:
			fmt.Fprintf(&types, "\n  export interface %s %s\n", name, members[0])
		case len(members) > 5:
			fmt.Fprintf(&types, "\n  export type %s =\n    | %s;\n", name, strings.Join(members, "\n    | "))
		default:
			fmt.Fprintf(&types, "\n  export type %s = %s;\n", name, strings.Join(members, " | "))
		}
	}
	return strings.NewReplacer("{{credit}}", facts.Credit, "{{types}}\n", types.String()).Replace(frame)
}

func typeOf(s *shape.Shape, indent string) string { return strings.Join(union(s, indent), " | ") }

// union returns the members of the TypeScript union that spells s.
func union(s *shape.Shape, indent string) (members []string) {
	if s == nil {
		return []string{"unknown"}
	}
	alternatives := slices.Clone(s.Either)
	for _, name := range slices.Sorted(maps.Keys(s.ByType)) {
		alternatives = append(alternatives, s.ByType[name])
	}
	if s.OtherType != nil {
		alternatives = append(alternatives, s.OtherType)
	}
	for _, alternative := range alternatives {
		members = append(members, union(alternative, indent)...)
	}
	for _, value := range s.Enum {
		members = append(members, jsonc.Quote(value))
	}
	if members != nil {
		return members
	}
	if s.Ref != "" {
		return []string{s.Ref}
	}
	switch s.Kind {
	case shape.Any:
		return []string{"unknown"}
	case shape.Integer:
		return []string{"number"}
	case shape.Array:
		return []string{"ReadonlyArray<" + typeOf(s.Items, indent) + ">"}
	case shape.Object:
		return []string{object(s, indent)}
	}
	return []string{string(s.Kind)}
}

func object(s *shape.Shape, indent string) string {
	inner := indent + "  "
	text := "{\n"
	optional := slices.DeleteFunc(slices.Sorted(maps.Keys(s.Fields)), func(key string) bool { return slices.Contains(s.Required, key) })
	for i, key := range slices.Concat(s.Required, optional) {
		name := key
		if strings.ContainsAny(key, "-. @") {
			name = jsonc.Quote(key)
		}
		if i >= len(s.Required) {
			name += "?"
		}
		text += fmt.Sprintf("%sreadonly %s: %s;\n", inner, name, typeOf(s.Fields[key], inner))
	}
	if s.Rest != nil {
		text += fmt.Sprintf("%sreadonly [key: string]: %s;\n", inner, typeOf(s.Rest, inner))
	}
	return text + indent + "}"
}

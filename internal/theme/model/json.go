// Package model finds the places where a theme's files name its sections, blocks
// and snippets, and rewrites them.
package model

import (
	"path"

	"github.com/smelt/smelt/internal/syntax/jsonc"
)

// A Section is one section of a JSON template, a section group or the theme's
// settings data.
type Section struct {
	// Value is the section's object. Its Key is the section's id.
	*jsonc.Value
	// Static is set in the settings data, where a section that a Liquid file
	// renders by name has that name as its id.
	Static bool
	// Owner is the object that has it among its `sections`.
	Owner *jsonc.Value
}

// Sections returns the sections that a JSON file of the theme holds. name is the
// file's path in the theme.
func Sections(name string, root *jsonc.Value) (sections []Section) {
	owners, static := []*jsonc.Value{root}, path.Dir(name) == "config"
	if static {
		owners = append([]*jsonc.Value{root.Get("current")}, root.Get("presets").Children()...)
	}
	for _, owner := range owners {
		for _, section := range owner.Get("sections").Children() {
			if section.Is(jsonc.Object) {
				sections = append(sections, Section{section, static, owner})
			}
		}
	}
	return sections
}

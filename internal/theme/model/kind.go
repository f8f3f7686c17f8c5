package model

import (
	"path"
	"strings"

	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
)

// Kind is what Shopify takes a file for.
type Kind int

// The kinds of file. Other is one that Shopify does not read, such as a script's source.
const (
	Other Kind = iota
	Section
	Block
	Snippet
	Layout
	// Template is Liquid or JSON.
	Template
	Group
	SettingsSchema
	SettingsData
	Locale
	Asset
)

// The files of the theme's settings.
const (
	SettingsSchemaPath = folder.Config + "/settings_schema.json"
	SettingsDataPath   = folder.Config + "/settings_data.json"
)

// KindOf returns the kind of the file at a path within the theme.
func KindOf(name string) Kind {
	top, rest, _ := strings.Cut(overridden(name), "/")
	isLiquid, isJSON := path.Ext(name) == ".liquid", path.Ext(name) == ".json"
	switch {
	case rest == "" || path.Base(name)[0] == '.':
	case top == folder.Templates && (isLiquid || isJSON):
		return Template
	case strings.Contains(rest, "/"):
	case top == folder.Sections && isJSON:
		return Group
	case top == folder.Locales && isJSON:
		return Locale
	case top == folder.Assets:
		return Asset
	case name == SettingsSchemaPath:
		return SettingsSchema
	case name == SettingsDataPath:
		return SettingsData
	case isLiquid && name == overridden(name):
		return liquidKinds[top]
	}
	return Other
}

var liquidKinds = map[string]Kind{folder.Sections: Section, folder.Blocks: Block, folder.Snippets: Snippet, folder.Layout: Layout}

// overridden returns the path of the theme's file that a listing's file replaces.
// Any other path is returned as it is.
func overridden(name string) string {
	if rest, listed := strings.CutPrefix(name, folder.Listings+"/"); listed {
		_, name, _ = strings.Cut(rest, "/")
	}
	return name
}

// A Target is a file that others can name: a section, block, snippet, layout or group.
type Target struct {
	Folder, Name string
	Group        bool
}

// Of returns the Target that a component is built as.
func Of(c *component.Component) Target { return Target{Folder: c.Kind.Folder(), Name: c.Name} }

// Path returns the Target's path within the theme.
func (t Target) Path() string {
	if t.Group {
		return t.Folder + "/" + t.Name + ".json"
	}
	return t.Folder + "/" + t.Name + ".liquid"
}

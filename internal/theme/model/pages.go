package model

import (
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/folder"
)

// A PageSection is one section of a JSON template, a section group or the theme's
// settings data.
type PageSection struct {
	// Value is the section's object. Its Key is the section's id.
	*jsonc.Value
	// Static is set in the settings data, where a section that a Liquid file
	// renders by name has that name as its id.
	Static bool
	// Owner is the object that has it among its `sections`.
	Owner *jsonc.Value
}

// Sections returns the sections that a JSON file of the theme holds.
func (f *File) Sections() (sections []PageSection) {
	if f.IsLiquid() || f.Kind == SettingsSchema || f.Kind == Locale {
		return nil
	}
	owners, static := []*jsonc.Value{f.JSON}, f.Kind == SettingsData
	if static {
		owners = f.Styles()
	}
	for _, owner := range owners {
		for _, section := range owner.Get("sections").Children() {
			if section.Is(jsonc.Object) {
				sections = append(sections, PageSection{section, static, owner})
			}
		}
	}
	return sections
}

// Styles returns the sets of theme settings in the settings data: the current one and the presets.
func (f *File) Styles() []*jsonc.Value {
	if f.Kind != SettingsData {
		return nil
	}
	return objects(f.JSON.Get("current"), f.JSON.Get("presets"))
}

// objects returns first and the children of rest, without those that are not objects.
func objects(first, rest *jsonc.Value) []*jsonc.Value {
	return slices.DeleteFunc(append([]*jsonc.Value{first}, rest.Children()...), func(v *jsonc.Value) bool { return !v.Is(jsonc.Object) })
}

// SectionOf returns the file that a page's section is of, or nil.
func (m *Theme) SectionOf(page *File, section PageSection) *File {
	name := section.Get("type").Str()
	if name == "" && section.Static {
		name = section.Key
	} else if name == "" {
		name = m.Inherited(page, section).Get("type").Str()
	}
	return m.File(Target{Folder: folder.Sections, Name: name})
}

// Parent returns the file that a market's or a customer group's template overrides, or nil.
func (m *Theme) Parent(page *File) *File {
	if parent := page.JSON.Get("parent").Str(); parent != "" {
		for _, dir := range []string{path.Dir(page.ThemePath), path.Dir(overridden(page.ThemePath))} {
			if f := m.Read(m.InTree(path.Join(dir, parent))); f != nil {
				return f
			}
		}
	}
	return nil
}

// Inherited returns the same section in the page's [Theme.Parent], or nil.
func (m *Theme) Inherited(page *File, section PageSection) *jsonc.Value {
	if parent := m.Parent(page); parent != nil {
		return parent.JSON.Get("sections").Get(section.Key)
	}
	return nil
}

// listings returns the places where the home page of an older theme lists the section.
func (s PageSection) listings() (ids []*jsonc.Value) {
	for _, list := range s.Owner.Items {
		for _, id := range list.Children() {
			if strings.HasPrefix(list.Key, "content_for_") && id.Str() == s.Key {
				ids = append(ids, id)
			}
		}
	}
	return ids
}

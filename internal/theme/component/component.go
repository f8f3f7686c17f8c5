// Package component knows what makes a source folder a component, and what each is
// called in the built theme.
package component

import (
	"path"
	"slices"
	"strings"
)

// Kind is what a component becomes in the theme.
type Kind string

// The kinds of component.
const (
	Section Kind = "section"
	Block   Kind = "block"
	Snippet Kind = "snippet"
)

// Kinds lists every Kind.
func Kinds() []Kind { return []Kind{Section, Block, Snippet} }

// Folder returns the theme's folder for the kind.
func (k Kind) Folder() string { return string(k) + "s" }

// KindIn returns the kind that one of the theme's folders holds, if it holds any.
func KindIn(folder string) (Kind, bool) {
	for _, k := range Kinds() {
		if k.Folder() == folder {
			return k, true
		}
	}
	return "", false
}

// SourceFolder returns the name of the folders in which the kind is written.
func (k Kind) SourceFolder() string {
	if k == Snippet {
		return "components"
	}
	return k.Folder()
}

// A Slot is one of the files that make up a component.
type Slot int

// The slots.
const (
	Liquid Slot = iota
	Script
	Stylesheet
	Schema
	Test
	// KeptName holds the name that the component is built under, in place of the usual one.
	KeptName
	slotCount
)

// Slots lists every Slot.
func Slots() []Slot { return []Slot{Liquid, Script, Stylesheet, Schema, Test, KeptName} }

func (s Slot) String() string {
	return [...]string{"liquid", "script", "stylesheet", "schema", "test", "name"}[s]
}

// Ending returns the usual ending of the slot's file.
func (s Slot) Ending() string {
	return [...]string{".liquid", ".ts", ".css", ".schema.ts", ".test.ts", ".name"}[s]
}

// SlotOfTag returns the slot whose file gives a schema, stylesheet or javascript tag its body.
func SlotOfTag(tag string) Slot {
	return map[string]Slot{"schema": Schema, "stylesheet": Stylesheet, "javascript": Script}[tag]
}

// Endings maps what follows the component's name in a file name to a slot.
type Endings map[string]Slot

// DefaultEndings returns the endings that need no plugin.
func DefaultEndings() Endings {
	endings := Endings{".js": Script, ".schema.js": Schema, ".test.js": Test}
	for _, slot := range Slots() {
		endings[slot.Ending()] = slot
	}
	return endings
}

// Add lets files with a plugin's extension fill the script's slot, or the stylesheet's.
func (e Endings) Add(extension string, stylesheet bool) {
	if e[extension] = Script; stylesheet {
		e[extension] = Stylesheet
	}
}

// A Component is a folder with a Liquid file of the same name. It is shared
// between rules, and must not be modified.
type Component struct {
	// ID is the folder's path below the source folder: "sections/hero".
	ID string
	// Dir is the folder's path in the Tree.
	Dir  string
	Kind Kind
	// Name is the built file's name, without folder or extension.
	Name string
	// Kept is set if its KeptName gives the Name.
	Kept bool
	// Files holds each slot's path in the Tree, or "" if no layer fills it.
	Files [slotCount]string
	// Props is the path of its props.ts, or "". That may be an ordinary module.
	Props string

	output string
}

// Output returns the built file's path in the theme.
func (c *Component) Output() string { return c.output }

// Alias returns the name by which source files refer to the component.
func (c *Component) Alias() string { return "@/" + c.ID }

// File returns the path that the slot's file has, or would usually have.
func (c *Component) File(slot Slot) string {
	if c.Files[slot] != "" {
		return c.Files[slot]
	}
	return c.Dir + "/" + path.Base(c.Dir) + slot.Ending()
}

// Identify returns the kind and the built name of a component with the given
// ID. It is no component unless a folder above it names a kind.
func Identify(id string) (kind Kind, name string, ok bool) {
	segments := strings.Split(id, "/")
	for _, segment := range segments[:len(segments)-1] {
		for _, k := range Kinds() {
			if segment == k.SourceFolder() {
				kind = k
			}
		}
	}
	if kind == "" || segments[0] == "utilities" {
		return "", "", false
	}
	name = "built--" + strings.Join(segments, "--")
	if kind == Block && (slices.Contains(segments[1:], "blocks") || strings.HasPrefix(path.Base(id), "_")) {
		name = "_" + name
	}
	return kind, name, true
}

// IDOf returns the ID that a built name most likely stands for.
func IDOf(name string) string {
	_, id, _ := strings.Cut(name, "built--")
	return strings.ReplaceAll(id, "--", "/")
}

// IsBuilt reports whether a file name is one that the build owns.
func IsBuilt(name string) bool {
	return strings.HasPrefix(strings.TrimPrefix(name, "_"), "built--")
}

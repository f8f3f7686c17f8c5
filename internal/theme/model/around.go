package model

import (
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/shopify"
)

// Around answers the questions that checking a schema raises about other files.
type Around struct {
	*Theme
	// Built has it read a component's built file, where rules have made one, in place
	// of its sources. As in a build, a file that cannot be read is then an error.
	Built bool
}

// HasBlock reports whether the built theme would have a block of that name.
func (a Around) HasBlock(name string) bool {
	target := Target{Folder: folder.Blocks, Name: name}
	return a.Builder(target) != nil || a.block(target) != nil
}

// Block returns a block's markup and schema.
func (a Around) Block(name string) shopify.File {
	if f := a.block(Target{Folder: folder.Blocks, Name: name}); f != nil {
		return shopify.File{Block: true, Schema: a.Schema(f).Value, Markup: f.Outline}
	}
	return shopify.File{}
}

func (a Around) block(target Target) *File {
	if a.Built && !strings.ContainsAny(target.Name, `/\`) {
		f := Derive(a.Theme, "\x00built "+target.Name, func(m *Theme) *File {
			if c := m.Builder(target); c != nil {
				return m.Built(c)
			}
			return m.Read(m.InTree(target.Path()))
		})
		a.Require(f)
		return f
	}
	return a.File(target)
}

// Blocks returns the name of every block.
func (a Around) Blocks() []string { return a.NamesIn(folder.Blocks) }

// Translate looks up a key in the default schema locale.
func (a Around) Translate(key string) (string, bool) {
	locale := a.DefaultLocale(true)
	if a.Built {
		a.Require(locale)
	}
	value := Translation(locale, key)
	return value.Str(), value.Is(jsonc.String)
}

// Package symbol knows the names in a theme: what each stands for, where it is declared
// and used, and what renaming it changes. It works in byte offsets, on the theme model.
package symbol

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
)

// A Symbol is something that a theme names.
type Symbol interface {
	// Name is what a rename starts from.
	Name() string
	// Describe returns its documentation, as Markdown.
	Describe() string
	Definitions() []Location
	// Uses returns the places that name it, other than its Definitions.
	Uses() []Location
	// Rename returns the whole change, or else the reason why it cannot be whole.
	Rename(name string) (Change, error)
}

// A Location is a range of a file. A file that is meant as a whole may have no Text.
type Location struct {
	File source.File
	liquid.Span
}

// At returns the Symbol at an offset of a file and where its name stands, or nil.
func At(m *model.Theme, f *model.File, offset int) (Symbol, liquid.Span) {
	for _, find := range []func(*model.Theme, *model.File, int) (Symbol, liquid.Span){
		translationAt, assetAt, settingAt, variableAt, fileAt, builtinAt,
	} {
		if s, span := find(m, f, offset); s != nil {
			return s, span
		}
	}
	return nil, liquid.Span{}
}

// Touches reports whether a cursor is within a span, or at either end of it.
func Touches(span liquid.Span, offset int) bool { return span.Start <= offset && offset <= span.End }

func whole(m *model.Theme, name string) Location {
	return Location{File: source.File{Path: name, Name: source.Name(m.Tree, name)}}
}

// sorted orders locations by file and place, each once.
func sorted(all []Location) []Location {
	compare := func(a, b Location) int { return cmp.Or(cmp.Compare(a.File.Name, b.File.Name), a.Start-b.Start) }
	slices.SortFunc(all, compare)
	return slices.CompactFunc(all, func(a, b Location) bool { return compare(a, b) == 0 })
}

// String returns the location as file:line.
func (l Location) String() string {
	line, _ := diag.Position(l.File.Text, l.Start)
	return fmt.Sprintf("%s:%d", l.File.Name, line)
}

// templates returns every file that holds Liquid or names other files.
func templates(m *model.Theme) []*model.File { return slices.Concat(m.Files(), m.LiquidAssets()) }

// writtenIn returns the files whose schema or JSON is written, at least in part, in f:
// f itself, or the markup of each component whose schema imports it.
func writtenIn(m *model.Theme, f *model.File) (files []*model.File) {
	if !bundle.HasImports(f.Path) {
		if f.Owner != nil || f.JSON == nil {
			return nil
		}
		return []*model.File{f}
	}
	if c := m.Owner(f.Path); c != nil && c.Files[component.Schema] == f.Path {
		return []*model.File{m.Markup(c)}
	}
	return importers(m, f.Path)
}

// importers returns the markup of each component whose schema is, or imports, a module.
func importers(m *model.Theme, name string) (files []*model.File) {
	m.LoadSchemas(m.Components())
	for _, c := range m.Components() {
		if c.Files[component.Schema] == name || slices.ContainsFunc(m.SchemaOf(c).Imports, func(i bundle.Import) bool { return i.To == name }) {
			files = append(files, m.Markup(c))
		}
	}
	return files
}

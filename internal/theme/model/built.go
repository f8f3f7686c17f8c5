package model

import (
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// Built returns what a component's built file names and holds: its Outline and JSON, and
// whether it is Unclear. Its other fields may be those of only a part of the file. It is nil
// if there is no such file.
//
// Rules keep the banner and the markup as the file's note. If nothing has changed those, they
// are not parsed again.
func (m *Theme) Built(c *component.Component) *File {
	name := m.InTree(c.Output())
	head := m.Tree.Note(name)
	text, _ := m.Tree.Read(name) // Read below reports why it cannot
	tail, intact := strings.CutPrefix(text, head)
	if head == "" || !intact || m.Markup(c).Unclear != "" || len(m.Markup(c).Outline.Bodies) > 0 {
		return m.Read(name)
	}
	f, markup := Parse(c.Output(), source.File{Path: name, Name: name, Text: tail}), m.Markup(c).Outline
	references := slices.Clone(markup.References)
	for i, r := range references {
		if !r.Dynamic && component.IsAlias(r.Name) {
			if target := m.Component(component.AliasID(c.ID, r.Name)); target != nil {
				references[i].Name = target.Name
			}
		}
	}
	f.Outline.References, f.Outline.ThemeBlocks = append(references, f.Outline.References...), f.Outline.ThemeBlocks || markup.ThemeBlocks
	return f
}

// needsNote follows the path of a built file, in the note that lists what it names.
const needsNote = "\x00needs"

// NoteNeeds spares [Needs] parsing a built file again.
func (m *Theme) NoteNeeds(built *File) {
	m.Tree.SetNote(built.Path+needsNote, "\x00"+strings.Join(needsOf(m.ThemeDir, built), "\x00"))
}

// Needs returns the paths in the Tree of the files that a file of the theme names.
func Needs(t *tree.Tree, themeDir string, e tree.Entry) []string {
	if noted := t.Note(e.Path + needsNote); noted != "" {
		return strings.FieldsFunc(noted, func(r rune) bool { return r == 0 })
	}
	name, _ := source.Under(e.Path, themeDir)
	if kind := KindOf(name); kind == Other || kind == Asset || kind == Locale {
		return nil
	}
	text, _ := charset.Decode(e.Content) // what is no text names nothing
	return needsOf(themeDir, Parse(name, source.File{Path: e.Path, Text: text}))
}

func needsOf(themeDir string, f *File) (paths []string) {
	for _, r := range f.Mentions() {
		paths = append(paths, path.Join(themeDir, r.Path()))
	}
	return paths
}

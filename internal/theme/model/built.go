package model

import (
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// A built is a file of the built theme. It is the same whichever way it was worked out, so
// it is remembered apart from any Options.
type built struct{ *File }

// Built returns what a component's built file names and holds: its Outline and JSON, and
// whether it is Unclear. Its other fields may be those of only a part of the file, and its
// JSON may have no offsets. It is nil if there is no such file.
func (m *Theme) Built(c *component.Component) *File {
	name := m.InTree(c.Output())
	return remember(m, name, func(m *Theme) built {
		// Rules keep the banner and the markup as the file's note. If nothing has changed those,
		// or the schema, they are not parsed again.
		head := m.Tree.Note(name)
		text, _ := m.Tree.Read(name) // Read below reports why it cannot
		tail, intact := strings.CutPrefix(text, head)
		if head == "" || !intact {
			return built{m.Read(name)}
		}
		markup := m.Markup(c)
		if markup.Unclear != "" || len(markup.Outline.Bodies) > 0 {
			return built{m.Read(name)}
		}
		f := parse(c.Output(), source.File{Path: name, Name: name, Text: tail}, true, func(json string) (*jsonc.Value, error) {
			if IsDerived[*Schema](m, c.ID) {
				if s := m.SchemaOf(c); s.Value != nil && s.JSON() == strings.Trim(json, "\n") {
					return s.Value, nil
				}
			}
			return jsonc.Parse(json)
		})
		references := slices.Concat(markup.Outline.References, f.Outline.References)
		for i, r := range markup.Outline.References {
			if !r.Dynamic && component.IsAlias(r.Name) {
				if target := m.aliased(c, r.Name); target != nil {
					references[i].Name = target.Name
				}
			}
		}
		f.Outline.References, f.Outline.ThemeBlocks = references, f.Outline.ThemeBlocks || markup.Outline.ThemeBlocks
		return built{f}
	}).File
}

// Needs returns the paths in the Tree of the files that a file of the theme names. e is
// the file as t has it, or one that t has deleted.
func Needs(t *tree.Tree, themeDir string, e tree.Entry) (paths []string) {
	name, _ := source.Under(e.Path, themeDir)
	if kind := KindOf(name); kind == Other || kind == Asset || kind == Locale {
		return nil
	}
	// Asking fails unless Built has the answer, so nothing else is remembered.
	f, _ := tree.Derive(t, e.Path, func(*tree.Tree) (built, error) { return built{}, fs.ErrNotExist })
	if f.File == nil {
		text, _ := charset.Decode(e.Content) // what is no text names nothing
		f.File = parse(name, source.File{Path: e.Path, Text: text}, true, jsonc.Parse)
	}
	for _, r := range f.Mentions() {
		paths = append(paths, path.Join(themeDir, r.Path()))
	}
	return paths
}

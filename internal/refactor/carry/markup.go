package carry

import (
	"strings"

	"github.com/smelt/smelt/internal/syntax/charset"
	"github.com/smelt/smelt/internal/syntax/linemerge"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
)

// mergeMarkup returns the component's markup with an edit of its built form. built is
// what the markup builds to now; it differs only within lines.
func mergeMarkup(m *model.Theme, c *component.Component, markup *model.File, base, built, edited string) (string, bool) {
	merged, ok := linemerge.Merge(base, built, edited)
	if !ok {
		return "", false
	}
	// Lines that the edit did not touch stay as the author wrote them.
	aliased := linemerge.Lines(restoreAliases(m, c, markup, merged))
	hunks, shift := linemerge.Diff(built, merged), 0
	for i, h := range hunks {
		hunks[i].Lines = aliased[h.Start+shift:][:len(h.Lines)]
		shift += len(h.Lines) - (h.End - h.Start)
	}
	source := markup.Text
	if strings.HasSuffix(built, "\n") {
		source = charset.Terminated(source) // as the build does before it adds a tag
	}
	return linemerge.Apply(source, hunks), true
}

// restoreAliases puts an alias in place of each built name, spelled as the markup
// spells it elsewhere. It keeps the number of lines.
func restoreAliases(m *model.Theme, c *component.Component, markup *model.File, built string) string {
	// A kept name means something only in its folder: a section and a snippet may share one.
	key := func(folder, name string) string {
		if component.IsBuilt(name) {
			return name
		}
		return folder + "/" + name
	}
	aliases := map[string]string{}
	for _, other := range m.Components() {
		aliases[key(other.Kind.Folder(), other.Name)] = other.Alias()
	}
	for _, ref := range markup.Outline.References {
		if target := m.Component(component.AliasID(c.ID, ref.Name)); target != nil && component.IsAlias(ref.Name) {
			aliases[key(target.Kind.Folder(), target.Name)] = ref.Name
		}
	}
	var edits []liquid.Edit
	for _, ref := range liquid.Parse(built).References() {
		switch alias := aliases[key(ref.Folder, ref.Name)]; {
		case alias == "" || ref.Dynamic || ref.Tag == "sections":
		case component.IsBuilt(ref.Name):
			edits = append(edits, liquid.Edit{Span: ref.Span, Text: alias})
		default: // `with` goes on setting the variable of the kept name
			edits = append(edits, ref.Rename(alias)...)
		}
	}
	return liquid.Apply(built, edits)
}

package symbol

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/model"
)

// A Change is what a rename does: edits first, and then moves.
type Change struct {
	Edits []Edit
	// Moves maps paths in the Tree to new ones.
	Moves map[string]string
	// Warnings are about what the author has to look after.
	Warnings []string
}

// An Edit replaces what is at a Location.
type Edit struct {
	Location
	Text string
}

// replaceAll returns the Change that writes a text at each location.
func replaceAll(locations []Location, text string) (c Change) {
	for _, l := range sorted(locations) {
		c.Edits = append(c.Edits, Edit{l, text})
	}
	return c
}

// rewrite adds the edit that turns a file into another text, if that differs.
func (c *Change) rewrite(f source.File, text string) {
	start, end := 0, 0
	for start < min(len(f.Text), len(text)) && f.Text[start] == text[start] {
		start++
	}
	for start > 0 && start < len(f.Text) && !utf8.RuneStart(f.Text[start]) {
		start--
	}
	for end < min(len(f.Text), len(text))-start && f.Text[len(f.Text)-1-end] == text[len(text)-1-end] {
		end++
	}
	for end > 0 && !utf8.RuneStart(f.Text[len(f.Text)-end]) {
		end--
	}
	if f.Text != text {
		c.Edits = append(c.Edits, Edit{Location{f, liquid.Span{Start: start, End: len(f.Text) - end}}, text[start : len(text)-end]})
	}
}

// checked returns the Change, unless it reaches a file that is not the project's to edit.
func (c Change) checked(m *model.Theme) (Change, error) {
	for _, e := range c.Edits {
		if n, err := m.Tree.Lookup(e.File.Path); err != nil || n.Layer > 0 || strings.Contains("/"+e.File.Path, "/node_modules/") {
			return Change{}, fmt.Errorf("%s refers to it, and is inherited from a layer or a package", e.Location)
		}
	}
	return c, m.Err()
}

// requireClear fails if a file that cannot be understood in full spells a word.
func requireClear(files []*model.File, word string) error {
	for _, f := range files {
		if f.Unclear != "" && strings.Contains(f.Text, word) {
			return fmt.Errorf("%s may refer to it, but has an error that you must fix first: %s", f.Name, f.Unclear)
		}
	}
	return nil
}

// requireName fails unless Liquid reads name as one variable or property.
func requireName(name string) error {
	f := liquid.Parse("{{ " + name + " }}")
	if out, ok := f.Nodes[0].(*liquid.Output); ok && len(f.Problems) == 0 && out.Value != nil {
		if v, ok := out.Value.Value.(*liquid.Variable); ok && v.Name.Text == name && !strings.HasSuffix(name, "?") {
			return nil
		}
	}
	return fmt.Errorf("%q cannot be a name in Liquid; start with a letter, and use letters, digits, _ and -", name)
}

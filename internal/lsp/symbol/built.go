package symbol

import (
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/model"
)

// SourceOf returns the component that a built file is made from, or nil.
func SourceOf(m *model.Theme, f *model.File) *component.Component {
	if f.Owner != nil || f.Is.Name == "" {
		return nil
	}
	return m.Builder(f.Is)
}

// InSource returns where an offset of a built file was written, as nearly as can be told:
// the file of its slot, at the same line if that has it.
func InSource(m *model.Theme, built *model.File, offset int) Location {
	c := SourceOf(m, built)
	f := m.Markup(c)
	for _, body := range built.Outline.Bodies {
		if name := c.Files[component.SlotOfTag(body.Tag)]; name != "" && Touches(body.Span, offset) && m.Read(name) != nil {
			return Location{File: m.Read(name).File}
		}
	}
	line, _ := diag.Position(built.Text, offset)
	line -= strings.Count(c.WithBanner(f.Text), "\n") - strings.Count(f.Text, "\n")
	at := diag.Offset(f.Text, max(line, 1))
	return Location{f.File, liquid.Span{Start: at, End: at}}
}

package model

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag"
	"github.com/smelt/smelt/internal/js/eval"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/shopify"
	"github.com/smelt/smelt/tree"
)

// SchemaFindings are problems with parts of one file's schema.
type SchemaFindings struct {
	File *File
	// Root is the value that the findings point into. For a component it may be any
	// value of the same shape as its schema, such as the one in its built file.
	Root     *jsonc.Value
	Findings []shopify.Finding
}

// Locate places findings at the lines that their authors wrote. For components that
// takes running the schemas again.
func (m *Theme) Locate(all []SchemaFindings) []tree.Diagnostic {
	return Distinct(slices.Concat(m.locate(all)...))
}

// Distinct keeps a mistake in a shared file once, not once for each schema that imports it.
func Distinct(diagnostics []tree.Diagnostic) []tree.Diagnostic {
	seen := map[tree.Diagnostic]bool{}
	return slices.DeleteFunc(diagnostics, func(d tree.Diagnostic) bool {
		d.Hint = ""
		again := seen[d]
		seen[d] = true
		return again
	})
}

func (m *Theme) locate(all []SchemaFindings) [][]tree.Diagnostic {
	placed := make([][]tree.Diagnostic, len(all))
	var entries []string
	var indexes []int
	for i, each := range all {
		if len(each.Findings) == 0 {
			continue
		}
		c := each.File.Owner
		if c != nil && c.Files[component.Schema] != "" {
			entries, indexes = append(entries, c.Files[component.Schema]), append(indexes, i)
			continue
		}
		for _, f := range each.Findings {
			if c != nil { // in a schema that another rule added
				placed[i] = append(placed[i], f.In(each.File.Name))
			} else {
				placed[i] = append(placed[i], each.File.At(each.File.JSONStart+f.At.KeyStart, f.Problem))
			}
		}
	}
	if len(entries) == 0 {
		return placed
	}
	m.Fail(m.evaluator().Locate(m.ctx, entries, func(entry int, located eval.Located) {
		i := indexes[entry]
		if located.Value != nil {
			m.whole.complete(all[i].File.Owner, &Schema{Value: located.Value})
		}
		for _, f := range all[i].Findings {
			placed[i] = append(placed[i], located.Place(all[i].Root.PathTo(f.At), f.Problem))
		}
	}))
	return placed
}

// Place puts a problem at the line of one value of a component's schema.
func (m *Theme) Place(f *File, at *jsonc.Value, p diag.Problem) tree.Diagnostic {
	c := f.Owner
	// The second run is remembered, and so that it holds no Tree, only its places are.
	places := Derive(m, c.ID, func(m *Theme) map[*jsonc.Value]tree.Diagnostic {
		all := SchemaFindings{File: f, Root: m.SchemaOf(c).Value}
		for v := range all.Root.All() {
			all.Findings = append(all.Findings, shopify.Finding{At: v})
		}
		places := map[*jsonc.Value]tree.Diagnostic{}
		for i, d := range m.locate([]SchemaFindings{all})[0] {
			places[all.Findings[i].At] = d
		}
		return places
	})
	place, known := places[at]
	if !known {
		return p.In(f.Name)
	}
	d := p.In(place.File)
	d.Line, d.Column, d.LineText, d.Hint = place.Line, place.Column, place.LineText, strings.TrimSpace(p.Hint+"\n"+place.Hint)
	return d
}

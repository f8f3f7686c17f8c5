package model

import (
	"slices"

	"github.com/smelt/smelt/internal/syntax/liquid"
)

// A Param is an argument that a snippet or block takes.
type Param struct {
	// Type is as in LiquidDoc, such as string, product or image[], or "" for any.
	Name, Type, Description string
	Optional                bool
	// File and Span are where the name is written.
	File *File
	Span liquid.Span
}

// Params returns the arguments that a file declares, and whether it has a doc tag or
// props to declare them in. Where both have a name, the doc tag's counts. f may be nil.
func (m *Theme) Params(f *File) (params []Param, declared bool) {
	if f == nil {
		return nil, false
	}
	for _, doc := range f.Docs() {
		declared = true
		for _, p := range doc.Params {
			if p.Name.Text != "" {
				params = append(params, Param{p.Name.Text, p.Type.Text, p.Description.Of(f.Text), p.Optional, f, p.Name.Span})
			}
		}
	}
	props, inDoc := m.PropsOf(f.Owner), params
	for _, p := range props.Params {
		if !slices.ContainsFunc(inDoc, func(other Param) bool { return other.Name == p.Name }) {
			params = append(params, p)
		}
	}
	return params, declared || props.Declared
}

// Docs is [liquid.File.Docs] for a file that may be no template.
func (f *File) Docs() []*liquid.Doc {
	if f.Liquid == nil {
		return nil
	}
	return f.Liquid.Docs()
}

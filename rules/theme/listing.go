package theme

import (
	"context"
	"maps"
	"path"
	"slices"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// A Listing says what a theme is made of. Its files are where their authors find
// them: relative to the Tree's root, or under the name of an embedded layer.
type Listing struct {
	// Version is that of this format. Fields may be added without changing it.
	Version int `json:"version"`
	// Layers are the layers' names, strongest first.
	Layers     []string    `json:"layers"`
	Components []Component `json:"components"`
	NearMisses []NearMiss  `json:"nearMisses"`
}

// A Component is one component of a [Listing].
type Component struct {
	// ID is its folder below the source folder, as in "sections/hero".
	ID string `json:"id"`
	// Kind is "section", "block" or "snippet".
	Kind string `json:"kind"`
	// Name is what templates and tags call it, and Output its built file.
	Name   string `json:"name"`
	Output string `json:"output"`
	Slots  []Slot `json:"slots"`

	// Only [Metadata] fills the rest.

	// SchemaName is the `name` in its schema.
	SchemaName string `json:"schemaName,omitempty"`
	// Renders lists what its markup names: components by their alias, and other
	// files by their path in the theme.
	Renders []string `json:"renders"`
	// Imports lists the files and packages that its script and schema import,
	// directly or through other source files.
	Imports []string `json:"imports"`
}

// A Slot is one of a component's files.
type Slot struct {
	// Slot is "liquid", "script", "stylesheet", "schema", "test" or "name".
	Slot  string `json:"slot"`
	File  string `json:"file"`
	Layer string `json:"layer"`
	// Shadows names the lower layers that also have a file for the slot.
	Shadows []string `json:"shadows"`
}

// A NearMiss is a file that looks meant for a component, and is not built.
type NearMiss struct {
	File   string `json:"file"`
	Reason string `json:"reason"`
}

// List returns the components of t and its near misses, without reading a file.
// Mistakes in their names are reported on t.
func List(ctx context.Context, t *tree.Tree, options ...Option) (Listing, error) {
	p, err := newPass(ctx, t, newSettings(options))
	if err != nil {
		return Listing{}, err
	}
	return p.list()
}

func (p *pass) list() (Listing, error) {
	layers := p.tree.Layers()
	l := Listing{Version: 1, Components: make([]Component, 0, len(p.components)), NearMisses: []NearMiss{}}
	for _, layer := range layers {
		l.Layers = append(l.Layers, layer.Name)
	}
	for _, miss := range p.model.NearMisses() {
		l.NearMisses = append(l.NearMisses, NearMiss{source.Name(p.tree, miss.Path), miss.Reason})
	}
	for _, c := range p.components {
		listed := Component{ID: c.ID, Kind: string(c.Kind), Name: c.Name, Output: p.output(c)}
		for _, slot := range component.Slots() {
			if c.Files[slot] == "" {
				continue
			}
			having, err := p.layersWith(c, slot, len(layers))
			if err != nil {
				return Listing{}, err
			}
			filled := Slot{Slot: slot.String(), File: source.NameIn(layers, having[0], c.Files[slot]), Layer: l.Layers[having[0]], Shadows: []string{}}
			for _, layer := range having[1:] {
				filled.Shadows = append(filled.Shadows, l.Layers[layer])
			}
			listed.Slots = append(listed.Slots, filled)
		}
		l.Components = append(l.Components, listed)
	}
	return l, nil
}

// layersWith returns the layers that have a file for a slot, in any spelling.
func (p *pass) layersWith(c *component.Component, slot component.Slot, layers int) ([]int, error) {
	if layers == 1 {
		return []int{0}, nil
	}
	having := map[int]bool{}
	for ending, filled := range p.model.Endings {
		if filled != slot {
			continue
		}
		found, err := p.tree.LayersOf(c.Dir + "/" + path.Base(c.Dir) + ending)
		if err != nil {
			return nil, err
		}
		for _, layer := range found {
			having[layer] = true
		}
	}
	return slices.Sorted(maps.Keys(having)), nil
}

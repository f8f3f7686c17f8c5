package model

import (
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
)

// rename returns the function that gives a tag another name.
func rename(ref liquid.Reference) func(name string) []liquid.Edit {
	if component.IsBuilt(ref.Name) {
		ref.BindAt = 0 // no snippet reads a variable of such a name
	}
	return func(name string) []liquid.Edit {
		edits := ref.Rename(name)
		// From 404-art to product, `with` must not start to hide the variable product.
		_, was := liquid.Variable(ref.Name)
		if _, is := liquid.Variable(name); ref.BindAt > 0 && !was && is && !component.IsBuilt(name) {
			edits = append(edits, ref.BindAs("unused")...)
		}
		return edits
	}
}

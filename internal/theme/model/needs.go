package model

import (
	"cmp"
	"path"
	"strings"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/tree"
)

// Needs returns the paths in the Tree of the files that a file of the theme names.
func Needs(themeDir string, e tree.Entry) (paths []string) {
	inTheme, _ := source.Under(e.Path, themeDir)
	add := func(folder, name string) { paths = append(paths, path.Join(themeDir, folder, name)) }
	addBlocks := func(types []*jsonc.Value) {
		for _, kind := range types {
			add("blocks", kind.Text+".liquid")
		}
	}
	switch path.Ext(inTheme) {
	case ".json":
		root, _ := jsonc.Parse(strings.TrimPrefix(e.Content, "\uFEFF"))
		for _, section := range Sections(inTheme, root) {
			add("sections", cmp.Or(section.Get("type").Str(), section.Key)+".liquid")
			addBlocks(component.NestedBlockTypes(section.Value))
		}
	case ".liquid":
		doc := liquid.Scan(e.Content)
		for _, ref := range doc.References {
			if ref.Tag == "sections" {
				add(ref.Folder, ref.Name+".json")
			} else if !ref.Dynamic {
				add(ref.Folder, ref.Name+".liquid")
			}
		}
		for _, body := range doc.Bodies {
			if body.Tag == "schema" {
				schema, _ := jsonc.Parse(e.Content[body.Content.Start:body.Content.End])
				addBlocks(themeBlockTypes(schema))
			}
		}
	}
	return paths
}

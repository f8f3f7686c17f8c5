package model

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/shopify"
)

// Mentions returns every place where the file's own text may name another file. Unlike
// [Theme.References] it looks at no other file, so aliases are as they were written,
// and a page's local blocks are among them.
func (f *File) Mentions() (all []Reference) {
	all = slices.Grow(all, len(f.Outline.References))
	for _, tag := range f.Outline.References {
		if !tag.Dynamic {
			all = append(all, Reference{Target: targetOf(tag), Span: tag.Span, Tag: tag.Tag, Aliasable: true, tag: tag})
		}
	}
	inString := func(dir string, v *jsonc.Value) Reference {
		return Reference{Target: Target{Folder: dir, Name: v.Text}, Span: liquid.Span{Start: f.JSONStart + v.Start + 1, End: f.JSONStart + v.End - 1}, Aliasable: f.IsLiquid()}
	}
	if f.IsLiquid() {
		for _, kind := range themeBlockTypes(f.JSON) {
			all = append(all, inString(folder.Blocks, kind))
		}
	}
	for _, section := range f.Sections() {
		if kind := section.Get("type"); kind.Is(jsonc.String) {
			all = append(all, inString(folder.Sections, kind))
		}
		first := len(all)
		if section.Static {
			key := inString(folder.Sections, &jsonc.Value{Text: section.Key, Start: section.KeyStart, End: section.KeyStart + len(section.Key) + 2})
			if !strings.HasPrefix(f.Text[key.Span.Start:], section.Key+`"`) {
				key.Fixed = "its name is written with escapes"
			}
			all = append(all, key)
			for _, id := range section.listings() {
				all = append(all, inString(folder.Sections, id))
			}
		}
		for _, kind := range component.NestedBlockTypes(section.Value) {
			all = append(all, inString(folder.Blocks, kind))
		}
		for i := range all[first:] {
			all[first+i].section = &section
		}
	}
	for v := range f.JSON.All() {
		if !strings.Contains(v.Str(), "{%") {
			continue
		}
		for _, tag := range liquid.Parse(v.Text).References() {
			if r := inString("", v); !tag.Dynamic {
				all = append(all, Reference{Target: targetOf(tag), Span: r.Span, Tag: tag.Tag, Fixed: "a Liquid setting refers to it, and merchants can edit that setting"})
			}
		}
	}
	for i := range all {
		all[i].File, all[i].Written, all[i].From = f, all[i].Name, f.Owner
	}
	return all
}

func targetOf(tag liquid.Reference) Target {
	return Target{tag.Folder, tag.Name, tag.Tag == "sections"}
}

func themeBlockTypes(schema *jsonc.Value) []*jsonc.Value {
	if shopify.HasLocalBlocks(schema) {
		return nil
	}
	return component.BlockTypes(schema)
}

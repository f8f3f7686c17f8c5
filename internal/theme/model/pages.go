package model

import (
	"cmp"
	"path"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/component"
	"github.com/smelt/smelt/internal/theme/shopify"
)

// addJSON finds the Sites of a template, a section group or the settings data. It
// needs the sections' schemas, to tell theme blocks from local ones.
func (x *Index) addJSON(themeDir, name string) {
	f := x.byPath[path.Join(themeDir, name)]
	// A market's or a customer group's template leaves types to its parent.
	var inherited *jsonc.Value
	parentName := path.Join(path.Dir(name), f.JSON.Get("parent").Str())
	if parent := cmp.Or(x.byPath[path.Join(themeDir, parentName)], x.byPath[path.Join(themeDir, overridden(parentName))]); parent != nil {
		inherited = parent.JSON.Get("sections")
	}
	for _, section := range Sections(name, f.JSON) {
		kind := section.Get("type")
		sectionName := kind.Str()
		if kind.Is(jsonc.String) {
			x.addString(Site{Target: Target{"sections", kind.Text}, File: f}, kind.Start, kind.End)
		} else if sectionName = inherited.Get(section.Key).Get("type").Str(); section.Static {
			sectionName = section.Key
		}
		if section.Static {
			x.addStaticID(f, section, sectionName)
		}
		block := Site{File: f}
		if markup := x.targets[Target{"sections", sectionName}]; markup != nil && shopify.HasLocalBlocks(markup.Schema) {
			continue
		} else if markup != nil && markup.Schema == nil && markup.Unclear != "" {
			block.Fixed = "it may be a local block of " + sectionName + ", whose schema cannot be read"
		}
		for _, kind := range component.NestedBlockTypes(section.Value) {
			block.Target = Target{"blocks", kind.Text}
			x.addString(block, kind.Start, kind.End)
		}
	}
	x.addSettings(f, f.JSON, 0)
}

// addStaticID adds a key of the settings data, if it is a file's name. The home
// page of an older theme lists its sections there too, by ids that are not.
func (x *Index) addStaticID(f *File, section Section, kind string) {
	target := Target{"sections", section.Key}
	var listed []*jsonc.Value
	for _, list := range section.Owner.Items {
		for _, id := range list.Children() {
			if strings.HasPrefix(list.Key, "content_for_") && id.Str() == section.Key {
				listed = append(listed, id)
			}
		}
	}
	if !x.IsStatic(target) && (kind != section.Key || len(listed) > 0) {
		return
	}
	site := Site{Target: target, File: f}
	if key := f.Text[section.KeyStart+1:]; strings.HasPrefix(key, section.Key+`"`) {
		x.addString(site, section.KeyStart, section.KeyStart+len(section.Key)+2)
	} else {
		site.Offset, site.Fixed = section.KeyStart, "its name is written with escapes"
		x.add(site)
	}
	for _, id := range listed {
		x.addString(site, id.Start, id.End)
	}
}

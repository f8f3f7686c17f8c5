package model

import (
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/shopify"
)

// An Instance is a section or block with the values of its settings: on a page, or in a
// preset. The theme's own saved settings are one too.
type Instance struct {
	// Value is its object, and Settings the one in it that holds the values, or nil.
	Value, Settings *jsonc.Value
	// Of is the file whose schema declares it, or nil if there is none.
	Of *File
	// Local is set for a block that its section, Of, defines.
	Local bool
	// Parent is what holds a block, or nil.
	Parent *Instance
}

// Instances returns those in a JSON file or in a file's schema, parents first.
func (m *Theme) Instances(f *File) (all []*Instance) {
	var add func(*Instance)
	add = func(in *Instance) {
		all = append(all, in)
		local := !in.Local && shopify.HasLocalBlocks(m.Schema(in.Of).Value)
		for _, v := range in.Value.Get("blocks").Children() {
			block := &Instance{Value: v, Settings: v.Get("settings"), Of: in.Of, Local: local, Parent: in}
			if !local {
				block.Of = m.File(Target{Folder: folder.Blocks, Name: v.Get("type").Str()})
			}
			add(block)
		}
	}
	switch f.Kind {
	case Section, Block:
		schema := m.Schema(f).Value
		for _, v := range objects(schema.Get("default"), schema.Get("presets")) {
			add(&Instance{Value: v, Settings: v.Get("settings"), Of: f})
		}
		return all
	case SettingsData:
		for _, v := range f.Styles() {
			all = append(all, &Instance{Value: v, Settings: v, Of: m.Read(m.InTree(SettingsSchemaPath))})
		}
	case Template, Group:
	default:
		return nil
	}
	for _, section := range f.Sections() {
		add(&Instance{Value: section.Value, Settings: section.Get("settings"), Of: m.SectionOf(f, section)})
	}
	return all
}

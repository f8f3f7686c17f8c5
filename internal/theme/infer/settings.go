package infer

import (
	"cmp"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/shopify"
)

// Settings are those that one `settings` object has.
type Settings struct {
	// Of says whose they are, as in "this section".
	Of   string
	ByID map[string]*Setting
	// BlockTypes is set for the settings of a section's local blocks, and lists their types.
	BlockTypes []string
	// blocks are those of a section's local blocks together, if it has no others.
	blocks  *Settings
	ordered []*Setting
}

// A Setting is one entry of a schema's settings.
type Setting struct {
	ID string
	// File is the section, the block or the theme's settings schema.
	File *model.File
	// Entries holds the setting's object, or one for each local block that has this id.
	Entries []*jsonc.Value
}

// ThemeSettings returns the theme's own settings, or nil if they cannot be read.
func ThemeSettings(m *model.Theme) *Settings {
	return model.Derive(m, "", func(m *model.Theme) *Settings {
		f := m.Read(m.InTree(model.SettingsSchemaPath))
		if f == nil || !f.JSON.Is(jsonc.Array) {
			return nil
		}
		return gather("the theme", f, f.JSON.Items...)
	})
}

// SettingsOf returns the settings of a section or block, or nil if they cannot be read.
func SettingsOf(m *model.Theme, f *model.File) *Settings {
	return model.Derive(m, f.Path, func(m *model.Theme) *Settings {
		f := cmp.Or(m.Read(f.Path), f)
		schema := m.Schema(f).Value
		if !schema.Is(jsonc.Object) && (schema != nil || f.Unclear != "" || f.Owner != nil && m.HasSchema(f.Owner)) {
			return nil
		}
		if f.Kind == model.Block {
			return gather("this block", f, schema)
		}
		own := gather("this section", f, schema)
		if shopify.HasLocalBlocks(schema) {
			own.blocks = gather("this section's blocks", f, schema.Get("blocks").Children()...)
			for _, block := range schema.Get("blocks").Children() {
				own.blocks.BlockTypes = append(own.blocks.BlockTypes, block.Get("type").Str())
			}
		}
		return own
	})
}

// OfBlocks returns the settings of a section's local blocks, or nil. s may be nil.
func (s *Settings) OfBlocks() *Settings {
	if s == nil {
		return nil
	}
	return s.blocks
}

// OfInstance returns the settings that an Instance may have, or nil if they cannot be read.
func OfInstance(m *model.Theme, in *model.Instance) *Settings {
	switch {
	case in.Of == nil:
		return nil
	case in.Of.Kind == model.SettingsSchema:
		return ThemeSettings(m)
	case in.Local:
		return SettingsOf(m, in.Of).OfBlocks()
	}
	return SettingsOf(m, in.Of)
}

// Get returns the setting with an id, or nil. s may be nil.
func (s *Settings) Get(id string) *Setting {
	if s == nil {
		return nil
	}
	return s.ByID[id]
}

// InOrder returns the settings in the order of their schema. s may be nil. The slice must
// not be modified.
func (s *Settings) InOrder() []*Setting {
	if s == nil {
		return nil
	}
	return s.ordered
}

func gather(of string, f *model.File, owners ...*jsonc.Value) *Settings {
	s := &Settings{Of: of, ByID: map[string]*Setting{}}
	for _, owner := range owners {
		for _, entry := range owner.Get("settings").Children() {
			if id := entry.Get("id").Str(); id != "" {
				if s.ByID[id] == nil {
					s.ByID[id] = &Setting{ID: id, File: f}
					s.ordered = append(s.ordered, s.ByID[id])
				}
				s.ByID[id].Entries = append(s.ByID[id].Entries, entry)
			}
		}
	}
	return s
}

// Options returns the values that a select or radio setting offers, and false for another.
func (s *Setting) Options() (values []string, closed bool) {
	for _, entry := range s.Entries {
		switch entry.Get("type").Str() {
		case "select", "radio":
			for _, option := range entry.Get("options").Children() {
				if value := option.Get("value"); value != nil {
					values = append(values, value.Text)
				}
			}
		case "text_alignment":
			values = append(values, "left", "center", "right")
		default:
			return nil, false
		}
	}
	return values, true
}

func (s *Setting) valueType() Type {
	t := Type{Name: Nil}
	for _, entry := range s.Entries {
		t = join(t, Named(settingTypes[entry.Get("type").Str()]))
	}
	_, t.Loose = s.Options()
	t.Setting = s
	return t
}

// settingTypes gives the type of a setting's value, by the type of the setting.
var settingTypes = map[string]string{
	"checkbox": Boolean, "number": Number, "range": Number,
	"text": String, "textarea": String, "richtext": String, "inline_richtext": String, "html": String, "liquid": String,
	"select": String, "radio": String, "text_alignment": String, "url": String, "color_background": String,
	"color": "color", "color_scheme": "color_scheme", "font_picker": "font", "image_picker": "image", "video": "video", "link_list": "linklist",
	"article": "article", "blog": "blog", "collection": "collection", "page": "page", "product": "product",
	"article_list": "article[]", "collection_list": "collection[]", "product_list": "product[]",
}

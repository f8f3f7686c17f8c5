package symbol

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
)

// A mention is a place in JSON or in a schema that names a setting.
type mention struct {
	member
	setting *infer.Setting
	form    form
	// object is what a condition reads it from: section, block, or "" for the theme.
	object string
}

type form int

const (
	declared form = iota // as the value of `id`
	saved                // as the key of a value
	read                 // by Liquid in a string, such as that of `visible_if`
)

// ownSettings returns what `settings`, `section.settings` and `block.settings` are in the
// strings of a schema or of an instance. Any may be nil.
func ownSettings(m *model.Theme, in *model.Instance) map[string]*infer.Settings {
	own := map[string]*infer.Settings{"": infer.ThemeSettings(m)}
	if in.Of != nil && in.Of.Kind == model.Section {
		own["section"] = infer.SettingsOf(m, in.Of)
		own["block"] = own["section"].OfBlocks()
	} else if in.Of != nil && in.Of.Kind == model.Block {
		own["block"] = infer.SettingsOf(m, in.Of)
		for up := in.Parent; up != nil; up = up.Parent {
			if up.Of != nil && up.Of.Kind == model.Section {
				own["section"] = infer.SettingsOf(m, up.Of)
			}
		}
	}
	return own
}

// mentions returns those in a JSON file or in a template's schema.
func mentions(m *model.Theme, f *model.File) (all []mention) {
	addReads := func(within *jsonc.Value, own map[string]*infer.Settings) {
		for v := range within.All() {
			for _, r := range readsIn(v.Str()) {
				if s := own[r.object].Get(r.Text); s != nil {
					all = append(all, mention{member{f, v}, s, read, r.object})
				}
			}
		}
	}
	if f.Kind == model.Section || f.Kind == model.Block || f.Kind == model.SettingsSchema {
		own := ownSettings(m, &model.Instance{Of: f})
		for _, settings := range own {
			for _, s := range settings.InOrder() {
				for _, entry := range s.Entries {
					if s.File.Path == f.Path {
						all = append(all, mention{member: member{f, entry.Get("id")}, setting: s})
					}
				}
			}
		}
		for v := range dataOf(m, f).All() {
			if v.Key == "settings" && v.Is(jsonc.Array) {
				addReads(v, own)
			}
		}
	}
	for _, in := range m.Instances(f) {
		settings, own := infer.OfInstance(m, in), ownSettings(m, in)
		for _, v := range in.Settings.Children() {
			if s := settings.Get(v.Key); s != nil {
				all = append(all, mention{member: member{f, v}, setting: s, form: saved})
			}
			if v.Key != "sections" {
				addReads(v, own)
			}
		}
	}
	return all
}

// A settingRead is an id after `settings.`, with the object before that.
type settingRead struct {
	liquid.Name
	object string
}

// readsIn returns the settings that Liquid in a string reads.
func readsIn(text string) (all []settingRead) {
	if !strings.Contains(text, "settings") {
		return nil
	}
	for n := range liquid.Parse(text).All() {
		// An output ends at its first operator, but that of `visible_if` is a condition.
		if out, ok := n.(*liquid.Output); ok {
			const opener = "{% if "
			for _, r := range readsIn(opener + strings.ReplaceAll(out.Markup.Of(text), "%", " ") + " %}{% endif %}") {
				shift := out.Markup.Start - len(opener)
				r.Span = liquid.Span{Start: r.Start + shift, End: r.End + shift}
				all = append(all, r)
			}
		}
		v, ok := n.(*liquid.Variable)
		if !ok {
			continue
		}
		object, lookups := "", v.Lookups
		if v.Name.Text != "settings" {
			if len(lookups) == 0 || lookups[0].Name.Text != "settings" {
				continue
			}
			object, lookups = v.Name.Text, lookups[1:]
		}
		if len(lookups) > 0 {
			id, span := KeyOf(lookups[0])
			if r := (settingRead{liquid.Name{Span: span, Text: id}, object}); !slices.Contains(all, r) {
				all = append(all, r)
			}
		}
	}
	return all
}

// locate returns where the id stands. If it is not spelled out, that is only near it.
func (n mention) locate(m *model.Theme) (all []Location, spelled bool) {
	if n.form == saved {
		l, spelled := n.key(m)
		return []Location{l}, spelled
	}
	l, spelled := n.text(m)
	if n.form == declared || !spelled {
		return []Location{l}, spelled && l.Of(l.File.Text) == n.setting.ID
	}
	// Blanks in place of escapes keep the offsets.
	for _, r := range readsIn(strings.NewReplacer(`\n`, " \n", `\t`, "  ", `\"`, ` "`, `\'`, ` '`).Replace(l.Of(l.File.Text))) {
		if r.object == n.object && strings.TrimSpace(r.Text) == n.setting.ID {
			all = append(all, Location{l.File, liquid.Span{Start: l.Start + r.Start, End: l.Start + r.Start + len(n.setting.ID)}})
		}
	}
	if len(all) == 0 {
		return []Location{l}, false
	}
	return all, true
}

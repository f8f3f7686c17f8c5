package symbol

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
)

// A borrowed setting is one that a template reads without knowing whose it is, as a
// snippet does with `section.settings.gap`.
type borrowed struct {
	Location
	// id is "" if it is computed.
	id string
	// object is section or block if it is read from Shopify's object of that name, or else "".
	object string
}

// borrowedIn returns the reads of settings whose owner is not known, and those of a computed
// id. With anyValue, a property of any unknown value may be one.
func borrowedIn(m *model.Theme, f *model.File, own *infer.Settings, anyValue bool) (all []borrowed) {
	for _, use := range infer.Of(m, f).Uses {
		before := use.Text
		for i, lookup := range use.Lookups {
			id, span := KeyOf(lookup)
			if id == "" {
				span = lookup.Span
			}
			b, holder := borrowed{Location: Location{f.File, span}, id: id}, use.Types[i]
			if i == 1 && before == "settings" && use.Global && use.Definition == nil && (use.Text == "section" || use.Text == "block") {
				b.object = use.Text
			}
			unknown := holder.Object() == nil && !holder.List && (holder.Name == "" || holder.Name == "settings")
			switch {
			case holder.IsSettings() && holder.Settings == own:
				if id == "" {
					all = append(all, b)
				}
			case holder.IsSettings(): // a snippet may be passed other `settings` than the theme's
				if anyValue && i == 0 && f.Kind == model.Snippet {
					all = append(all, b)
				}
			case unknown && (strings.Contains(before, "settings") || anyValue && i == 0):
				all = append(all, b)
			}
			before = id
		}
	}
	return all
}

// Lenders returns the sections and blocks that render a file, through any number of snippets.
func Lenders(m *model.Theme, f *model.File, kind model.Kind) (found []*model.File) {
	seen := map[string]bool{f.Path: true}
	for queue := []*model.File{f}; len(queue) > 0; queue = queue[1:] {
		for _, r := range m.Naming(queue[0].Is) {
			from := r.File
			if r.From != nil {
				from = m.Markup(r.From)
			}
			if seen[from.Path] {
				continue
			}
			seen[from.Path] = true
			if from.Kind == kind || kind == model.Block && from.Kind == model.Section && infer.SettingsOf(m, from).OfBlocks() != nil {
				found = append(found, from)
			} else if from.Kind == model.Snippet || from.Kind == model.Block {
				queue = append(queue, from)
			}
		}
	}
	return found
}

// Lent returns the settings that `section.settings` or `block.settings` may be in a file
// that is neither.
func Lent(m *model.Theme, f *model.File, object string) (all []*infer.Settings) {
	kind := map[string]model.Kind{"section": model.Section, "block": model.Block}[object]
	if kind == model.Other || f.Is.Name == "" {
		return nil
	}
	for _, lender := range Lenders(m, f, kind) {
		settings := infer.SettingsOf(m, lender)
		if lender.Kind != kind {
			settings = settings.OfBlocks()
		}
		all = append(all, settings)
	}
	return all
}

// borrowedAt finds a borrowed setting, if only one of those that it may be has its id.
func borrowedAt(m *model.Theme, f *model.File, offset int) (Symbol, liquid.Span) {
	for _, b := range borrowedIn(m, f, nil, false) {
		if !Touches(b.Span, offset) {
			continue
		}
		lent := slices.DeleteFunc(Lent(m, f, b.object), func(s *infer.Settings) bool { return s.Get(b.id) == nil })
		if len(lent) == 1 {
			return setting{m, lent[0].Get(b.id)}, b.Span
		}
	}
	return nil, liquid.Span{}
}

// owner returns the settings that s is one of, and the object that has them.
func (s setting) owner() (*infer.Settings, string) {
	for object, settings := range ownSettings(s.m, &model.Instance{Of: s.File}) {
		if settings.Get(s.ID) == s.Setting {
			return settings, object
		}
	}
	return nil, ""
}

// borrowed returns the reads that may be of the setting, though its owner is not known there.
func (s setting) borrowed() (all []borrowed) {
	own, object := s.owner()
	readers := s.readers()
	// Once the whole object is handed on, any name may stand for it.
	passed := slices.ContainsFunc(readers, func(f *model.File) bool {
		return slices.ContainsFunc(f.Outline.References, func(tag liquid.Reference) bool {
			return slices.ContainsFunc(check.ArgumentsOf(tag.Node, tag.Name), func(a liquid.Argument) bool {
				t := infer.Of(s.m, f).TypeOf(a.Value)
				return t.IsSettings() && t.Settings == own
			})
		})
	})
	for _, f := range readers {
		for _, b := range borrowedIn(s.m, f, own, passed) {
			if (b.id == s.ID || b.id == "") && (b.object == "" || b.object == object) && (object != "" || passed || b.id == "") {
				all = append(all, b)
			}
		}
	}
	return all
}

package symbol

import (
	"cmp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
)

// An Item is an entry of a file's outline, or a result of a search.
type Item struct {
	Name, Detail string
	Kind         Kind
	// Location is where its name stands, and Whole all of it.
	Location
	Whole    liquid.Span
	Children []Item
}

// Kind says what an Item is.
type Kind int

// The kinds of Item.
const (
	KindFile Kind = iota
	KindVariable
	KindParameter
	KindSetting
	KindTranslation
	KindGroup
)

// Outline returns what a file declares and renders.
func Outline(m *model.Theme, f *model.File) (items []Item) {
	add := func(name, detail string, kind Kind, span liquid.Span) {
		if strings.TrimSpace(name) != "" {
			items = append(items, Item{Name: name, Detail: detail, Kind: kind, Location: Location{f.File, span}, Whole: span})
		}
	}
	if f.Kind == model.Locale || f.Kind == model.Template && !f.IsLiquid() || f.Kind == model.Group {
		return outlineJSON(f, f.JSON)
	}
	seen := map[string]bool{}
	for _, d := range infer.Of(m, f).Definitions {
		if l := place(f, d); !seen[d.Text] && !d.IsScoped() && l.File.Path == f.Path {
			kind := KindVariable
			if seen[d.Text] = true; d.Param != nil {
				kind = KindParameter
			}
			add(d.Text, d.Type.String(), kind, l.Span)
		}
	}
	for _, tag := range f.Outline.References {
		add(tag.Name, tag.Tag, KindFile, tag.Span)
	}
	for _, owner := range writtenIn(m, f) {
		for _, n := range mentions(m, owner) {
			if n.form != declared {
				continue
			}
			if l, spelled := n.text(m); spelled && l.File.Path == f.Path {
				add(n.setting.ID, n.setting.Entries[0].Get("type").Str(), KindSetting, l.Span)
			}
		}
		break // a shared module declares the same for each
	}
	slices.SortFunc(items, func(a, b Item) int { return a.Start - b.Start })
	return items
}

// outlineJSON lists a locale's keys, or a page's sections with their blocks.
func outlineJSON(f *model.File, v *jsonc.Value) (items []Item) {
	members := v.Children()
	if f.Kind != model.Locale {
		members = cmp.Or(v.Get("sections"), v.Get("blocks")).Children()
	}
	for _, each := range members {
		if strings.TrimSpace(each.Key) == "" {
			continue
		}
		item := Item{Name: each.Key, Detail: each.Get("type").Str(), Kind: KindGroup, Location: Location{f.File, keySpan(f, each)},
			Whole: liquid.Span{Start: each.KeyStart, End: each.End}, Children: outlineJSON(f, each)}
		if each.Is(jsonc.String) {
			item.Detail, item.Kind = each.Text, KindTranslation
		}
		items = append(items, item)
	}
	return items
}

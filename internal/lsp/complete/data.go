package complete

import (
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/js/bundle"
	"github.com/smelt/smelt/internal/syntax/jslex"
	"github.com/smelt/smelt/internal/syntax/jsonc"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/shopify"
)

// inData returns the offers within a string of JSON or of a module, which lies in a part of f.
func inData(m *model.Theme, f *model.File, part liquid.Span, offset int) List {
	var before [2]jslex.Token
	for token := range jslex.Code(part.Of(f.Text)) {
		start := part.Start + token.Start
		if start >= offset {
			break
		}
		span, closed := liquid.Span{Start: start + 1, End: start + len(token.Text) - 1}, len(token.Text) > 1 && token.Text[len(token.Text)-1] == token.Text[0]
		if !closed && offset <= span.End+1 {
			span.End = offset
		}
		if token.Kind != jslex.String || offset > span.End {
			before = [2]jslex.Token{before[1], token}
			continue
		}
		typed, isType := span.Of(f.Text), before[1].Is(":") && strings.Trim(before[0].Text, `"'`) == "type"
		switch {
		case strings.HasPrefix(typed, "t:") && f.Kind != model.Locale:
			return List{span, translations(m, "t:", true)}
		case bundle.HasImports(f.Path) && isType && strings.ContainsAny(typed[:min(len(typed), 1)], "@."):
			return List{span, append(files(m, f, folder.Blocks, false), words(Value, "@theme", "@app")...)}
		case !bundle.HasImports(f.Path):
			return List{span, inJSON(m, f, part, token.Start)}
		}
	}
	return List{}
}

// inJSON returns the offers for the string that starts at an offset of a part of f.
func inJSON(m *model.Theme, f *model.File, part liquid.Span, start int) []Item {
	page := &model.File{File: f.File, Kind: f.Kind, ThemePath: f.ThemePath, JSON: jsonc.ParseLoosely(part.Of(f.Text))}
	var typed *jsonc.Value
	for v := range page.JSON.All() {
		if v.KeyStart == start || v.Start == start {
			typed = v
		}
	}
	path := page.JSON.PathTo(typed)
	if len(path) < 2 {
		return nil
	}
	parent, isKey := path[len(path)-2], typed.KeyStart == start && path[len(path)-2].Is(jsonc.Object)
	for _, in := range m.Instances(page) {
		switch {
		case parent == in.Settings && isKey:
			return slices.DeleteFunc(settingsOf(m, in), func(i Item) bool { return i.Label != typed.Key && parent.Get(i.Label) != nil })
		case parent == in.Settings:
			return options(infer.OfInstance(m, in).Get(typed.Key))
		case parent == in.Value && !isKey && typed.Key == "type" && in.Parent != nil:
			return blockTypes(m, page, in.Parent)
		case parent == in.Value && !isKey && typed.Key == "type":
			return files(m, f, folder.Sections, false)
		case parent == in.Value.Get("block_order"):
			return keys(in.Value.Get("blocks"))
		}
	}
	switch {
	case parent == page.JSON.Get("order"):
		return keys(page.JSON.Get("sections"))
	case f.IsLiquid() && !isKey && typed.Key == "type" && len(path) == 4 && path[1].Key == "blocks":
		return append(files(m, f, folder.Blocks, false), words(Value, "@theme", "@app")...)
	}
	return nil
}

// settingsOf returns those of an instance; for a local block, only those of its type.
func settingsOf(m *model.Theme, in *model.Instance) []Item {
	items := settings(m, infer.OfInstance(m, in))
	for _, block := range m.Schema(in.Of).Value.Get("blocks").Children() {
		if in.Local && block.Get("type").Str() == in.Value.Get("type").Str() {
			return slices.DeleteFunc(items, func(i Item) bool {
				return !slices.ContainsFunc(block.Get("settings").Children(), func(s *jsonc.Value) bool { return s.Get("id").Str() == i.Label })
			})
		}
	}
	return items
}

// blockTypes returns those that a section or block takes.
func blockTypes(m *model.Theme, page *model.File, parent *model.Instance) (items []Item) {
	schema := m.Schema(parent.Of).Value
	var named []string
	for _, block := range schema.Get("blocks").Children() {
		if kind := block.Get("type").Str(); kind != "" && kind != "@app" {
			named = append(named, kind)
		}
	}
	if shopify.HasLocalBlocks(schema) {
		return words(Value, named...)
	}
	if parent.Of != nil { // its static blocks
		for _, r := range m.References(parent.Of) {
			if r.Tag == "content_for" {
				named = append(named, r.Name)
			}
		}
	}
	return slices.DeleteFunc(files(m, page, folder.Blocks, false), func(i Item) bool {
		return schema != nil && !slices.Contains(named, i.Label) && (i.Label[0] == '_' || !slices.Contains(named, "@theme"))
	})
}

func keys(object *jsonc.Value) (items []Item) {
	for _, v := range object.Children() {
		items = append(items, Item{Label: v.Key, Detail: v.Get("type").Str(), Kind: Value})
	}
	return items
}

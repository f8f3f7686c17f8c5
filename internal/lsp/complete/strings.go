package complete

import (
	"cmp"
	"slices"
	"strings"

	"github.com/smelt/smelt/internal/diag/source"
	"github.com/smelt/smelt/internal/lsp/symbol"
	"github.com/smelt/smelt/internal/syntax/liquid"
	"github.com/smelt/smelt/internal/theme/check"
	"github.com/smelt/smelt/internal/theme/folder"
	"github.com/smelt/smelt/internal/theme/infer"
	"github.com/smelt/smelt/internal/theme/model"
	"github.com/smelt/smelt/internal/theme/shopify/reference"
)

// inString returns the offers within quotes. around leads down to the string.
func (d *draft) inString(s *liquid.String, around []liquid.Node) List {
	span := s.Content()
	if !d.holds(span) {
		return List{}
	} else if strings.Contains(d.file.Text[d.offset:span.End], "\n") { // the quote that ends it is another's
		span.End = d.offset + 1
	}
	return d.list(span, d.strings(s, around[len(around)-1]))
}

func (d *draft) strings(s *liquid.String, parent liquid.Node) []Item {
	switch parent := parent.(type) {
	case *liquid.Render:
		if parent.Snippet == s {
			return files(d.m, d.file, folder.Snippets, false)
		}
	case *liquid.Section:
		return files(d.m, d.file, folder.Sections, parent.Name == "sections")
	case *liquid.Layout:
		return files(d.m, d.file, folder.Layout, false)
	case *liquid.Block:
		return files(d.m, d.file, folder.Blocks, false)
	case *liquid.ContentFor:
		return words(Value, "blocks", "block")
	case *liquid.Form:
		return words(Value, reference.Load().FormTypes...)
	case *liquid.Argument:
		if _, isStatic := d.tag.(*liquid.ContentFor); isStatic && parent.Name.Text == "type" {
			return files(d.m, d.file, folder.Blocks, false)
		}
	case *liquid.Variable:
		return d.properties(parent)
	case *liquid.Comparison:
		return options(d.info().TypeOf(parent.Left).Setting)
	case *liquid.Branch:
		for _, n := range slices.Backward(d.chain) {
			if block, ok := n.(*liquid.Case); ok {
				return options(d.info().TypeOf(block.Value).Setting)
			}
		}
	case *liquid.Filtered:
		_, isOutput := d.tag.(*liquid.Output)
		if len(parent.Filters) == 0 && isOutput {
			return append(translations(d.m, "", false), assets(d.m)...)
		}
		if len(parent.Filters) > 0 && slices.Contains(check.AssetFilters(), parent.Filters[0].Name.Text) {
			return assets(d.m)
		} else if len(parent.Filters) > 0 && slices.Contains([]string{"t", "translate"}, parent.Filters[0].Name.Text) {
			return translations(d.m, "", false)
		}
	}
	return nil
}

// files returns the names by which from can name the files of a folder.
func files(m *model.Theme, from *model.File, dir string, groups bool) (items []Item) {
	owner := m.Owner(from.Path)
	_, inSources := source.Under(from.Path, m.Src)
	for _, c := range m.Components() {
		if c.Kind.Folder() != dir || groups || c == owner {
			continue
		}
		item := Item{Label: c.Name, Detail: c.Alias(), Kind: File, About: symbol.File(m, m.Markup(c))}
		if inSources {
			item.Label, item.Detail = c.Alias(), ""
		}
		if items = append(items, item); owner != nil && strings.HasPrefix(c.ID, owner.ID+"/") {
			item.Label = "." + c.ID[len(owner.ID):]
			items = append(items, item)
		}
	}
	for _, f := range m.Files() {
		if f.Owner == nil && f.Is.Folder == dir && f.Is.Group == groups && f.Path != from.Path {
			items = append(items, Item{Label: f.Is.Name, Kind: File, About: symbol.File(m, f)})
		}
	}
	return items
}

func assets(m *model.Theme) (items []Item) {
	for _, n := range m.List(folder.Assets) {
		if n.Name()[0] != '.' {
			items = append(items, Item{Label: strings.TrimSuffix(n.Name(), ".liquid"), Kind: File})
		}
	}
	return items
}

func translations(m *model.Theme, prefix string, ofSchemas bool) (items []Item) {
	for key, entry := range model.Translations(m.DefaultLocale(ofSchemas)) {
		items = append(items, Item{Label: prefix + key, Detail: cmp.Or(entry.Str(), entry.Get("other").Str()), Kind: Value})
	}
	return items
}

// options returns the values of a select setting, which may be nil.
func options(s *infer.Setting) []Item {
	if s == nil {
		return nil
	}
	values, _ := s.Options()
	return distinct(words(Value, values...))
}

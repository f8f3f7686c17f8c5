package model

import (
	"slices"
	"strings"
	"testing"

	"github.com/spf13/afero"

	"github.com/smelt/smelt/internal/engine/treetest"
	"github.com/smelt/smelt/tree"
)

func shop(t *testing.T) *tree.Tree {
	return tree.New(treetest.Model{
		"src/sections/a/a.liquid":              "{% render '@/components/c' %}{% render 'plain' %}",
		"src/sections/a/a.schema.ts":           `import { kind } from "@/utilities/kind"; export const schema = { name: "A", blocks: [{ type: kind }] };`,
		"src/sections/a/blocks/g/p/p.liquid":   "",
		"src/blocks/b/b.liquid":                "",
		"src/components/c/c.liquid":            "c\r\n",
		"src/utilities/kind.ts":                `export const kind = "@/blocks/b";`,
		"snippets/plain.liquid":                "{% render 'built--components--c' %}",
		"snippets/built--components--z.liquid": "{% render 'plain' %}",
		"sections/local.liquid":                `{% schema %}{"blocks": [{"type": "row", "name": "Row"}]}{% endschema %}`,
		"layout/theme.liquid":                  "{% section 'local' %}{% sections 'top' %}",
		"templates/customers/index.json":       `{"sections": {"x": {"type": "local", "blocks": {"y": {"type": "row"}}}}}`,
		"config/settings_data.json":            `{"current": {"sections": {"local": {}, "123": {"type": "local"}}}}`,
	}.Fill(t, afero.NewMemMapFs()))
}

func open(t *testing.T, tr *tree.Tree) *Theme { return New(t.Context(), tr, Options{ThemeDir: "."}) }

func TestWhoNamesWhom(t *testing.T) {
	m := open(t, shop(t))
	var got []string
	for _, r := range m.AllReferences() {
		got = append(got, r.File.Path+": "+r.File.Text[r.Span.Start:r.Span.End]+" -> "+r.Path())
	}
	want := []string{
		"config/settings_data.json: local -> sections/local.liquid",
		"config/settings_data.json: local -> sections/local.liquid",
		"layout/theme.liquid: local -> sections/local.liquid",
		"layout/theme.liquid: top -> sections/top.json",
		"snippets/plain.liquid: built--components--c -> snippets/built--components--c.liquid",
		"templates/customers/index.json: local -> sections/local.liquid",
		"src/sections/a/a.liquid: @/components/c -> snippets/built--components--c.liquid",
		"src/sections/a/a.liquid: plain -> snippets/plain.liquid",
		"src/utilities/kind.ts: @/blocks/b -> blocks/built--blocks--b.liquid",
	}
	if !slices.Equal(got, want) || m.Err() != nil {
		t.Errorf("%v, with\n%s", m.Err(), strings.Join(got, "\n"))
	}
	if got := m.SchemaOf(m.Component("sections/a")).Value.Get("blocks").Compact(); got != `[{"type":"_built--sections--a--blocks--g--p"},{"type":"built--blocks--b"}]` {
		t.Error(got)
	}
}

func TestAnEditRecomputesOnlyWhatReadTheFile(t *testing.T) {
	answers := func(m *Theme) map[string]any {
		a := m.Component("sections/a")
		return map[string]any{"catalog": m.catalog(), "markup": m.Markup(a), "schema": m.SchemaOf(a), "plain": m.Read("snippets/plain.liquid"), "index": m.index()}
	}
	for name, want := range map[string]string{
		"src/sections/a/a.liquid":            "index markup",
		"src/utilities/kind.ts":              "index schema",
		"snippets/plain.liquid":              "index plain",
		"src/components/new/new.liquid":      "catalog index",
		"src/sections/a/blocks/g/q/q.liquid": "catalog index markup schema",
		"assets/a.js":                        "",
	} {
		tr := shop(t)
		before := answers(open(t, tr))
		old, _ := tr.Read(name)
		treetest.Must(t, tr.Write(name, old+"\n"))
		var changed []string
		for key, answer := range answers(open(t, tr)) {
			if answer != before[key] {
				changed = append(changed, key)
			}
		}
		if slices.Sort(changed); strings.Join(changed, " ") != want {
			t.Errorf("after an edit of %s: %q, want %q", name, changed, want)
		}
	}
}

func TestKindOf(t *testing.T) {
	for name, want := range map[string]Kind{
		"sections/a.liquid": Section, "sections/a.json": Group, "sections/in/a.liquid": Other, "sections/.a.liquid": Other, "snippets/a.json": Other,
		"templates/customers/a.json": Template, "listings/x/templates/a.json": Template, "listings/x/sections/a.json": Group, "listings/x/snippets/a.liquid": Other,
		"config/settings_data.json": SettingsData, "config/markets.json": Other, "locales/en.json": Locale, "assets/a.js.liquid": Asset, "a.liquid": Other,
	} {
		if got := KindOf(name); got != want {
			t.Errorf("%s: got %d, want %d", name, got, want)
		}
	}
}
